% Maximises over N variables under N dense inequalities, exactly. Size: 25.
:- use_module(library(clpq)).

run(N) :-
    length(Vars, N), maplist(nonnegative, Vars), numlist(1, N, Rows), maplist(row(Vars), Rows),
    sum(Vars, 1, 0, 0, Objective), sup(Objective, Best), format('~6f~n', [Best]).

nonnegative(X) :- { X >= 0 }.

row(Vars, I) :- sum(Vars, 1, I, 0, Sum), Limit is 1000 + I * 37 mod 100, { Sum =< Limit }.

sum([], _, _, Sum, Sum).
sum([X|Xs], J, I, Sum0, Sum) :-
    K is ((I + 3) * (J + 5) * 7919 + I * I * J) mod 1009 mod 19 + 1, Next is J + 1, sum(Xs, Next, I, Sum0 + K * X, Sum).
