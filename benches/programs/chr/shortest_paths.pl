% The distances between all pairs of N nodes, each with three edges. Size: 150.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint edge(+int, +int, +int), path(+int, +int, +int).

path(X, Y, Short) \ path(X, Y, Long) <=> Short =< Long | true.
edge(X, Y, W) ==> path(X, Y, W).
edge(X, Y, W), path(Y, Z, D) ==> Sum is W + D, path(X, Z, Sum).

run(N) :- edges(N, N), aggregate_all(sum(D), find_chr_constraint(path(_, _, D)), Total), write(Total), nl.

edges(0, _) :- !.
edges(I, N) :-
    A is I mod N + 1, B is I * 7 mod N + 1, C is I * I mod N + 1, W is I mod 5 + 1,
    edge(I, A, 3), edge(I, B, W), edge(I, C, 8),
    Next is I - 1, edges(Next, N).
