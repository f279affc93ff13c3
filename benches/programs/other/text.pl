% Size: 100000
% Builds, takes apart and searches N atoms.
run(N) :- rounds(N, 0, Sum), write(Sum), nl.

rounds(0, Sum, Sum) :- !.
rounds(N, Sum0, Sum) :-
    number_codes(N, Digits),
    atom_codes(Number, Digits),
    atom_concat(item_, Number, Name),
    atomic_list_concat([the, quick, Name, jumps, over, N], ' ', Sentence),
    atomic_list_concat(Words, ' ', Sentence),
    length(Words, WordCount),
    upcase_atom(Name, Upper),
    atom_chars(Upper, Chars),
    reverse(Chars, Reversed),
    atom_chars(Backwards, Reversed),
    atom_length(Backwards, Length),
    once(sub_atom(Sentence, Before, _, _, jumps)),
    sub_atom(Name, 5, _, 0, Suffix),
    atom_number(Suffix, Value),
    format(atom(Line), '~a: ~d', [Name, Value]),
    atom_length(Line, LineLength),
    Sum1 is (Sum0 + WordCount + Length + Before + Value + LineLength) mod 1000003,
    M is N - 1,
    rounds(M, Sum1, Sum).
