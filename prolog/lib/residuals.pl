% The goals that stand for a term's attributed variables.

:- module(residuals, [copy_term/3, frozen/2]).

% The hooks may bind variables as they go, so they run inside findall/3.
copy_term(Term, Copy, Goals) :-
    term_attvars(Term, Vars),
    (   Vars == [] -> copy_term(Term, Copy), Goals = []
    ;   findall(Plain, ( goals(Vars, Found, []), copy_term_nat(Term-Found, Plain) ), [Copy-Goals])
    ).

frozen(Term, Goal) :-
    term_attvars(Term, Attributed),
    maplist('$get_attrs', Attributed, Attributes),
    term_variables(Attributed-Attributes, Vars),
    copy_term(Vars, Copies, Goals),
    maplist(restore, Copies, Vars),
    conjunction(Goals, Goal).

% A variable that a hook has bound was private to its attribute.
restore(Copy, Var) :- ( var(Copy) -> Copy = Var ; true ).

conjunction([], true).
conjunction([Goal|Goals], All) :-
    ( Goals == [] -> All = Goal ; All = (Goal, Rest), conjunction(Goals, Rest) ).

goals([]) --> [].
goals([Var|Vars]) -->
    ( { '$get_attrs'(Var, Attributes) } -> attributes(Attributes, Var) ; [] ),
    goals(Vars).

attributes([], _) --> [].
attributes(att(Module, Value, More), Var) -->
    (   { predicate_property(Module:attribute_goals(_, _, _), defined) },
        call(Module:attribute_goals(Var))
    ->  []
    ;   [put_attr(Var, Module, Value)]
    ),
    attributes(More, Var).
