% Size: 12000
% Dijkstra's algorithm with the library's heaps and association lists.
:- use_module(library(heaps)).
:- use_module(library(assoc)).
:- dynamic(arc/3).

build(N) :-
    forall(( between(1, N, From), member(Step, [1, 11, 101]) ),
           ( To is (From * 7 + Step) mod N + 1, Cost is (From * Step) mod 13 + 1,
             assertz(arc(From, To, Cost)) )).

settle(Heap0, Known0, Known) :-
    (   get_from_heap(Heap0, Distance, Node, Heap1)
    ->  (   get_assoc(Node, Known0, _)
        ->  settle(Heap1, Known0, Known)
        ;   put_assoc(Node, Known0, Distance, Known1),
            findall(Next-Cost, arc(Node, Next, Cost), Arcs),
            foldl(offer(Distance), Arcs, Heap1, Heap2),
            settle(Heap2, Known1, Known)
        )
    ;   Known = Known0
    ).

offer(Distance, Next-Cost, Heap0, Heap) :- Total is Distance + Cost, add_to_heap(Heap0, Total, Next, Heap).

run(N) :-
    build(N), list_to_heap([0-1], Heap), empty_assoc(None),
    settle(Heap, None, Known),
    assoc_to_values(Known, Distances), sum_list(Distances, Sum), write(Sum), nl.
