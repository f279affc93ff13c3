% Options: --dialect=swi
% Prints: no
% A partial list is not a most general term.
main :- ( is_most_general_term([_|_]) -> writeln(yes) ; writeln(no) ).
