% Running a goal of one module with its meta-calls made in another, which is called its context.

:- module(contexts, [(@)/2, '$run_transparent'/3]).

:- meta_predicate(@(0, +)).

@(Qualified, Context) :-
    must_be(atom, Context),
    strip_module(Qualified, Module, Goal),
    must_be(callable, Goal),
    '$body_in_context'(Module, Goal, Context, Body),
    call(Body).

% Runs the clauses of a dynamic predicate that module_transparent/1 has declared.
'$run_transparent'(Module, Head, Context) :-
    '$level'(Level),
    '$clause'(Module:Head, Written),
    '$body_in_context'(Module, Written, Context, Body),
    '$body'(Body, Context, Level).
