% The earliest end of N tasks that share four workers: cumulative/2 and min/1. Size: 11.
:- use_module(library(clpfd)).

run(N) :-
    numlist(1, N, Numbers), Horizon is 3 * N, maplist(task(Horizon), Numbers, Starts, Tasks),
    cumulative(Tasks, [limit(4)]), foldl(later, Tasks, 0, End),
    once(labeling([min(End)], Starts)), Time #= End, write(Time), nl.

task(Horizon, Number, Start, task(Start, Duration, _, Workers, Number)) :-
    Duration is Number * 3 mod 4 + 1, Workers is Number mod 3 + 1, Start in 0..Horizon.

later(task(_, _, End, _, _), Latest, max(Latest, End)).
