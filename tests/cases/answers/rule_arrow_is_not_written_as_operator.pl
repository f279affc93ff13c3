% Options: --dialect=swi
% Prints: a=>b
% In the swi dialect, => is written as an operator.

main :- Formula = (a => b), writeq(Formula), nl.
