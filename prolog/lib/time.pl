% Limits on the time and the inferences of a goal.
%
% A limit that is passed throws its ball, and is lifted along with the limits inside it.

:- module(time, [call_with_time_limit/2, call_with_inference_limit/3]).

:- meta_predicate(call_with_time_limit(+, 0)).
:- meta_predicate(call_with_inference_limit(0, +, -)).

call_with_time_limit(Seconds, Goal) :-
    '$limit_count'(Outer),
    (   catch(timed(Seconds, Goal), Ball, true)
    ->  '$lift_limits'(Outer),
        ( var(Ball) -> true ; throw(Ball) )
    ;   '$lift_limits'(Outer), fail
    ).

timed(Seconds, Goal) :- '$limit_time'(Seconds), call(Goal), !.

% The second catch is for a limit that is passed while the first one recovers.
call_with_inference_limit(Goal, Limit, Result) :-
    '$limit_count'(Outer),
    catch(catch(counted(Goal, Limit, Outer, Exit), Ball, true), Ball, true),
    '$limit_count'(Left),
    '$lift_limits'(Outer),
    (   var(Ball) -> Result = Exit
    ;   Ball == inference_limit_exceeded, Left == Outer -> Result = Ball
    ;   throw(Ball)
    ).

% The limit holds only while the goal runs, and starts afresh for each answer.
counted(Goal, Limit, Outer, Exit) :-
    ( '$limit_inferences'(Limit) ; '$lift_limits'(Outer), fail ),
    '$level'(Before),
    call(Goal),
    '$level'(After),
    '$lift_limits'(Outer),
    (   Before == After -> !, Exit = !
    ;   Exit = true
    ;   '$limit_inferences'(Limit), fail
    ).
