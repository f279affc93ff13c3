% Reading and writing terms and lines as lists of characters.

:- module(charsio,
          [ read_from_chars/2, read_term_from_chars/3, write_term_to_chars/3,
            get_line_to_chars/3, get_n_chars/3,
            write_to_chars/2, write_to_chars/3, atom_to_chars/2, atom_to_chars/3,
            number_to_chars/2, number_to_chars/3, format_to_chars/3, format_to_chars/4,
            with_output_to_chars/2, with_output_to_chars/3, with_output_to_chars/4,
            open_chars_stream/2
          ]).
:- autoload_from(write_to_chars/2).

:- meta_predicate(with_output_to_chars(0, -)).
:- meta_predicate(with_output_to_chars(0, -, ?)).
:- meta_predicate(with_output_to_chars(0, -, -, ?)).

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

% These names are from before the standard, when "chars" were codes.
write_to_chars(Term, Codes) :- write_to_codes(Term, Codes).
write_to_chars(Term, Codes, Tail) :- write_to_codes(Term, Codes, Tail).
atom_to_chars(Term, Codes) :- write_to_codes(Term, Codes).
atom_to_chars(Term, Codes, Tail) :- write_to_codes(Term, Codes, Tail).
number_to_chars(Number, Codes) :- write_to_codes(Number, Codes).
number_to_chars(Number, Codes, Tail) :- write_to_codes(Number, Codes, Tail).
format_to_chars(Format, Arguments, Codes) :- format_to_codes(Format, Arguments, Codes).
format_to_chars(Format, Arguments, Codes, Tail) :- format_to_codes(Format, Arguments, Codes, Tail).
with_output_to_chars(Goal, Codes) :- with_output_to_codes(Goal, Codes).
with_output_to_chars(Goal, Codes, Tail) :- with_output_to_codes(Goal, Codes, Tail).
with_output_to_chars(Goal, Stream, Codes, Tail) :- with_output_to_codes(Goal, Stream, Codes, Tail).
open_chars_stream(Codes, Stream) :- open_codes_stream(Codes, Stream).
