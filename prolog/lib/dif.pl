% Sound disequality. Compound terms wait in library(when). Variables and constants, the common
% case, have an attribute of their own: a list of pair(Retired, X, Y).

:- module(dif, [dif/2]).

dif(X, Y) :-
    (   ( compound(X) ; compound(Y) ) -> '$when':keep_apart(X, Y)
    ;   X \== Y, Pair = pair(_, X, Y), watch(X, Pair), watch(Y, Pair)
    ).

watch(Var, Pair) :-
    (   nonvar(Var) -> true
    ;   get_attr(Var, '$dif', Pairs) -> put_attr(Var, '$dif', [Pair|Pairs])
    ;   put_attr(Var, '$dif', [Pair])
    ).

% After a binding to a constant, each pair stays as it is on its other variable.
attr_unify_hook(Pairs, Other) :- ( atomic(Other) -> all_differ(Pairs) ; restate(Pairs) ).

all_differ([]).
all_differ([pair(_, X, Y)|Pairs]) :- X \== Y, all_differ(Pairs).

restate([]).
restate([pair(Retired, X, Y)|Pairs]) :-
    restate(Pairs),
    ( var(Retired) -> Retired = true, dif(X, Y) ; true ).

attribute_goals(Var) --> { get_attr(Var, '$dif', Pairs) }, residuals(Pairs).

residuals([]) --> [].
residuals([pair(Retired, X, Y)|Pairs]) -->
    residuals(Pairs),
    ( { var(Retired) } -> { Retired = true }, [dif(X, Y)] ; [] ).
