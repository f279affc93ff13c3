% A limit on the depth of a proof. Compiled code keeps no depth, so the goal is interpreted.

:- module(depth_limit, [call_with_depth_limit/3]).

:- meta_predicate(call_with_depth_limit(0, +, -)).

% The gauge is gauge(Limit, Deepest). Deepest survives backtracking, and restarts for each answer.
call_with_depth_limit(Goal, Limit, Result) :-
    must_be(integer, Limit),
    Gauge = gauge(Limit, _),
    nb_setarg(2, Gauge, 1),
    (   Limit > 0,
        '$level'(Before),
        solve(1, Gauge, Goal),
        '$level'(After),
        arg(2, Gauge, Deepest),
        ( Before == After -> ! ; true ; nb_setarg(2, Gauge, 1), fail ),
        Result = Deepest
    ;   arg(2, Gauge, Deepest), Deepest > Limit, Result = depth_limit_exceeded
    ).

solve(Depth, Gauge, Qualified) :-
    strip_module(Qualified, Module, Goal),
    must_be(callable, Goal),
    '$level'(Level),
    body(Goal, Module, at(Depth, Gauge, Level)).

% body(+Body, +Module, +At): At has the depth of the goals, and the level to which a cut returns.
body(Goal, M, _) :- var(Goal), !, call(M:Goal).
body(true, _, _) :- !.
body((A, B), M, At) :- !, body(A, M, At), body(B, M, At).
body((A ; B), M, At) :- !, either(A, B, M, At).
body('|'(A, B), M, At) :- !, either(A, B, M, At).
body((If -> Then), M, At) :- !, either((If -> Then), fail, M, At).
body((If *-> Then), M, At) :- !, either((If *-> Then), fail, M, At).
body(\+ Goal, M, At) :- !, \+ opaque(Goal, M, At).
body(!, _, at(_, _, Level)) :- !, '$cut_to'(Level).
body(M:Goal, _, At) :- atom(M), !, body(Goal, M, At).
body(call(Goal), M, At) :- !, opaque(Goal, M, At).
body(Goal, M, _) :- takes_no_level(Goal), !, call(M:Goal).
body(Goal, M, at(Depth, Gauge, _)) :-
    Gauge = gauge(Limit, Deepest),
    ( Depth > Deepest -> nb_setarg(2, Gauge, Depth) ; true ),
    Depth =< Limit,
    Below is Depth + 1,
    '$how_defined'(M:Goal, Home, Declaration),
    resolve(Home, Declaration, Goal, M, Below, Gauge).

% Of the library, only library(lists) has recursions that a search relies on the limit to end.
resolve(Home, Declaration, Goal, M, Depth, Gauge) :-
    (   Home \== []
    ->  with_closures(Declaration, qualified(M), Goal, Head),
        '$level'(Level),
        '$clause'(Home:Head, Body),
        body(Body, Home, at(Depth, Gauge, Level))
    ;   Declaration == [], '$home_module'(M:Goal, '$lists')
    ->  '$library_clauses'(M:Goal, Clauses),
        '$level'(Level),
        member(Clause, Clauses),
        ( Clause = (_ :- _) -> Clause = (Goal :- Body) ; Clause = Goal, Body = true ),
        body(Body, '$lists', at(Depth, Gauge, Level))
    ;   Goal =.. [call, Closure|Extra] -> extended(Depth, Gauge, M:Closure, Extra)
    ;   ( Goal = catch(_, _, _) -> Meta = catch(0, ?, 0) ; Meta = Declaration ),
        with_closures(Meta, limited(M, Depth, Gauge), Goal, Limited),
        call(M:Limited)
    ).

either(A, Else, M, At) :-
    (   nonvar(A), A = (If -> Then)
    ->  ( opaque(If, M, At) -> body(Then, M, At) ; body(Else, M, At) )
    ;   nonvar(A), A = (If *-> Then)
    ->  ( opaque(If, M, At) *-> body(Then, M, At) ; body(Else, M, At) )
    ;   ( body(A, M, At) ; body(Else, M, At) )
    ).

opaque(Goal, M, at(Depth, Gauge, _)) :- solve(Depth, Gauge, M:Goal).

takes_no_level(fail).
takes_no_level(false).
takes_no_level(_ = _).
takes_no_level(_ == _).
takes_no_level(_ \== _).
takes_no_level(var(_)).
takes_no_level(nonvar(_)).

% Maps the arguments of a meta-predicate, by call(Map, Specifier, Argument, New).
with_closures(Declaration, Map, Goal, Mapped) :-
    (   Declaration == [] -> Mapped = Goal
    ;   Declaration =.. [_|Specifiers],
        Goal =.. [Name|Arguments],
        maplist(Map, Specifiers, Arguments, New),
        Mapped =.. [Name|New]
    ).

qualified(M, Specifier, Argument, New) :-
    (   ( integer(Specifier) ; memberchk(Specifier, [:, ^, //]) )
    ->  strip_module(M:Argument, Module, Plain), New = Module:Plain
    ;   New = Argument
    ).

limited(M, Depth, Gauge, Specifier, Argument, New) :-
    (   Specifier == (^), nonvar(Argument), Argument = Variables^Goal
    ->  New = Variables^Inner, limited(M, Depth, Gauge, ^, Goal, Inner)
    ;   ( Specifier == (^) ; integer(Specifier), Specifier =< 4 )
    ->  New = '$depth_limit':closure(Depth, Gauge, M:Argument)
    ;   Specifier == (//), nonvar(Argument)
    ->  New = '$depth_limit':grammar(Depth, Gauge, M:Argument)
    ;   New = Argument
    ).

closure(Depth, Gauge, Goal) :- solve(Depth, Gauge, Goal).
closure(Depth, Gauge, Goal, A) :- extended(Depth, Gauge, Goal, [A]).
closure(Depth, Gauge, Goal, A, B) :- extended(Depth, Gauge, Goal, [A, B]).
closure(Depth, Gauge, Goal, A, B, C) :- extended(Depth, Gauge, Goal, [A, B, C]).
closure(Depth, Gauge, Goal, A, B, C, D) :- extended(Depth, Gauge, Goal, [A, B, C, D]).

extended(Depth, Gauge, Closure, Extra) :-
    strip_module(Closure, M, Plain),
    must_be(callable, Plain),
    extend_goal(Plain, Extra, Goal),
    solve(Depth, Gauge, M:Goal).

grammar(Depth, Gauge, M:Body, List, Rest) :-
    '$grammar_body'(Body, Start, End, Goal),
    Start = List,
    End = Rest,
    solve(Depth, Gauge, M:Goal).
