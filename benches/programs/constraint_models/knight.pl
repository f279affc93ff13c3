% Counts the walks of a knight over N different squares of a 5 by 5 board: tuples_in/2. Size: 11.
:- use_module(library(clpfd)).

run(N) :- aggregate_all(count, walk(N), Count), write(Count), nl.

walk(N) :-
    length(Squares, N), Squares = [0|Later], all_different(Squares),
    foldl(jump, Later, Jumps, 0, _), findall([A, B], move(A, B), Moves), tuples_in(Jumps, Moves),
    label(Squares).

jump(To, [From, To], From, To).

move(A, B) :- between(0, 24, A), between(0, 24, B), abs((A // 5 - B // 5) * (A mod 5 - B mod 5)) =:= 2.
