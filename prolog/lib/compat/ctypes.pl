% Character classes as predicates. Each takes a character or a code, and enumerates codes.

:- module(ctypes,
          [ is_alnum/1, is_alpha/1, is_digit/1, is_lower/1, is_punct/1, is_space/1, is_upper/1,
            is_ascii/1, is_cntrl/1, is_csym/1, is_csymf/1, is_graph/1, is_print/1, is_white/1,
            is_period/1, is_quote/1, is_endfile/1, is_endline/1, is_newline/1, is_newpage/1,
            is_paren/2, is_digit/3, to_lower/2, to_upper/2, upper_lower/2
          ]).
:- autoload_from(is_ascii/1).

is_alnum(Char) :- code_type(Char, alnum).
is_alpha(Char) :- code_type(Char, alpha).
is_digit(Char) :- code_type(Char, digit).
is_lower(Char) :- code_type(Char, lower).
is_punct(Char) :- code_type(Char, punct).
is_space(Char) :- code_type(Char, space).
is_upper(Char) :- code_type(Char, upper).
is_ascii(Char) :- code_type(Char, ascii).
is_cntrl(Char) :- code_type(Char, cntrl).
is_csym(Char) :- code_type(Char, csym).
is_csymf(Char) :- code_type(Char, csymf).
is_graph(Char) :- code_type(Char, graph).
is_print(Char) :- code_type(Char, print).
is_white(Char) :- code_type(Char, white).
is_period(Char) :- code_type(Char, period).
is_quote(Char) :- code_type(Char, quote).
is_endfile(Char) :- code_type(Char, end_of_file).
is_endline(Char) :- code_type(Char, end_of_line).
is_newline(Char) :- code_type(Char, newline).

is_newpage(12).

is_paren(0'(, 0')).
is_paren(0'[, 0']).
is_paren(0'{, 0'}).

is_digit(Code, Base, Weight) :-
    between(2, 36, Base),
    Most is Base - 1,
    (   var(Code) -> between(0, Most, Weight), format(codes([Code]), '~*r', [Base, Weight])
    ;   to_lower(Code, Lower),
        ( Lower >= 0'a -> Weight is Lower - 0'a + 10 ; Lower =< 0'9, Weight is Lower - 0'0 ),
        between(0, Most, Weight)
    ).

upper_lower(Upper, Lower) :-
    ( nonvar(Lower) -> code_type(Lower, lower(Upper)) ; code_type(Upper, upper(Lower)) ).

to_lower(Char, Lower) :-
    ( nonvar(Char) -> converted(upper, Char, Lower) ; converted(lower, Lower, Char) ).
to_upper(Char, Upper) :-
    ( nonvar(Char) -> converted(lower, Char, Upper) ; converted(upper, Upper, Char) ).

% The other case of a letter of this case, and the code of any other character.
converted(Case, Char, Code) :-
    must_be(nonvar, Char),
    Type =.. [Case, Other],
    ( code_type(Char, Type) -> Code = Other ; atom(Char) -> char_code(Char, Code) ; Code = Char ).
