% Running a goal of one module with its meta-calls made in another, which is called its context.

:- module(contexts, [(@)/2, '$run_transparent'/3]).

:- meta_predicate(@(0, +)).

@(Qualified, Context) :-
    must_be(atom, Context),
    strip_module(Qualified, Module, Goal),
    must_be(callable, Goal), must_be(acyclic, Goal),
    in_context(Goal, Module, Context, Body),
    call(Body).

% Runs the clauses of a predicate that module_transparent/1 has declared.
'$run_transparent'(Module, Head, Context) :-
    '$level'(Level),
    '$clause'(Module:Head, Written),
    in_context(Written, Module, Context, Body),
    '$body'(Body, Context, Level).

in_context(Goal, Module, Context, New) :-
    (   var(Goal) -> New = call(Context:Goal)
    ;   connective(Goal, A, B, New, NewA, NewB)
    ->  in_context(A, Module, Context, NewA), in_context(B, Module, Context, NewB)
    ;   Goal = (\+ Inner) -> New = (\+ Negated), in_context(Inner, Module, Context, Negated)
    ;   ( Goal == ! ; Goal = _:_ ) -> New = Goal
    ;   '$goal_in_context'(Module, Goal, Context, New)
    ).

connective((A, B), A, B, (C, D), C, D).
connective((A ; B), A, B, (C ; D), C, D).
connective('|'(A, B), A, B, (C ; D), C, D).
connective((A -> B), A, B, (C -> D), C, D).
connective((A *-> B), A, B, (C *-> D), C, D).
