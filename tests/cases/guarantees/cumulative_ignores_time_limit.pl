% Prints: in_time
% One run of cumulative/2 looks at every pair of tasks, and the time limit ends it.
:- use_module(library(clpfd)).
:- use_module(library(time)).

task(task(Start, 1, _, 1, _)) :- Start in 0..1000000.

main :-
    length(Tasks, 20000), maplist(task, Tasks),
    catch(call_with_time_limit(0.5, cumulative(Tasks)), time_limit_exceeded, true),
    write(in_time), nl.
