% Counts up to N ways to finish a sparse sudoku: all_distinct/1. Size: 2000.
:- use_module(library(clpfd)).

run(N) :- findall(Corner, limit(N, solved(Corner)), Corners), sum_list(Corners, Sum), write(Sum), nl.

solved(Corner) :-
    length(Rows, 9), maplist(same_length(Rows), Rows), append(Rows, Cells), Cells ins 1..9,
    foldl(diagonal, Rows, 1, _),
    transpose(Rows, Columns), boxes(Rows, Boxes),
    maplist(maplist(all_distinct), [Rows, Columns, Boxes]),
    label(Cells), last(Rows, [Corner|_]).

diagonal(Row, N, Next) :- nth1(N, Row, N), Next is N + 1.

boxes([], []).
boxes([[], [], []|Rows], Boxes) :- boxes(Rows, Boxes).
boxes([[A,B,C|Top], [D,E,F|Middle], [G,H,I|Bottom]|Rows], [[A,B,C,D,E,F,G,H,I]|Boxes]) :-
    boxes([Top, Middle, Bottom|Rows], Boxes).
