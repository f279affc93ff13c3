% Options: --dialect=swi
% Prints: "> one\n> two\n"
% indent_lines/4 puts no prefix after the final newline.
:- use_module(library(strings)).

any_line(_).

main :- indent_lines(any_line, "> ", "one\ntwo\n", Text), print(Text), nl.
