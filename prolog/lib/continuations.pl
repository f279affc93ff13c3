% Delimited continuations. src/libraries/continuations/ describes the terms that stand for them.

:- module(continuations, [reset/3, shift/1, shift_for_copy/1, call_continuation/1]).

:- meta_predicate(reset(0, ?, -)).

reset(Goal, Ball, Continuation) :- enclose(Goal, '$prompt'(Ball, Continuation)).

% While the goal runs, the prompt is all that this frame holds. That is how shift/1 finds it.
enclose(Goal, Prompt) :- call(Goal), finish(Prompt).

finish('$prompt'(_, 0)).

% Each of these three built-ins must be all that its clause does.
shift(Ball) :- '$shift'(Ball).

shift_for_copy(Ball) :- '$shift_for_copy'(Ball).

resume(Segment, Level) :- '$resume_segment'(Segment, Level).

call_continuation(Segments) :-
    (   var(Segments) -> throw(error(instantiation_error, call_continuation/1))
    ;   Segments = [First|Rest], First == '$cuts' -> '$level'(Level), resume_each(Rest, Level)
    ;   resume_each(Segments, none)
    ).

% A later shift/1 captures the segments that are left as one frame, however many they are.
resume_each(Segments, Level) :-
    (   Segments == [] -> true
    ;   nonvar(Segments), Segments = [Segment|Rest]
    ->  (   Rest == [] -> resume(Segment, Level)
        ;   Level == none -> resume_before(Segment, '$rest'(Rest))
        ;   resume(Segment, Level), resume_each(Rest, Level)
        )
    ;   '$type_error'(continuation, Segments, call_continuation/1)
    ).

% While the segment runs, the rest is all that this frame holds, and shift/1 takes it as it is.
resume_before(Segment, Rest) :- resume(Segment, none), resume_rest(Rest).

resume_rest('$rest'(Segments)) :- resume_each(Segments, none).
