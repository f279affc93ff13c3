% Size: 25000
% Parses puzzle input with library(dcg/basics), and counts the ranges that overlap.
:- set_prolog_flag(double_quotes, codes).
:- use_module(library(dcg/basics)).

input(N, Codes) :-
    with_output_to(codes(Codes),
                   forall(between(1, N, I),
                          ( A is I mod 50, B is A + I mod 31, C is I * 7 mod 60, D is C + I mod 17,
                            format("team t~d: ~d-~d, ~d-~d~n", [A, A, B, C, D]) ))).

entries([]) --> eos, !.
entries([entry(Team, First, Second)|Entries]) -->
    "team", whites, string_without(":", Name), ":", whites, range(First), ",", whites, range(Second), blanks,
    { atom_codes(Team, Name) },
    entries(Entries).

range(Low-High) --> integer(Low), "-", integer(High).

overlaps(entry(_, A-B, C-D)) :- A =< D, C =< B.

run(N) :-
    input(N, Codes), phrase(entries(Entries), Codes),
    include(overlaps, Entries, Overlapping), length(Overlapping, Count), write(Count), nl.
