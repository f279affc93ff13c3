% Running a goal of a test so that it can neither end the process, nor outlast its time, nor leave
% the next test without memory.
%
% A guard is a limit that throws past every catch/3 of the goal: '$timed_out' when the time is up,
% and '$halted'(Status) in place of halt/1. No program can spell either ball.

% guarded(+Limits, :Goal, -Ending): calls Goal once. Ending is `success`, `failure` or thrown(Ball).
% The second catch is for a guard that is passed while the first one recovers.
guarded(Limits, Goal, Ending) :-
    '$limit_count'(Outer),
    (   time_allowed(Limits, Seconds)
    ->  catch(catch(under_guard(Seconds, Goal, Outer, Plain), Ball, '$lift_limits'(Outer)),
              Late,
              '$lift_limits'(Outer))
    ;   Ball = '$timed_out'
    ),
    (   nonvar(Late) -> Ending = thrown(Late)
    ;   nonvar(Ball) -> Ending = thrown(Ball)
    ;   Ending = Plain
    ).

under_guard(Seconds, Goal, Outer, Ending) :-
    '$level'(Catch),
    '$guard'(Catch, Seconds),
    ( call(Goal) -> Ending = success ; Ending = failure ),
    '$lift_limits'(Outer).

% 0 means no limit. This fails once the time of the whole run is up.
time_allowed(Limits, Seconds) :-
    ( time_limit(Limits, Own) -> true ; Own = 0 ),
    (   time_left(Limits, Left)
    ->  Left > 0, ( Own =:= 0 -> Seconds = Left ; Seconds is min(Own, Left) )
    ;   Seconds = Own
    ).

time_limit(Limits, Seconds) :- memberchk(timeout(Seconds), Limits), Seconds > 0.

time_left(Limits, Left) :- memberchk('$deadline'(Deadline), Limits), get_time(Now), Left is Deadline - Now.

% interruption(+Ball, +Limits, -Summary, -Got): the words for the ball of a guard.
interruption('$halted'(Status), _, 'called halt', Got) :-
    format(atom(Got), 'an attempt to end the process with status ~d', [Status]).
interruption('$timed_out', Limits, 'ran out of time', Got) :-
    (   time_limit(Limits, Seconds), \+ ( time_left(Limits, Left), Left =< 0 )
    ->  ( Seconds =:= 1 -> Unit = second ; Unit = seconds ),
        format(atom(Got), 'no result in ~w ~a', [Seconds, Unit])
    ;   Got = 'no result within the time limit of the whole run'
    ).

% The same as guarded/3, but what a runaway goal has stored is dropped.
contained(Limits, Goal, Ending) :-
    '$globals'(Globals),
    findall(Stream, stream_property(Stream, mode(_)), Streams),
    '$mark_database',
    guarded(Limits, Goal, Ending),
    (   ( Ending = thrown(Ball), is_runaway(Ball) ; '$is_nearly_full' )
    ->  '$roll_back_database',
        '$globals'(Now),
        forall(( member(Name, Now), \+ memberchk(Name, Globals) ), nb_delete(Name)),
        forall(( stream_property(New, mode(_)), \+ memberchk(New, Streams) ), close(New, [force(true)])),
        abolish_all_tables
    ;   true
    ).

is_runaway('$timed_out').
is_runaway(error(Formal, _)) :- subsumes_term(resource_error(_), Formal).
