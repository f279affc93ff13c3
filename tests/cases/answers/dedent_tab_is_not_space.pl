% Options: --dialect=swi
% Prints: "\tone\n two\n"
% To dedent_lines/3, a tab and a space are different indentations.
:- use_module(library(strings)).

main :- dedent_lines("\tone\n two\n", Text, []), print(Text), nl.
