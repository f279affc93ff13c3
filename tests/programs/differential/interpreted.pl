% The ways to run a goal under observation. Each must do just what the goal does.

observed(depth_limit, Goal) :- call_with_depth_limit(Goal, 1000000, _).
observed(tracer, Goal) :- visible(-all), trace, call(Goal), notrace.
observed(proofs, Goal) :- explanation(proofs, ( Goal, ! ), [depth(2)], _).
observed(failure, Goal) :- explanation(failure, Goal, [], _).
observed(profiler, Goal) :-
    current_output(Output),
    with_output_to(string(_), profile(( set_output(Output), Goal ))).
