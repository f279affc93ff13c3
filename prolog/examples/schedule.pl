% Finds the shortest schedule on which three workers can fit out a room.
%
%     herbrand prolog/examples/schedule.pl -g main

:- use_module(library(clpfd)).

% job(?Name, ?Days, ?Workers, ?EarlierJobs)
job(strip,    2, 3, []).
job(wiring,   3, 1, [strip]).
job(plumbing, 4, 2, [strip]).
job(windows,  2, 2, [strip]).
job(plaster,  3, 2, [wiring, plumbing]).
job(floor,    2, 1, [plumbing]).
job(paint,    2, 1, [plaster, windows]).

% schedule(-Tasks, -Finish): gives the schedules, the shortest first.
schedule(Tasks, Finish) :-
    findall(task(_, Days, _, Workers, Name), job(Name, Days, Workers, _), Tasks),
    Finish in 0..30,
    maplist(timed(Tasks, Finish), Tasks, Starts),
    cumulative(Tasks, [limit(3)]),
    labeling([min(Finish)], [Finish|Starts]).

timed(Tasks, Finish, task(Start, _, End, _, Name), Start) :-
    Start #>= 0,
    End #=< Finish,
    job(Name, _, _, Earlier),
    maplist(ends_by(Tasks, Start), Earlier).

ends_by(Tasks, Time, Name) :- memberchk(task(_, _, End, _, Name), Tasks), End #=< Time.

main :-
    once(schedule(Tasks, Finish)),
    forall(member(task(Start, Days, _, _, Name), Tasks),
           format('~w~t~10|~*c~*c~n', [Name, Start, 0'., Days, 0'#])),
    format('~d days~n', [Finish]).
