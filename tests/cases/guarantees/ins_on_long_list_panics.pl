% Options: --memory-limit 8M
% Prints: survived
% ins/2 makes a state for each variable. It succeeds or throws a resource error.
:- use_module(library(clpfd)).

post :- length(Xs, 400000), Xs ins 1..9.

main :- catch(post, error(resource_error(_), _), true), write(survived), nl.
