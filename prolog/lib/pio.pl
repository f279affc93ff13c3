% Parsing a file with a grammar. It is read whole first.

:- module(pio,
          [ phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2, stream_to_lazy_list/2
          ]).
:- autoload_from(phrase_from_file/3).

:- meta_predicate(phrase_from_file(//, +)).
:- meta_predicate(phrase_from_file(//, +, +)).
:- meta_predicate(phrase_from_stream(//, +)).

phrase_from_file(Body, File) :- phrase_from_file(Body, File, []).

phrase_from_file(Body, File, Options) :-
    read_file_to_codes(File, Codes, Options),
    ( memberchk(type(binary), Options) -> phrase(Body, Codes) ; parse(Body, Codes) ).

phrase_from_stream(Body, Stream) :-
    read_stream_to_codes(Stream, Codes),
    (   Stream \== user, stream_property(Stream, type(binary)) -> phrase(Body, Codes)
    ;   parse(Body, Codes)
    ).

stream_to_lazy_list(Stream, Codes) :- read_stream_to_codes(Stream, Codes).

% The text takes the form that double-quoted text has in the grammar.
parse(Body, Codes) :-
    ( current_prolog_flag(double_quotes, chars) -> maplist(char_code, Text, Codes) ; Text = Codes ),
    phrase(Body, Text).
