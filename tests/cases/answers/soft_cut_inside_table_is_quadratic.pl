% Prints: done
% A soft cut finds its choice point at once, also while a table is being filled.
:- table run/0.
run :- nest(200000).

nest(0) :- !.
nest(N) :- M is N - 1, ( nest(M), either *-> true ; fail ).

either.
either.

main :- run, write(done), nl.
