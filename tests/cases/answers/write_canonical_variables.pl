% Options: --dialect=swi
% Prints: pair(A,_,A)
% write_canonical/1 names variables A, B and so on, and writes a singleton as _.
main :- write_canonical(pair(X, _, X)), nl.
