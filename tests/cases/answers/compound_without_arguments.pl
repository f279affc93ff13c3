% Options: --dialect=swi
% Prints: done
% A head or goal written with empty parentheses is the atom.

finish() :- writeln(done).

main :- finish().
