% Prints: plain
% del_attrs/1 also removes the attributes that get_attrs/2 does not show, such as a domain.
:- use_module(library(clpfd)).

main :- X in 1..3, del_attrs(X), ( \+ attvar(X), X = 7 -> write(plain) ; write(constrained) ), nl.
