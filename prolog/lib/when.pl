% Goals that wait for a condition on their variables.
%
% The attribute of a watched variable is a list of waiting(Retired, Action, Task). Binding Retired
% retires the entry on every variable. A task is task(Over, Residual), where Residual stands for
% the whole goal in answers until Over is bound.

:- module(when, [when/2]).

:- meta_predicate(when(?, 0)).

when(Condition, Goal) :-
    ( acyclic_condition(Condition, []) -> true ; domain_error(when_condition, Condition) ),
    await(Condition, goal(Goal), task(_, when(Condition, Goal))).

acyclic_condition(Condition, Above) :-
    (   var(Condition) -> instantiation_error(Condition)
    ;   ( Condition = (A, B) ; Condition = (A ; B) )
    ->  \+ ( member(Ancestor, Above), Ancestor == Condition ),
        acyclic_condition(A, [Condition|Above]),
        acyclic_condition(B, [Condition|Above])
    ;   memberchk(Condition, [nonvar(_), ground(_), ?=(_, _)])
    ).

% For dif/2: fails once X and Y are identical.
keep_apart(X, Y) :- await(?=(X, Y), differ(X, Y), task(_, dif(X, Y))).

% await(+Condition, +Then, +Task): performs the action Then once Condition holds.
await(nonvar(X), Then, Task) :-
    ( var(X) -> watch(X, waiting(_, await(nonvar(X), Then), Task)) ; perform(Then, Task) ).
await(ground(Term), Then, Task) :- await_ground([Term], Then, Task).
await(?=(X, Y), Then, Task) :-
    (   unifier(X, Y, Equations), Equations \== []
    ->  await_equations(Equations, Then, Task)
    ;   perform(Then, Task)
    ).
await((A, B), Then, Task) :- await(A, await(B, Then), Task).
await((A ; B), Then, Task) :-
    await(A, first(Met, Then), Task),
    ( var(Met) -> await(B, first(Met, Then), Task) ; true ).

perform(goal(Goal), task(over, _)) :- call(Goal).
perform(differ(X, Y), task(over, _)) :- X \== Y.
perform(await(Condition, Then), Task) :- await(Condition, Then, Task).
perform(await_ground(Terms, Then), Task) :- await_ground(Terms, Then, Task).
perform(first(Met, Then), Task) :- ( var(Met) -> Met = true, perform(Then, Task) ; true ).
perform(equation(X, Y, Link, System), Task) :- revise(X, Y, Link, System, Task).

await_ground([], Then, Task) :- perform(Then, Task).
await_ground([Term|Terms], Then, Task) :-
    (   var(Term) -> watch(Term, waiting(_, await_ground([Term|Terms], Then), Task))
    ;   term_variables(Term, Vars, Terms), await_ground(Vars, Then, Task)
    ).

% Terms that only a cycle would make equal are different, whatever the flag does about it.
unifier(X, Y, Equations) :- catch(unifiable(X, Y, Equations), error(occurs_check(_, _), _), fail).

% Two terms are decided when the equations of their unifier are all solved, or have no solution.
% A few equations are solved anew at each binding. Many are revised one by one, as a
% system(Retired, Ends, Restart, Then): each is a link in a chain between the two variables of Ends,
% and joins its own two when it is solved.
await_equations(Equations, Then, Task) :-
    sides(Equations, Vars, Values),
    Restart = await(?=(Vars, Values), Then),
    (   Equations = [_, _, _, _, _, _, _, _, _|_]
    ->  watch_each(Equations, Ends, system(Retired, Ends, Restart, Then), Task)
    ;   watch_sides(Equations, waiting(Retired, Restart, Task))
    ),
    (   minds_cycles(Then)
    ->  include(compound, Values, Compounds),
        term_variables(Compounds, Inner),
        watch_all(Inner, waiting(Retired, Restart, Task))
    ;   true
    ).

% Under the occurs check, any variable of a value can leave the equations with no solution. That
% only frees a disequality, which therefore need not notice at once.
minds_cycles(Then) :- Then \= differ(_, _), \+ current_prolog_flag(occurs_check, false).

sides([], [], []).
sides([Var = Value|Equations], [Var|Vars], [Value|Values]) :- sides(Equations, Vars, Values).

watch_each([], End-End, _, _).
watch_each([Var = Value|Equations], From-To, System, Task) :-
    watch_sides([Var = Value], waiting(_, equation(Var, Value, From-Next, System), Task)),
    watch_each(Equations, Next-To, System, Task).

% One side of the equation X = Y has been bound. The equations that it leaves take its place, unless
% they may bear on the others.
revise(X, Y, Link, System, Task) :-
    System = system(Retired, First-Last, Restart, Then),
    (   unifier(X, Y, Equations),
        ( Equations == [] ; \+ minds_cycles(Then) ; ground(X) ; ground(Y) ),
        \+ ( member(Var = Value, Equations), ( in_system(Var, Retired) ; in_system(Value, Retired) ) )
    ->  watch_each(Equations, Link, System, Task),
        ( First == Last -> Retired = true, perform(Then, Task) ; true )
    ;   Retired = true,
        perform(Restart, Task)
    ).

in_system(Var, System) :-
    get_attr(Var, '$when', Entries),
    member(waiting(Retired, equation(_, _, _, system(Other, _, _, _)), _), Entries),
    var(Retired),
    Other == System.

watch_sides([], _).
watch_sides([Var = Value|Equations], Entry) :-
    watch(Var, Entry),
    ( var(Value) -> watch(Value, Entry) ; true ),
    watch_sides(Equations, Entry).

watch_all([], _).
watch_all([Var|Vars], Entry) :- watch(Var, Entry), watch_all(Vars, Entry).

watch(Var, Entry) :-
    ( get_attr(Var, '$when', Entries0) -> drop_spent(Entries0, Entries) ; Entries = [] ),
    put_attr(Var, '$when', [Entry|Entries]).

drop_spent([Entry|Entries], Live) :- \+ is_live(Entry), !, drop_spent(Entries, Live).
drop_spent(Live, Live).

is_live(waiting(Retired, Action, task(Over, _))) :-
    var(Retired),
    var(Over),
    ( Action = equation(_, _, _, system(Replaced, _, _, _)) -> var(Replaced) ; true ).

attr_unify_hook(Entries, _) :- reverse(Entries, OldestFirst), wake(OldestFirst).

wake([]).
wake([Entry|Entries]) :-
    ( is_live(Entry) -> Entry = waiting(true, Action, Task), perform(Action, Task) ; true ),
    wake(Entries).

attribute_goals(Var) --> { get_attr(Var, '$when', Entries) }, residuals(Entries).

% Ending a task as it is shown keeps its other variables from showing it again.
residuals([]) --> [].
residuals([Entry|Entries]) -->
    residuals(Entries),
    (   { is_live(Entry) }
    ->  { Entry = waiting(_, _, task(over, Residual)) },
        ( { Residual = dif(X, Y), \+ unifier(X, Y, _) } -> [] ; [Residual] )
    ;   []
    ).
