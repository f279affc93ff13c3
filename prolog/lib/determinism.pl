% Checking that a goal succeeds and leaves no choice point.

:- module(determinism, [det/1, ($)/0, ($)/1, ($)/2, '$checked_call'/3]).

:- meta_predicate(det(:)).
:- meta_predicate($(0)).
:- meta_predicate($(0, +)).
:- meta_predicate('$checked_call'(+, 0, +)).

det(Qualified) :-
    strip_module(Qualified, Module, Spec),
    (   is_list(Spec) -> forall(member(One, Spec), det(Module:One))
    ;   nonvar(Spec), Spec = (First, Rest) -> det(Module:First), det(Module:Rest)
    ;   '$declare_det'(Module:Spec, Key), nb_setval(Key, false)
    ).

% Loading turns `$, Goals` into `!, $(Goals, Name/Arity)`.
($) :- throw(error(permission_error(call, determinism_guard, $), _)).

$(Goal, Indicator) :- checked(Goal, Indicator, guard).

$(Goal) :- strip_module(Goal, _, Plain), checked(Goal, Plain, goal).

% The global variable Key tells the predicate's stub that a call is being checked. The calls inside
% that one are not, so a recursion keeps its last calls.
'$checked_call'(Key, Goal, Indicator) :-
    b_setval(Key, true),
    checked(Goal, Indicator, property),
    b_setval(Key, false).

checked(Goal, Culprit, Cause) :-
    (   exits(Goal, Before, After) -> ( Before == After -> true ; broken(Culprit, nondet, Cause) )
    ;   broken(Culprit, fail, Cause)
    ).

exits(Goal, Before, After) :- '$level'(Before), call(Goal), '$level'(After).

broken(Culprit, Outcome, Cause) :- throw(error(determinism_error(Culprit, det, Outcome, Cause), _)).
