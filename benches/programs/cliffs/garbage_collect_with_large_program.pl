% Size: 120000
% A parser that calls garbage_collect/0 after each sentence, with a lexicon loaded. Each call must cost
% time in proportion to the few live terms, not to the program.

:- dynamic word/3.

lexicon :-
    forall(between(1, 3000, I),
           ( number_codes(I, Digits), atom_codes(Word, [119|Digits]), assertz(word(I, Word, noun(Word, singular))) )).

sentences(0, Sum, Sum) :- !.
sentences(N, Sum0, Sum) :-
    I is N mod 3000 + 1,
    word(I, Word, _),
    atom_length(Word, Length),
    Sum1 is Sum0 + Length,
    garbage_collect,
    M is N - 1,
    sentences(M, Sum1, Sum).

run(N) :- lexicon, sentences(N, 0, Sum), write(Sum), nl.
