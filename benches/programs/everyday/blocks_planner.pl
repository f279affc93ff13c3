% Size: 40
% Plans in the blocks world N times, breadth first, with states as ordered sets.
:- use_module(library(ordsets)).
:- use_module(library(assoc)).

action(State, move(Block, To), [clear(To), on(Block, From)], [clear(From), on(Block, To)]) :-
    member(clear(Block), State), memberchk(on(Block, From), State),
    member(clear(To), State), To \== Block.

result(State, Action, Next) :-
    action(State, Action, Deleted, Added),
    list_to_ord_set(Deleted, Delete), list_to_ord_set(Added, Add),
    ord_subtract(State, Delete, Kept), ord_union(Kept, Add, Next).

plan(Nodes, _, Goals, Plan) :- member(State-Reversed, Nodes), ord_subset(Goals, State), !, reverse(Reversed, Plan).
plan(Nodes, Seen0, Goals, Plan) :-
    findall(Next-[Action|Done], ( member(State-Done, Nodes), result(State, Action, Next) ), Successors),
    foldl(unseen, Successors, Seen0-[], Seen-New),
    New \== [],
    plan(New, Seen, Goals, Plan).

unseen(State-_, Seen-New, Seen-New) :- get_assoc(State, Seen, _), !.
unseen(State-Done, Seen0-New, Seen-[State-Done|New]) :- put_assoc(State, Seen0, true, Seen).

solve(Length) :-
    sort([on(a, 1), on(b, a), on(c, b), on(d, 2), on(e, d), clear(c), clear(e), clear(3)], Start),
    sort([on(a, d), on(d, b), on(b, e), on(e, c)], Goals),
    list_to_assoc([Start-true], Seen), plan([Start-[]], Seen, Goals, Plan), length(Plan, Length).

run(N) :- aggregate_all(sum(Length), ( between(1, N, _), solve(Length) ), Sum), write(Sum), nl.
