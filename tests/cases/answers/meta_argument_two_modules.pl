% Options: --dialect=swi
% Prints: inner:job
% Of two module prefixes on a meta-argument, only the inner one stays.
:- meta_predicate owner(:, -).

owner(Module:Goal, Module:Goal).

main :- owner(outer:inner:job, Owned), print(Owned), nl.
