% Shows why: the search tree of a goal, the proofs of its answers, and the cause of its failure.
%
% Each predicate runs its goal once, in the shared interpreter, over the stored clauses. Unification, cut and
% the built-in predicates are the engine's own, so answers and effects come as they do without it.

:- module(explain, [sld_tree/1, sld_tree/2, why/0, why/1, why/2, why_not/1, why_not/2, explanation/4]).
:- autoload_from(explanation/4).

:- meta_predicate(sld_tree(0)).
:- meta_predicate(sld_tree(0, +)).
:- meta_predicate(why(0)).
:- meta_predicate(why(0, +)).
:- meta_predicate(why_not(0)).
:- meta_predicate(why_not(0, +)).
:- meta_predicate(explanation(+, 0, +, -)).

:- include(explain/options).
:- include(explain/goals).
:- include(explain/source).
:- include(explain/words).
:- include(explain/obstacles).
:- include(explain/canvas).
:- include(explain/tree).
:- include(explain/effects).
:- include(explain/prover).
:- include(explain/closures).
:- include(explain/loops).
:- include(explain/tables).
:- include(explain/grammars).
:- include(explain/parsing).
:- include(explain/blame).
:- include(explain/proofs).
:- include(explain/scenes).
:- include(explain/failures).
:- include(explain/causes).
:- include(explain/libraries).
:- include(explain/near_misses).
:- include(explain/last_query).

sld_tree(Goal) :- show(tree, sld_tree/1, Goal, []).
sld_tree(Goal, Options) :- show(tree, sld_tree/2, Goal, Options).

why(Goal) :- show(proofs, why/1, Goal, []).
why(Goal, Options) :- show(proofs, why/2, Goal, Options).

why_not(Goal) :- show(failure, why_not/1, Goal, []).
why_not(Goal, Options) :- show(failure, why_not/2, Goal, Options).

why :- explain_last_query(Explanation), show(Explanation, []).

explanation(Kind, Goal, Options, Data) :-
    must_be(oneof([tree, proofs, failure]), Kind),
    request(explanation/4, Goal, Options, Query),
    (   picture(Options, Format, File)
    ->  Option =.. [Format, File], throw(error(domain_error(explain_option, Option), explanation/4))
    ;   explain(Kind, Query, Options, Explanation), explanation_data(Explanation, Options, Found)
    ),
    Data = Found.

show(Kind, Asker, Goal, Options) :-
    request(Asker, Goal, Options, Query),
    explain(Kind, Query, Options, Explanation),
    show(Explanation, Options).

explain(tree, Query, Options, Explanation) :- explain_tree(Query, Options, Explanation).
explain(proofs, Query, Options, Explanation) :- explain_proofs(Query, Options, Explanation, _).
explain(failure, Query, Options, Explanation) :- explain_failure(Query, Options, Explanation).

explains(Call, explanation, Goal) :- nonvar(Call), Call = explanation(_, Goal, _, _).
explains(Call, Name, Goal) :-
    compound(Call),
    Call =.. [Name, Goal|Options],
    memberchk(Name, [sld_tree, why, why_not]),
    ( Options == [] -> true ; Options = [_] ).

% request(+Asker, +Goal, +Options, -Query): Query is query(Body, Module, Names).
request(Asker, Qualified, Options, query(Body, M, Names)) :-
    strip_module(Qualified, M, Goal),
    ( callable(Goal), '$as_body'(Goal, Body) -> true ; '$type_error'(callable, Goal, Asker) ),
    check_options(Options, Asker),
    (   memberchk(variable_names(Given), Options) -> true
    ;   Asker = Name/_, typed_names(Name, Goal, Given)
    ),
    '$name_variables'(Goal, Given, Known, Own),
    exclude(acyclic_term, Known, Knots),
    append(Own, Knots, Names).
