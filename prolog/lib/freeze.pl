% Goals that wait for a variable to be bound. The attribute is a goal, or both(First, Second).

:- module(freeze, [freeze/2]).

:- meta_predicate(freeze(?, 0)).

freeze(Var, Goal) :- ( var(Var) -> suspend(Var, Goal) ; call(Goal) ).

suspend(Var, Goals) :-
    (   get_attr(Var, '$freeze', Earlier) -> put_attr(Var, '$freeze', both(Earlier, Goals))
    ;   put_attr(Var, '$freeze', Goals)
    ).

attr_unify_hook(Goals, Other) :- ( var(Other) -> suspend(Other, Goals) ; thaw(Goals) ).

thaw(both(First, Second)) :- !, thaw(First), thaw(Second).
thaw(Goal) :- call(Goal).

attribute_goals(Var) --> { get_attr(Var, '$freeze', Goals) }, residuals(Goals, Var).

residuals(both(First, Second), Var) --> !, residuals(First, Var), residuals(Second, Var).
residuals(user:Goal, Var) --> !, [freeze(Var, Goal)].
residuals(Goal, Var) --> [freeze(Var, Goal)].
