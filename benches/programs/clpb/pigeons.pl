% Shows that N + 1 pigeons do not fit in N holes, one constraint at a time. Size: 7.
:- use_module(library(clpb)).

run(N) :-
    Pigeons is N + 1, length(Rows, Pigeons), length(Row, N), maplist(same_length(Row), Rows),
    ( maplist(has([1]), Rows), holes(Rows) -> write(fit) ; write(impossible) ), nl.

has(Counts, Vars) :- sat(card(Counts, Vars)).

holes([[]|_]) :- !.
holes(Rows) :- maplist(first_and_rest, Rows, Hole, Rests), has([0, 1], Hole), holes(Rests).

first_and_rest([First|Rest], First, Rest).
