% Prints: ended
% A shared expression of 60 nodes is a tree of 2^60. The inference limit ends the reading of it.
:- use_module(library(clpfd)).

doubled(0, 1) :- !.
doubled(N, Half + Half) :- M is N - 1, doubled(M, Half).

main :-
    doubled(60, Expression),
    call_with_inference_limit(_ #= _ + Expression, 100000, _),
    write(ended), nl.
