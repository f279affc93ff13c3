% What the interpreter makes of a predicate of the system that takes goals.

% goal_kind(+Goal, +Module, -Kind): a kind of goal, or a control construct as '$control'/2 gives it.
goal_kind(Goal, M, Kind) :-
    '$goal_kind'(Goal, M, Found),
    (   Found = system(Callee, Home, Declaration) -> system_kind(Goal, M, Callee, Home, Declaration, Own)
    ;   Found = program(Home, Head), '$constraint_hook'(Home, Head) -> Own = step(constraint)
    ;   Own = Found
    ),
    Kind = Own.

% A malformed goal is a step, so the engine raises its error.
system_kind(Goal, M, Callee, Home, Declaration, Kind) :-
    (   opened(Goal, M, Opened) -> Kind = Opened
    ;   is_lambda_library(Home), Declaration =.. [Name|Specifiers], memberchk(:, Specifiers)
    ->  maplist(colon_as_closure, Specifiers, Closures), Lambda =.. [Name|Closures], Kind = lambda(Lambda)
    ;   \+ takes_goals(Declaration) -> Kind = step(Callee)
    ;   inspects_its_goal(Goal) -> Kind = step(Callee)
    ;   defers_its_goal(Goal) -> Kind = deferred(Callee, Declaration)
    ;   Kind = meta(Callee, Declaration)
    ).

% The predicates that are control constructs in all but name.
opened(\+ Goal, _, not(Body)) :- !, as_body(Goal, Body).
opened(not(Goal), _, not(Body)) :- !, as_body(Goal, Body).
opened(once(Goal), M, call(M, (Body -> true))) :- !, as_body(Goal, Body).
opened(ignore(Goal), M, call(M, (Body -> true ; true))) :- !, as_body(Goal, Body).
opened(catch(Goal, Catcher, Recovery), _, catch(Body, Catcher, Recovery)) :- !, as_body(Goal, Body).
opened(Call, M0, call(M, Body)) :-
    Call =.. [call, Closure|Extra],
    extended(M0:Closure, Extra, M, Goal),
    as_body(Goal, Body).

extended(Qualified, Extra, M, Goal) :-
    strip_module(Qualified, M, Closure),
    callable(Closure),
    (   Extra == [] -> Goal = Closure
    ;   Closure \= _:_, Closure =.. Parts, append(Parts, Extra, All), Goal =.. All
    ).

% Fails for a term that call/1 refuses.
as_body(Term, Body) :- extended(Term, [], _, Goal), Goal \= _:_, '$as_body'(Term, Body).

takes_goals(Declaration) :-
    Declaration =.. [_|Specifiers],
    member(Specifier, Specifiers),
    ( integer(Specifier) ; Specifier == (^) ; Specifier == (//) ),
    !.

% These declare a closure with `:`, since the number of its extra arguments varies.
is_lambda_library('$yall').
is_lambda_library('$lambda').
is_lambda_library('$apply').

colon_as_closure(Specifier, New) :- ( Specifier == (:) -> New = 0 ; New = Specifier ).

% The interpreter passes a meta-predicate wrapped goals, which these would show or refuse.
inspects_its_goal(Goal) :-
    functor(Goal, Name, _),
    memberchk(Name, [ tnot, not_exists, tabled_call, delays_residual_program, (@),
                      assertion, initialization, thread_initialization, at_halt, at_initialization,
                      listen, sld_tree, why, why_not, explanation, notrace, profile
                    ]).

defers_its_goal(freeze(_, _)).
defers_its_goal(when(_, _)).
defers_its_goal(reset(_, _, _)).
defers_its_goal(time(_)).
defers_its_goal(call_with_inference_limit(_, _, _)).
defers_its_goal(call_with_depth_limit(_, _, _)).
