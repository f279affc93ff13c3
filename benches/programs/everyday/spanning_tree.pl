% Size: 40000
% Kruskal's algorithm, with union-find in a term under setarg/3 and the total in a global variable.
edge(N, Weight-(A-B)) :-
    between(1, N, A), member(Step, [3, 29, 211]),
    B is (A * Step + 1) mod N + 1, Weight is (A * B) mod 1009.

root(Parents, Node, Root) :-
    arg(Node, Parents, Parent),
    (   Parent =:= Node -> Root = Node
    ;   root(Parents, Parent, Root), setarg(Node, Parents, Root)
    ).

consider(Parents, Weight-(A-B)) :-
    root(Parents, A, RootA), root(Parents, B, RootB),
    (   RootA =:= RootB -> true
    ;   setarg(RootA, Parents, RootB),
        nb_getval(total, Old), New is Old + Weight, nb_setval(total, New)
    ).

run(N) :-
    findall(Edge, edge(N, Edge), Edges), msort(Edges, Sorted),
    numlist(1, N, Nodes), Parents =.. [parents|Nodes], nb_setval(total, 0),
    maplist(consider(Parents), Sorted),
    nb_getval(total, Total), write(Total), nl.
