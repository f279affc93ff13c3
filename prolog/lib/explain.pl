% Shows why: the search tree of a goal, the proofs of its answers, and the cause of its failure.
%
% Each predicate runs its goal once, in an interpreter over the stored clauses. Unification, cut and
% the built-in predicates are the engine's own, so answers and effects come as they do without it.

:- module(explain, [sld_tree/1, sld_tree/2, why/0, why/1, why/2, why_not/1, why_not/2]).

:- meta_predicate(sld_tree(0)).
:- meta_predicate(sld_tree(0, +)).
:- meta_predicate(why(0)).
:- meta_predicate(why(0, +)).
:- meta_predicate(why_not(0)).
:- meta_predicate(why_not(0, +)).

:- include(explain/options).
:- include(explain/goals).
:- include(explain/source).
:- include(explain/words).
:- include(explain/obstacles).
:- include(explain/canvas).
:- include(explain/tree).
:- include(explain/prover).
:- include(explain/blame).
:- include(explain/proofs).
:- include(explain/scenes).
:- include(explain/failures).
:- include(explain/causes).
:- include(explain/near_misses).

sld_tree(Goal) :- request(sld_tree/1, Goal, [], Query), show_tree(Query, []).
sld_tree(Goal, Options) :- request(sld_tree/2, Goal, Options, Query), show_tree(Query, Options).

why(Goal) :- request(why/1, Goal, [], Query), show_proofs(Query, []).
why(Goal, Options) :- request(why/2, Goal, Options, Query), show_proofs(Query, Options).

why_not(Goal) :- request(why_not/1, Goal, [], Query), show_failure(Query, []).
why_not(Goal, Options) :- request(why_not/2, Goal, Options, Query), show_failure(Query, Options).

why :-
    (   '$typed_term'(previous, Typed, Names), nonvar(Typed)
    ->  ( system:'$query_module'(M) -> true ; M = user ),
        asked_about(Typed, M, Goal),
        why(M:Goal, [variable_names(Names)])
    ;   say([], 'There is no query to explain yet. why(Goal) explains any goal.')
    ).

% After sld_tree(Goal), time(Goal) and the like, the question is about Goal.
asked_about(Typed, M, Goal) :-
    (   Typed = (?- Inner), nonvar(Inner) -> asked_about(Inner, M, Goal)
    ;   ( explains(Typed, _, Inner) ; Typed = time(Inner) ), '$callee'(M, Typed, library) -> Goal = Inner
    ;   Goal = Typed
    ).

explains(Call, Name, Goal) :-
    compound(Call),
    Call =.. [Name, Goal|Options],
    memberchk(Name, [sld_tree, why, why_not]),
    ( Options == [] -> true ; Options = [_] ).

% request(+Asker, +Goal, +Options, -Query): Query is query(Body, Module, Names).
request(Asker, Qualified, Options, query(Body, M, Names)) :-
    strip_module(Qualified, M, Goal),
    ( callable(Goal) -> '$as_body'(Goal, Body) ; '$type_error'(callable, Goal, Asker) ),
    check_options(Options, Asker),
    (   memberchk(variable_names(Given), Options) -> true
    ;   Asker = Name/_, typed_names(Name, Goal, Given)
    ),
    '$name_variables'(Goal, Given, Known, Own),
    exclude(acyclic_term, Known, Knots),
    append(Own, Knots, Names).
