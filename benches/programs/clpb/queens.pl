% Counts the ways to place N queens. Size: 7.
:- use_module(library(clpb)).

run(N) :-
    findall(Row-Column-_, ( between(1, N, Row), between(1, N, Column) ), Squares),
    lines(Squares, R-_-_, R, [1], Rows), lines(Squares, _-C-_, C, [1], Columns),
    lines(Squares, R-C-_, R + C, [0, 1], Rising), lines(Squares, R-C-_, R - C, [0, 1], Falling),
    append([Rows, Columns, Rising, Falling], All), sat(*(All)),
    term_variables(Squares, Vars), sat_count(+[1|Vars], Count), write(Count), nl.

lines(Squares, Square, Line, Counts, Constraints) :-
    maplist(keyed(Square-Line), Squares, Pairs), keysort(Pairs, Sorted), group_pairs_by_key(Sorted, Groups),
    maplist(cardinality(Counts), Groups, Constraints).

keyed(Template, Square, Key-Var) :- copy_term(Template, Square-Line), Key is Line, Square = _-Var.

cardinality(Counts, _-Vars, card(Counts, Vars)).
