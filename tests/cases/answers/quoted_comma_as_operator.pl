% Options: --dialect=swi
% Prints: left-right
% A quoted comma between two terms is the comma operator.
pair((left ',' right)).

main :- pair((A, B)), print(A-B), nl.
