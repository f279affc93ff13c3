% Size: 120
% Groups 2,000 sales with bagof/3 and setof/3, N times over.
:- dynamic(sale/3).

run(N) :-
    forall(between(1, 2000, I), record_sale(I)),
    rounds(N, 0, Total),
    write(Total), nl.

record_sale(I) :-
    Shop is I mod 97, Item is (I * I) mod 31, Price is (I * 7919) mod 1000,
    assertz(sale(Shop, Item, Price)).

rounds(0, Total, Total) :- !.
rounds(N, _, Total) :-
    findall(Sum, (bagof(P, I^sale(_, I, P), Ps), sum_list(Ps, Sum)), Sums),
    setof(Item-Shops, setof(S, Q^sale(S, Item, Q), Shops), Stockists),
    findall(x, bagof(R, sale(_, _, R), _), Groups),
    sum_list(Sums, A), length(Stockists, B), length(Groups, C),
    M is N - 1,
    rounds(M, A-B-C, Total).
