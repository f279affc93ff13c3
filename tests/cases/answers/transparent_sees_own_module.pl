% Options: --dialect=swi
% Prints: shop
% In a transparent predicate, context_module/1 gives the caller's module.
:- module_transparent caller/1.

caller(Module) :- context_module(Module).

main :- shop:caller(Module), print(Module), nl.
