% Size: 300000
% Adds N entries at the open end of a queue. Each refers to one large open table, and the whole
% queue is checked after each.
run(N) :- length(Table, N), steps(N, Table, Queue, Queue), length(Queue, Length), write(Length), nl.

steps(0, _, _, []) :- !.
steps(N, Table, Queue, [entry(Table, _)|Tail]) :-
    same(box(_), box(Queue)),
    M is N - 1,
    steps(M, Table, Queue, Tail).

same(X, X).
