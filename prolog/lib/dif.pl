% Sound disequality.

:- module(dif, [dif/2]).

:- use_module(library(when)).

dif(X, Y) :-
    (   atomic(X), atomic(Y) -> X \== Y
    ;   when:await(?=(X, Y), X \== Y, dif(X, Y))
    ).
