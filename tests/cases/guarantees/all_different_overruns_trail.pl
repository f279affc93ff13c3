% Options: --memory-limit 8M
% Prints: survived
% all_different/1 takes 2,000 known values from each of 2,000 older variables in one step, and
% trails every move of a bound. It succeeds or throws a resource error.
:- use_module(library(clpfd)).

post :-
    length(Open, 2000), Open ins 1..4000,
    numlist(1, 2000, Known), append(Known, Open, All),
    ( all_different(All) ; true ).

main :- catch(post, error(resource_error(_), _), true), write(survived), nl.
