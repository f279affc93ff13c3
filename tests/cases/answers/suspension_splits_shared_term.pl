% Prints: [new,start]
% Cell and the argument of Box are one term before the call of the incomplete table, and after it.
:- table p/1.
p(start).
p(Seen) :-
    Cell =.. [cell, old], Box =.. [box, Cell],
    p(X), X == start,
    setarg(1, Cell, new),
    Box = box(cell(Seen)).

main :- setof(X, p(X), Xs), write(Xs), nl.
