% Size: 40000
% Joins, groups and formats tables of facts, as a report in SQL would.
:- dynamic(customer/2).
:- dynamic(product/2).
:- dynamic(sale/4).

build(N) :-
    Customers is N // 10 + 1,
    forall(between(1, Customers, C), ( R is C mod 4, nth0(R, [north, south, east, west], Region), assertz(customer(C, Region)) )),
    forall(between(1, 200, P), ( Price is P * 0.25, assertz(product(P, Price)) )),
    forall(between(1, N, I),
           ( C is I * 31 mod Customers + 1, P is I * I mod 199 + 1, Month is I mod 12 + 1, Units is I mod 5 + 1,
             assertz(sale(C, P, Month, Units)) )).

revenue(Region, Month, Amount) :-
    customer(C, Region), sale(C, P, Month, Units), product(P, Price), Amount is Units * Price.

report :-
    forall(( bagof(Amount, revenue(Region, Month, Amount), Amounts), sum_list(Amounts, Total) ),
           format("~w~t~8|~d~t~12|~2f~n", [Region, Month, Total])),
    forall(setof(P, M^U^sale(C, P, M, U), Products), ( length(Products, Kinds), format("~d: ~d~n", [C, Kinds]) )),
    forall(( product(P, _), between(1, 12, Month), aggregate_all(sum(U), sale(_, P, Month, U), Units), Units > 0 ),
           format("~d in ~d: ~d~n", [P, Month, Units])).

run(N) :- build(N), with_output_to(string(Text), report), string_length(Text, Length), write(Length), nl.
