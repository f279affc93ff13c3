% Options: --dialect=swi
% Prints: [a,b,c]
% The pushback of a grammar rule may be a variable that the body binds.

peek_two, Tokens --> [A, B], { Tokens = [A, B] }.

main :- phrase(peek_two, [a, b, c], Rest), print(Rest), nl.
