% Positions in text of every length and mixture of widths, around the marks that long text has.
sample(Codes) :-
    member(Length, [0, 1, 21, 22, 32, 33, 63, 64, 65, 127, 128, 129, 300]),
    member(Alphabet, [[0'a], [0xe9], [0x1f600], [0'a, 0'b, 0xe9, 0x20ac, 0, 0x1f600, 0'c]]),
    length(Alphabet, Size),
    findall(Code, ( between(1, Length, I), K is I * I mod 11 mod Size, nth0(K, Alphabet, Code) ), Codes).

text(Codes, Text) :- sample(Codes), ( atom_codes(Text, Codes) ; string_codes(Text, Codes) ).

forall(text(Codes, Text), ( length(Codes, N), atom_length(Text, N), string_length(Text, N) )).
forall(text(Codes, Text), ( length(Codes, N), Beyond is N + 1, answers(C, ( between(0, Beyond, I), string_code(I, Text, C) ), Codes) )).
forall(( text(Codes, Text), member(Before, [0, 1, 63, 64, 65, 128]), member(Length, [0, 1, 64, 70]),
         length(Front, Before), length(Middle, Length), append([Front, Middle, Back], Codes) ),
       ( sub_atom(Text, Before, Length, After, Atom), atom_codes(Atom, Middle), length(Back, After),
         sub_string(Text, B, Length, After, String), B == Before, string_codes(String, Middle),
         once(( sub_atom(Text, Before, L, _, Found), L == Length )), Found == Atom,
         once(( sub_string(Text, At, _, _, Atom), At == Before )) )).

% Marks are no part of the text.
forall(sample(Codes),
       ( string_codes(S, Codes), string_codes(S, Again), Again == Codes,
         string_concat(S, x, Longer), sub_string(Longer, 0, _, 1, Same), Same == S, S @< Longer,
         assertz(stored(S)), garbage_collect, retract(stored(Copy)), Copy == S )).

% An atom that takes the place of a collected one has its own marks.
forall(between(65, 400, N),
       ( length(Codes, N), maplist(=(0xe9), Codes), atom_codes(Atom, Codes), atom_length(Atom, N), garbage_collect )).
