% Places N queens on an N by N board so that none attacks another.
%
%     herbrand prolog/examples/queens.pl -g main

% queens(+N, -Queens): Queens has the column of the queen in each row.
queens(N, Queens) :- numlist(1, N, Columns), place(Columns, [], Queens).

% Each row takes a column that is still free. Backtracking tries the others.
place([], Queens, Queens).
place(Free, Placed, Queens) :-
    select(Column, Free, Rest),
    safe(Placed, Column, 1),
    place(Rest, [Column|Placed], Queens).

% safe(+Placed, +Column, +Distance): no earlier queen shares a diagonal with the new one.
safe([], _, _).
safe([Queen|Queens], Column, Distance) :-
    abs(Queen - Column) =\= Distance,
    Further is Distance + 1,
    safe(Queens, Column, Further).

main :-
    once(queens(8, Queens)),
    maplist(draw_row(8), Queens),
    aggregate_all(count, queens(8, _), Count),
    format('~d solutions~n', [Count]).

draw_row(N, Queen) :-
    forall(between(1, N, Column), ( Column =:= Queen -> write(' Q') ; write(' .') )),
    nl.
