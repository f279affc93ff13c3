% Counts the colourings, with four colours, of a sparse graph of N nodes: disequalities. Size: 24.
:- use_module(library(clpfd)).

run(N) :- findall(x, colouring(N), Found), length(Found, Count), write(Count), nl.

colouring(N) :-
    length(Colours, N), Colours ins 1..4,
    Graph =.. [graph|Colours],
    edges(N, N, Graph),
    labeling([], Colours).

edges(0, _, _) :- !.
edges(Node, N, Graph) :-
    Next is Node mod N + 1, Second is Next mod N + 1, Far is (Node * 7) mod N + 1,
    edge(Node, Next, Graph), edge(Node, Second, Graph), edge(Node, Far, Graph),
    Earlier is Node - 1,
    edges(Earlier, N, Graph).

edge(Node, Node, _) :- !.
edge(From, To, Graph) :- arg(From, Graph, A), arg(To, Graph, B), A #\= B.
