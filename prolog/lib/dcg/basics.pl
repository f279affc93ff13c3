% Common pieces of grammars over codes or characters. Those that parse a value also generate its
% text, as codes.

:- module(basics,
          [ white/2, whites/2, blank/2, blanks/2, nonblank/3, nonblanks/3, blanks_to_nl/2,
            string/3, string_without/4, alpha_to_lower/3,
            digit/3, digits/3, integer/3, float/3, number/3, xdigit/3, xdigits/3, xinteger/3,
            eol/2, eos/2, remainder/3, prolog_var_name/3, csym/3, csymf/3, atom/3
          ]).
:- also_named(http/dcg_basics).

typed(Type, C) --> [C], { nonvar(C), code_type(C, Type) }.

% The next element, as a code.
code(Code) --> [C], { atom(C), atom_length(C, 1) -> char_code(C, Code) ; Code = C }.

% The longest run of codes of a type.
all_typed(Type, [C|Cs]) --> typed(Type, C), !, all_typed(Type, Cs).
all_typed(_, []) --> [].

white --> typed(white, _).
whites --> all_typed(white, _).
blank --> typed(space, _).
blanks --> all_typed(space, _).
nonblank(C) --> typed(graph, C).
nonblanks(Cs) --> all_typed(graph, Cs).
csym(C) --> typed(csym, C).
csymf(C) --> typed(csymf, C).

blanks_to_nl --> code(0'\n), !.
blanks_to_nl --> blank, !, blanks_to_nl.
blanks_to_nl --> eos.

eos([], []).

eol --> code(0'\n), !.
eol --> code(0'\r), code(0'\n), !.
eol --> eos.

remainder(Rest, Rest, []).

string([]) --> [].
string([C|Cs]) --> [C], string(Cs).

string_without(Ends, Codes) -->
    { string(Ends) -> string_codes(Ends, Given) ; Given = Ends },
    { foldl(both_forms, Given, Both, []) },
    up_to(Both, Codes).

both_forms(End) -->
    [End],
    (   { is_of_type(char, End) } -> { char_code(End, Code) }, [Code]
    ;   { integer(End), End > 0, End < 0xd800 } -> { char_code(Char, End) }, [Char]
    ;   []
    ).

up_to(Ends, [C|Cs]) --> [C], { \+ memberchk(C, Ends) }, !, up_to(Ends, Cs).
up_to(_, []) --> [].

alpha_to_lower(Lower) -->
    code(C),
    (   { var(C) } -> { C = Lower }
    ;   { code_type(C, alpha),
          char_code(Char, C), downcase_atom(Char, LowerChar), atom_codes(LowerChar, [Lower|_]) }
    ).

digit(C) -->
    [C],
    {   integer(C) -> C >= 0'0, C =< 0'9
    ;   atom(C) -> atom_length(C, 1), char_type(C, decimal_digit)
    ;   var(C), between(0'0, 0'9, C)
    }.

digit_codes([Code|Codes]) -->
    code(Code),
    { digit(Code, [Code], []) },
    !,
    ( digit_codes(Codes) -> [] ; { Codes = [] } ).

digits([C|Cs]) --> digit(C), !, digits(Cs).
digits([]) --> [].

integer(N) --> { nonvar(N) }, !, { must_be(integer, N) }, atom(N).
integer(N) --> signed_digits(Codes, []), { number_codes(N, Codes) }.

float(F) --> { nonvar(F) }, !, { must_be(float, F) }, atom(F).
float(F) --> number(N), { F is float(N) }.

number(N) --> { nonvar(N) }, !, { must_be(number, N) }, atom(N).
number(N) -->
    signed_digits(Codes, Tail),
    (   code(0'.), digit_codes(Digits)
    ->  { append([0'.|Digits], Exponent, Tail) },
        ( exponent(Exponent) -> [] ; { Exponent = [] } )
    ;   exponent(Exponent) -> { Tail = [0'., 0'0|Exponent] }
    ;   { Tail = [] }
    ),
    { number_codes(N, Codes) }.

exponent([0'e|Codes]) --> ( code(0'e) -> [] ; code(0'E) ), signed_digits(Codes, []).

signed_digits(Codes, Tail) -->
    (   code(0'-) -> { Codes = [0'-|Unsigned] }
    ;   code(0'+) -> { Codes = Unsigned }
    ;   { Codes = Unsigned }
    ),
    digit_codes(Digits),
    { append(Digits, Tail, Unsigned) }.

xdigit(Weight) --> [C], { code_type(C, xdigit(Weight)) }.

xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

xinteger(N) --> { integer(N) }, !, { format(codes(Codes), '~16r', [N]) }, foldl(code, Codes).
xinteger(N) --> xdigit(First), xdigits(Others), { foldl(shift_in, Others, First, N) }.

shift_in(Digit, N0, N) :- N is N0 * 16 + Digit.

prolog_var_name(Name) -->
    typed(prolog_var_start, C),
    all_typed(csym, Cs),
    { format(atom(Name), '~s', [[C|Cs]]) }.

atom(Atomic) --> { nonvar(Atomic), format(codes(Codes), '~w', [Atomic]) }, foldl(code, Codes).
