% The earliest end of N jobs that each visit three machines: serialized/2 and min/1. Size: 5.
:- use_module(library(clpfd)).

run(N) :-
    numlist(1, N, Numbers), Horizon is 8 * N + 8, End in 0..Horizon,
    maplist(job(End), Numbers, Jobs), append(Jobs, Steps),
    maplist(machine(Steps), [0, 1, 2]), maplist(arg(2), Steps, Starts),
    once(labeling([min(End)], [End|Starts])), write(End), nl.

job(End, Number, Steps) :- foldl(step(Number), [0, 1, 2], Steps, 0, Done), Done #=< End.

step(Number, Turn, step(Machine, Start, Duration), Ready, Start + Duration) :-
    Machine is (Number + Turn) mod 3, Duration is (Number * 2 + Turn * 3) mod 8 + 1, Start #>= Ready.

machine(Steps, Machine) :-
    include(on(Machine), Steps, Own),
    maplist(arg(2), Own, Starts), maplist(arg(3), Own, Durations), serialized(Starts, Durations).

on(Machine, step(Machine, _, _)).
