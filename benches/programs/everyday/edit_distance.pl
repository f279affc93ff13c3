% Size: 300
% The edit distance of two atoms of N letters, by recursion with a memo table and sub_atom/5.
:- dynamic(known/3).

word(N, Seed, Word) :-
    findall(Code, ( between(1, N, I), Code is 0'a + (I * I * Seed) mod 23 mod 7 ), Codes),
    atom_codes(Word, Codes).

distance(_, _, I, 0, I) :- !.
distance(_, _, 0, J, J) :- !.
distance(_, _, I, J, D) :- known(I, J, D), !.
distance(A, B, I, J, D) :-
    I1 is I - 1, J1 is J - 1,
    sub_atom(A, I1, 1, _, X), sub_atom(B, J1, 1, _, Y),
    ( X == Y -> Cost = 0 ; Cost = 1 ),
    distance(A, B, I1, J, Delete), distance(A, B, I, J1, Insert), distance(A, B, I1, J1, Replace),
    D is min(min(Delete, Insert) + 1, Replace + Cost),
    asserta(known(I, J, D)).

run(N) :- word(N, 3, A), word(N, 5, B), distance(A, B, N, N, D), write(D), nl.
