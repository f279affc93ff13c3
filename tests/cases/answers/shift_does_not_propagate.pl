% Options: --dialect=swi
% Prints: [12,13,14,15]
% A constraint with >> or << narrows its left operand.
:- use_module(library(clpfd)).

main :- findall(X, ( X >> 2 #= 3, label([X]) ), Xs), print(Xs), nl.
