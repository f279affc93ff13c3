% Solves a sudoku by constraints. Propagation alone finishes this one.
%
%     herbrand prolog/examples/sudoku.pl -g main

:- use_module(library(clpfd)).

puzzle([[_,_,8, 5,_,6, _,9,7],
        [_,_,6, _,2,1, _,_,_],
        [_,_,_, 9,8,_, _,2,_],
        [_,_,_, 6,_,4, _,_,3],
        [9,_,1, 8,_,_, _,_,_],
        [4,_,3, 2,_,_, _,_,5],
        [_,_,9, 7,_,_, 3,_,_],
        [_,_,5, _,_,_, _,_,2],
        [_,_,_, _,4,_, 7,8,_]]).

% sudoku(?Rows): each row, column and box has the digits from 1 to 9.
sudoku(Rows) :-
    append(Rows, Cells),
    Cells ins 1..9,
    transpose(Rows, Columns),
    boxes(Rows, Boxes),
    maplist(all_distinct, Rows),
    maplist(all_distinct, Columns),
    maplist(all_distinct, Boxes).

boxes([], []).
boxes([[], [], []|Rows], Boxes) :- boxes(Rows, Boxes).
boxes([[A,B,C|Top], [D,E,F|Middle], [G,H,I|Bottom]|Rows], [[A,B,C,D,E,F,G,H,I]|Boxes]) :-
    boxes([Top, Middle, Bottom|Rows], Boxes).

main :-
    puzzle(Rows),
    sudoku(Rows),
    term_variables(Rows, Open),
    length(Open, Count),
    labeling([ff], Open),
    forall(member(Row, Rows), format('~w ~w ~w  ~w ~w ~w  ~w ~w ~w~n', Row)),
    format('~d cells needed search~n', [Count]).
