% UTF-8 as a grammar over bytes.

:- module(utf8, [utf8_codes/3, string_bytes/3]).

utf8_codes([Code|Codes]) --> code(Code), !, utf8_codes(Codes).
utf8_codes([]) --> [].

code(Code) --> { nonvar(Code) }, !, { must_be(code, Code) }, encoded(Code).
code(Code) -->
    [Byte],
    (   { Byte < 0x80 } -> { Code = Byte }
    ;   {   Byte >= 0xc0,
            Byte < 0xf8,
            More is 6 - msb(Byte xor 0xff),
            Start is Byte /\ (0x3f >> More)
        },
        decoded(More, Start, Code)
    ).

decoded(0, Code, Code) --> !.
decoded(More, Start, Code) -->
    [Byte],
    { Byte >> 6 =:= 2, Next is (Start << 6) \/ (Byte /\ 0x3f), Left is More - 1 },
    decoded(Left, Next, Code).

encoded(Code) --> { Code < 0x80 }, !, [Code].
encoded(Code) -->
    { More is (msb(Code) - 1) // 5, First is (0xff80 >> More /\ 0xff) \/ (Code >> (6 * More)) },
    [First],
    continued(More, Code).

continued(0, _) --> !.
continued(More, Code) -->
    { Left is More - 1, Byte is 0x80 \/ (Code >> (6 * Left) /\ 0x3f) },
    [Byte],
    continued(Left, Code).

string_bytes(String, Bytes, Encoding) :-
    must_be(atom, Encoding),
    (   nonvar(String) -> string_codes(String, Codes), bytes(Encoding, Codes, Bytes)
    ;   must_be(list(between(0, 255)), Bytes),
        bytes(Encoding, Codes, Bytes),
        string_codes(String, Codes)
    ).

bytes(Encoding, Codes, Bytes) :-
    (   memberchk(Encoding, [utf8, text]) -> phrase(utf8_codes(Codes), Bytes)
    ;   memberchk(Encoding-Most, [octet-255, iso_latin_1-255, ascii-127])
    ->  Bytes = Codes, ( member(Code, Codes), Code > Most -> representation_error(encoding) ; true )
    ;   domain_error(encoding, Encoding)
    ).
