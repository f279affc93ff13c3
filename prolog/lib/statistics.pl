% Reporting what a goal, or the whole run, costs.

:- module(statistics, [time/1, statistics/0]).

:- meta_predicate(time(0)).

% Reports at each answer, and on failure or an exception, the cost since the report before.
time(Goal) :-
    meters(Start),
    State = since(Start),
    (   '$level'(Before),
        catch(Goal, Error, ( report(State), throw(Error) )),
        '$level'(After),
        report(State),
        ( Before == After -> ! ; restart_on_redo(State) )
    ;   report(State), fail
    ).

restart_on_redo(_).
restart_on_redo(State) :- meters(Now), nb_setarg(1, State, Now), fail.

meters(meters(Inferences, Cpu, Wall)) :-
    get_time(Wall),
    statistics(cputime, Cpu),
    statistics(inferences, Inferences).

report(since(meters(Inferences0, Cpu0, Wall0))) :-
    meters(meters(Inferences1, Cpu1, Wall1)),
    Inferences is max(0, Inferences1 - Inferences0 - 4),  % Less those of the measuring.
    Cpu is Cpu1 - Cpu0,
    Wall is Wall1 - Wall0,
    Lips is truncate(Inferences / max(Cpu, 1.0e-6)),
    flush_output(user_output),
    format(user_error, '% ~D inferences, ~3f CPU in ~3f seconds (~D Lips)~n',
           [Inferences, Cpu, Wall, Lips]).

statistics :-
    maplist(statistics, [inferences, cputime, stack, program_space, atoms, collections], Values),
    format(user_error,
           '% ~D inferences in ~3f CPU seconds~n% ~D bytes of stacks, ~D of program, ~D atoms, ~D collections~n',
           Values).
