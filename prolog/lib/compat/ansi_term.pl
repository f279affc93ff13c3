% Styled text on a terminal.

:- module(ansi_term, [ansi_format/3]).

ansi_format(Style, Format, Arguments) :-
    ( is_list(Style) -> Attributes = Style ; Attributes = [Style] ),
    must_be(list(nonvar), Attributes),
    format(string(Text), Format, Arguments),
    forall(( member(Attribute, Attributes), code(Attribute, Code) ), '$set_style'(Code)),
    write(Text),
    '$set_style'(0).

code(bold, 1).
code(faint, 2).
code(italic, 3).
code(underline, 4).
code(fg(Colour), Code) :- colour(Colour, 30, Code).
code(bg(Colour), Code) :- colour(Colour, 40, Code).
code(hfg(Colour), Code) :- colour(Colour, 90, Code).
code(hbg(Colour), Code) :- colour(Colour, 100, Code).

colour(Colour, Black, Code) :-
    once(nth0(Index, [black, red, green, yellow, blue, magenta, cyan, white], Colour)),
    Code is Black + Index.
