% Reading and writing terms and lines as lists of characters.

:- module(charsio,
          [ read_from_chars/2, read_term_from_chars/3, write_term_to_chars/3,
            get_line_to_chars/3, get_n_chars/3
          ]).

read_from_chars(Chars, Term) :- read_term_from_chars(Chars, Term, []).

read_term_from_chars(Chars, Term, Options) :-
    format(atom(Text), '~s', [Chars]),
    read_term_from_atom(Text, Term, Options).

write_term_to_chars(Term, Options, Chars) :-
    with_output_to(chars(Chars), write_term(Term, Options)).

get_line_to_chars(Stream, Chars, Tail) :-
    get_char(Stream, Char),
    (   Char == end_of_file -> Chars = Tail
    ;   Char == '\n' -> Chars = [Char|Tail]
    ;   Chars = [Char|More], get_line_to_chars(Stream, More, Tail)
    ).

get_n_chars(Stream, Count, Chars) :-
    (   var(Count) -> take(-1, Stream, Chars), length(Chars, Count)
    ;   must_be(nonneg, Count), take(Count, Stream, Chars)
    ).

take(Count, Stream, Chars) :-
    (   Count =\= 0, get_char(Stream, Char), Char \== end_of_file
    ->  Chars = [Char|More], Left is Count - 1, take(Left, Stream, More)
    ;   Chars = []
    ).
