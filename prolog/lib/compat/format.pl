% Formatted text as a grammar rule over characters.

:- module(format, [format_/4]).

format_(Format, Arguments, Chars, Rest) :-
    format(atom(Text), Format, Arguments),
    atom_chars(Text, Prefix),
    append(Prefix, Rest, Chars).
