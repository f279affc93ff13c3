% Counts the rosters of three nurses for N days: automaton/3, global_cardinality/2 and
% lex_chain/1. The shifts are 0 for rest, 1 for day and 2 for night. Size: 9.
:- use_module(library(clpfd)).

run(N) :- aggregate_all(count, roster(N), Count), write(Count), nl.

roster(N) :-
    length(Nurses, 3), maplist(nurse(N), Nurses), lex_chain(Nurses),
    transpose(Nurses, Days), maplist(day, Days), append(Days, Shifts), label(Shifts).

% No day shift follows a night, and nobody works more than three days running.
nurse(N, Shifts) :-
    length(Shifts, N),
    findall(arc(Run-Last, Shift, Next-Shift), move(Run, Last, Shift, Next), Arcs),
    findall(sink(Node), member(arc(_, _, Node), Arcs), Sinks),
    automaton(Shifts, [source(0-0)|Sinks], Arcs).

move(Run, Last, Shift, Next) :-
    between(0, 3, Run), between(0, 2, Last), between(0, 2, Shift), Last-Shift \== 2-1,
    ( Shift == 0 -> Next = 0 ; Run < 3, Next is Run + 1 ).

day(Shifts) :- global_cardinality(Shifts, [0-1, 1-1, 2-1]).
