% A limit on the depth of a proof. Compiled code keeps no depth, so the goal is interpreted.

:- module(depth_limit, [call_with_depth_limit/3]).

:- meta_predicate(call_with_depth_limit(0, +, -)).

% The gauge is gauge(Limit, Deepest). Deepest survives backtracking, and restarts for each answer.
call_with_depth_limit(Qualified, Limit, Result) :-
    must_be(integer, Limit),
    strip_module(Qualified, M, Goal),
    Gauge = gauge(Limit, _),
    nb_setarg(2, Gauge, 1),
    (   Limit > 0,
        must_be(callable, Goal),
        '$level'(Before),
        '$interpreter':solve(Goal, M, '$depth_limit':at_depth(1, Gauge), none, _),
        '$level'(After),
        arg(2, Gauge, Deepest),
        ( Before == After -> ! ; true ; nb_setarg(2, Gauge, 1), fail ),
        Result = Deepest
    ;   arg(2, Gauge, Deepest), Deepest > Limit, Result = depth_limit_exceeded
    ).

% The observer of the goals at one depth.
at_depth(Depth, Gauge, Event, S, S) :-
    (   Event = goal(Kind, Site), arg(1, Site, Goal), \+ takes_no_level(Kind, Goal)
    ->  Gauge = gauge(Limit, Deepest),
        ( Depth > Deepest -> nb_setarg(2, Gauge, Depth) ; true ),
        Depth =< Limit,
        Below is Depth + 1,
        descend(Kind, Site, '$depth_limit':at_depth(Below, Gauge))
    ;   '$interpreter':pass(Event, '$depth_limit':at_depth(Depth, Gauge), S, _)
    ).

% Of the library, only library(lists) has recursions that a search relies on the limit to end.
descend(Kind, Site, Observer) :-
    (   Kind = step(library), Site = site(Goal, M, _), '$home_module'(M:Goal, '$lists')
    ->  '$interpreter':resolve(Goal, '$lists', Observer, _, none, _)
    ;   ( Kind = meta(_, Declaration) ; Kind = deferred(_, Declaration) )
    ->  '$interpreter':run_meta(Declaration, Site, Observer, Observer, none, _)
    ;   '$interpreter':run(Kind, Site, Observer, none, _)
    ).

takes_no_level(if(_, _, _, _), _).
takes_no_level(not(_), \+ _).
takes_no_level(call(_, _), call(_)).
takes_no_level(step(built_in), Goal) :- is_inlined(Goal).

is_inlined(fail).
is_inlined(false).
is_inlined(_ = _).
is_inlined(_ == _).
is_inlined(_ \== _).
is_inlined(var(_)).
is_inlined(nonvar(_)).
