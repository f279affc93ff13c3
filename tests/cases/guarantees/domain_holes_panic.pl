% Options: --memory-limit 8M
% Prints: survived
% One run of all_different/1 makes a million holes. It succeeds or throws a resource error.
:- use_module(library(clpfd)).

post :-
    length(Open, 1000), Open ins 0..4000,
    findall(Even, ( between(1, 1000, I), Even is 2 * I ), Known),
    append(Known, Open, All),
    all_different(All).

main :- catch(post, error(resource_error(_), _), true), write(survived), nl.
