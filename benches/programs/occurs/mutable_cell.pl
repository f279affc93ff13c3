% Size: 300000
% Keeps a growing open list in a cell that setarg/3 overwrites, and checks the cell after each change.
run(N) :- Cell = cell([]), steps(N, Cell), arg(1, Cell, List), length(List, Length), write(Length), nl.

steps(0, _) :- !.
steps(N, Cell) :-
    arg(1, Cell, List),
    setarg(1, Cell, [item(_)|List]),
    same(box(_), box(Cell)),
    M is N - 1,
    steps(M, Cell).

same(X, X).
