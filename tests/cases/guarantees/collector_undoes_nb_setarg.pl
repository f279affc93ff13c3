% Prints: same
% The argument leads through a bound attributed variable to 1. The value of nb_setarg/3 outlasts
% backtracking, with a collection in between or without.
after(Step, Value) :-
    functor(T, f, 1),
    (   arg(1, T, X), freeze(X, true), X = 1, call(Step), nb_setarg(1, T, kept), fail
    ;   arg(1, T, Value)
    ).

main :-
    after(true, A), after(garbage_collect, B),
    ( A =@= B -> write(same) ; write(A-B) ), nl.
