% Size: 16000
% Links a dependency graph in no particular order, and counts each node in a global variable. That
% effect cannot be taken back, so no check can wait for the next node.
run(N) :-
    findall(Key-I, ( between(1, N, I), Key is I * I * 7919 mod 1000003 ), Pairs),
    keysort(Pairs, Sorted),
    functor(Graph, graph, N),
    maplist(link(Graph, N), Sorted),
    write(linked), nl.

link(Graph, N, _-I) :-
    maplist(dependency(Graph, N, I), [1, 2, 3], [A, B, C]),
    arg(I, Graph, node(I, A, B, C)),
    nb_setval(last, I).

dependency(Graph, N, I, K, Node) :-
    D is I + 1 + (I * K * 7919) mod 50,
    ( D =< N -> arg(D, Graph, Node) ; Node = none ).
