% Options: --memory-limit 8M
% Prints: survived
% Binding Y wakes 70,000 disequalities that each make a hole in a wide domain. It succeeds or
% throws a resource error.
:- use_module(library(clpfd)).

offsets(0, _, _) :- !.
offsets(N, X, Y) :- Gap is 2 * N, X #\= Y + Gap, M is N - 1, offsets(M, X, Y).

post :- X in 0..1000000, Y in 0..1, offsets(70000, X, Y), Y = 1.

main :- catch(post, error(resource_error(_), _), true), write(survived), nl.
