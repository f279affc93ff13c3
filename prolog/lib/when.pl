% Goals that wait for a condition on their variables.

:- module(when, [when/2]).

:- meta_predicate(when(?, 0)).

when(Condition, Goal) :-
    ( acyclic_condition(Condition, []) -> true ; domain_error(when_condition, Condition) ),
    await(Condition, Goal, when(Condition, Goal)).

acyclic_condition(Condition, Above) :-
    (   var(Condition) -> instantiation_error(Condition)
    ;   ( Condition = (A, B) ; Condition = (A ; B) )
    ->  \+ ( member(Ancestor, Above), Ancestor == Condition ),
        acyclic_condition(A, [Condition|Above]),
        acyclic_condition(B, [Condition|Above])
    ;   memberchk(Condition, [nonvar(_), ground(_), ?=(_, _)])
    ).

% await(+Condition, +Goal, +Residual): runs Goal once Condition holds. Until then Residual stands
% for it in answers. The attribute of a watched variable is a list of
% waiting(Woken, Condition, Goal, Residual), where binding Woken retires the entry everywhere.
await(Condition, Goal, Residual) :-
    (   blocked(Condition, Rest, Watched, [])
    ->  watch_all(Watched, waiting(_, Rest, Goal, Residual))
    ;   call(Goal)
    ).

% blocked(+Condition, -Rest)//: Condition does not hold, and cannot until one of the listed
% variables is bound. Rest is the part of it that remains to be met.
blocked(nonvar(X), nonvar(X)) --> { var(X) }, [X].
blocked(ground(Term), Rest) --> blocked(all_ground([Term]), Rest).
blocked(all_ground([Term|Terms]), Rest) -->
    (   { var(Term) }
    ->  [Term], { Rest = all_ground([Term|Terms]) }
    ;   { term_variables(Term, Vars), append(Vars, Terms, Pending) },
        blocked(all_ground(Pending), Rest)
    ).
blocked(?=(X, Y), ?=(X, Y)) -->
    % Terms that only a cycle would make equal are different, whatever the flag does about it.
    { catch(unifiable(X, Y, Equations), error(occurs_check(_, _), _), fail), Equations \== [] },
    sides(Equations, 32).
blocked((A, B), Rest) --> ( blocked(A, RestA) -> { Rest = (RestA, B) } ; blocked(B, Rest) ).
blocked((A ; B), (RestA ; RestB)) --> blocked(A, RestA), blocked(B, RestB).

% Two terms become identical only when every equation is solved, so a few are enough to watch.
sides([Var = Value|Equations], Limit) -->
    { Limit > 0 },
    !,
    [Var],
    ( { var(Value) } -> [Value] ; [] ),
    { Left is Limit - 1 },
    sides(Equations, Left).
sides(_, _) --> [].

watch_all([], _).
watch_all([Var|Vars], Entry) :-
    (   get_attr(Var, when, Entries0) -> drop_retired(Entries0, Entries)
    ;   Entries = []
    ),
    put_attr(Var, when, [Entry|Entries]),
    watch_all(Vars, Entry).

drop_retired([waiting(Woken, _, _, _)|Entries], Live) :-
    nonvar(Woken), !, drop_retired(Entries, Live).
drop_retired(Live, Live).

attr_unify_hook(Entries, _) :- reverse(Entries, OldestFirst), wake(OldestFirst).

wake([]).
wake([waiting(Woken, Condition, Goal, Residual)|Entries]) :-
    ( var(Woken) -> Woken = true, await(Condition, Goal, Residual) ; true ),
    wake(Entries).

attribute_goals(Var) --> { get_attr(Var, when, Entries) }, residuals(Entries).

% Retiring an entry as it is shown keeps its other variables from showing it again.
residuals([]) --> [].
residuals([waiting(Woken, _, _, Residual)|Entries]) -->
    residuals(Entries),
    ( { var(Woken) } -> { Woken = true }, [Residual] ; [] ).
