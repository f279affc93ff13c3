% Size: 64000
% Links a dependency graph through logic variables. Each node points to three of the next fifty,
% and the nodes come in no particular order, as they would from a file sorted by name.
link(T, N, I) :- dep(T, N, I, 1, A), dep(T, N, I, 2, B), dep(T, N, I, 3, C), arg(I, T, node(I, A, B, C)).
dep(T, N, I, K, Node) :- D is I + 1 + (I*K*7919) mod 50, ( D =< N -> arg(D, T, Node) ; Node = none ).
keyed(I, H-I) :- H is I*I*7919 mod 1000003.
run(N) :-
    functor(T, t, N), numlist(1, N, Ordered), maplist(keyed, Ordered, Ps), keysort(Ps, S), pairs_values(S, Is),
    maplist(link(T, N), Is), arg(1, T, node(X, _, _, _)), write(X), nl.
