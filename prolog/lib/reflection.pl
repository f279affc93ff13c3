% Asking what the system offers.

:- module(reflection, [built_in_predicate/1, current_arithmetic_function/1, is_dict/1, version/0]).

built_in_predicate(Name/Arity) :-
    '$visible_predicates'(Indicators),
    member(Name/Arity, Indicators),
    ( Name == ($) -> true ; \+ sub_atom(Name, 0, _, _, $) ).

% Evaluation looks for the function before it looks at the arguments.
current_arithmetic_function(Term) :-
    must_be(callable, Term),
    functor(Term, Name, Arity),
    functor(General, Name, Arity),
    catch(_ is General, error(Error, _), Error == instantiation_error).

is_dict(_) :- fail.

version :-
    current_prolog_flag(version, Number),
    Major is Number // 10000, Minor is Number // 100 mod 100, Patch is Number mod 100,
    print_message(informational, format('Herbrand ~d.~d.~d', [Major, Minor, Patch])).
