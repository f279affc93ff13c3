% Prints: no
% X = Y cannot hold, as their domains are disjoint. That stays so when a collection before the hooks
% run makes X's state point straight at Y.
:- use_module(library(clpfd)).

solve(Y) :-
    Y in 5..9, X in 1..3, Z in 0..2, X #= Z + 1,
    freeze(Go, garbage_collect),
    same(f(Go, Z, X), f(go, 1, Y)).

same(T, T).

main :- ( solve(Y) -> write(yes(Y)) ; write(no) ), nl.
