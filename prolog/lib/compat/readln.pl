% Reading a line as a list of words, numbers and punctuation marks.

:- module(readln, [readln/1, readln/2, readln/5]).

readln(Words) :- readln(Words, _).

readln(Words, End) :- readln(Words, End, _, _, _).

readln(Words, End, Stops, WordCodes, Case) :-
    maplist(codes_or, [Stops, WordCodes], ["\n", "_0123456789"], [Ends, Extra]),
    read_until(Ends, Codes, Last),
    phrase(words(Extra, Found), Codes),
    ( Case == lowercase -> maplist(lowered, Found, Cased) ; Cased = Found ),
    (   Last =:= -1 -> End = end_of_file, Words = Cased
    ;   Last =:= 0'\n -> End = Last, Words = Cased
    ;   char_code(End, Last), append(Cased, [End], Words)
    ).

codes_or(Given, Default, Codes) :-
    ( var(Given) -> Codes = Default ; text_to_string(Given, String), string_codes(String, Codes) ).

read_until(Ends, Codes, Last) :-
    get_code(Code),
    (   ( Code =:= -1 ; memberchk(Code, Ends) ) -> Codes = [], Last = Code
    ;   Codes = [Code|More], read_until(Ends, More, Last)
    ).

words(Extra, Words) -->
    blanks,
    ( word(Extra, Word) -> { Words = [Word|More] }, words(Extra, More) ; { Words = [] } ).

word(_, Number) -->
    digits([Digit|Digits]),
    !,
    (   ".", digits([First|Others]) -> { append([Digit|Digits], [0'., First|Others], Codes) }
    ;   { Codes = [Digit|Digits] }
    ),
    { number_codes(Number, Codes) }.
word(Extra, Word) -->
    ( letters(Extra, [First|Others]) -> [] ; [First], { Others = [] } ),
    { atom_codes(Word, [First|Others]) }.

letters(Extra, [Code|Codes]) -->
    [Code],
    { code_type(Code, alpha) ; memberchk(Code, Extra) },
    !,
    letters(Extra, Codes).
letters(_, []) --> [].

lowered(Word, Lower) :- ( atom(Word) -> downcase_atom(Word, Lower) ; Lower = Word ).
