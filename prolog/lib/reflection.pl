% Asking what the system offers.

:- module(reflection, [built_in_predicate/1]).

built_in_predicate(Name/Arity) :-
    '$visible_predicates'(Indicators),
    member(Name/Arity, Indicators),
    \+ sub_atom(Name, 0, _, _, $).
