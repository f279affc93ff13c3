% A ring of N inequalities collapses into one variable. Size: 60.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint leq/2.

reflexive     @ leq(X, X) <=> true.
antisymmetric @ leq(X, Y), leq(Y, X) <=> X = Y.
repeated      @ leq(X, Y) \ leq(X, Y) <=> true.
transitive    @ leq(X, Y), leq(Y, Z) ==> leq(X, Z).

run(N) :-
    length(Ring, N), Ring = [First|_], chain(Ring, First),
    sort(Ring, Distinct), length(Distinct, Count), write(Count), nl.

chain([Last], First) :- !, leq(Last, First).
chain([X, Y|Rest], First) :- leq(X, Y), chain([Y|Rest], First).
