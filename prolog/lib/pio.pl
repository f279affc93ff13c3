% Parsing a file with a grammar.

:- module(pio, [phrase_from_file/2]).

:- meta_predicate(phrase_from_file(//, +)).

% The file takes the form that double-quoted text has in the grammar.
phrase_from_file(Body, File) :-
    read_file_to_codes(File, Codes, []),
    ( current_prolog_flag(double_quotes, chars) -> maplist(char_code, Text, Codes) ; Text = Codes ),
    phrase(Body, Text).
