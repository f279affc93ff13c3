% Sound disequality.

:- module(dif, [dif/2]).


dif(X, Y) :-
    (   atomic(X), atomic(Y) -> X \== Y
    ;   when:await(?=(X, Y), X \== Y, dif(X, Y))
    ).
