% Size: 6
% Fused runs: fitted
% Plans in three domains whose problems grow with N. Actions are grounded into the database, and a
% best-first search is guided by a plan for the problem without deletions. Each plan is then checked,
% and its steps are grouped into stages that can run at once.
:- module(planner, [run/1, plan/4]).

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(heaps)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).
:- use_module(library(pairs)).

:- op(700, xfx, needs).
:- op(690, xfx, adds).
:- op(680, xfx, deletes).

:- dynamic reachable/1, operator/4, triggers/2, visited/2, level/3.
:- discontiguous action/2, initially/3, wanted/3.

run(N) :- forall(member(Domain, [blocks, delivery, towers]), solve(Domain, N)).

solve(Domain, N) :-
    setof(Fact, initially(Domain, N, Fact), Start),
    setof(Fact, wanted(Domain, N, Fact), Goals),
    (   plan(Domain, Start, Goals, Plan),
        foldl(perform, Plan, Start, End),
        ord_subset(Goals, End)
    ->  aggregate_all(count, operator(_, _, _, _), Operators),
        aggregate_all(count, visited(_, _), States),
        length(Plan, Length),
        format('~w: ~d operators, ~d states, ~d steps~n', [Domain, Operators, States, Length]),
        stages(Plan, Stages),
        forall(member(Time-Steps, Stages), show_stage(Time, Steps))
    ;   format('~w: no plan~n', [Domain])
    ).

show_stage(Time, Steps) :-
    maplist(step_text, Steps, Texts),
    atomic_list_concat(Texts, '; ', Line),
    format('~t~d~4|. ~w~n', [Time, Line]).

step_text(Step, Text) :-
    Step =.. [Name|Objects],
    atomic_list_concat(Words, '_', Name),
    append(Words, Objects, All),
    atomic_list_concat(All, ' ', Text).

% The domains

object(Kind, I, Name) :- atomic_list_concat([Kind, I], Name).

numbered(Kind, Count, I, Name) :- between(1, Count, I), object(Kind, I, Name).

action(blocks, pick_up(B) needs [clear(B), on_table(B), hand_empty]
                          adds [holding(B)] deletes [clear(B), on_table(B), hand_empty]).
action(blocks, put_down(B) needs [holding(B)]
                           adds [clear(B), on_table(B), hand_empty] deletes [holding(B)]).
action(blocks, stack(A, B) needs [holding(A), clear(B)]
                           adds [on(A, B), clear(A), hand_empty] deletes [holding(A), clear(B)]) :-
    dif(A, B).
action(blocks, unstack(A, B) needs [on(A, B), clear(A), hand_empty]
                             adds [holding(A), clear(B)] deletes [on(A, B), clear(A), hand_empty]).

initially(blocks, _, hand_empty).
initially(blocks, N, Fact) :-
    Count is N + 3,
    numbered(b, Count, I, Block),
    (   I =< 2, Fact = on_table(Block)
    ;   I > 2, J is I - 2, object(b, J, Below), Fact = on(Block, Below)
    ;   I >= Count - 1, Fact = clear(Block)
    ).

wanted(blocks, N, on(Block, Below)) :-
    Count is N + 2,
    numbered(b, Count, I, Block),
    J is I + 1,
    object(b, J, Below).

action(delivery, drive(V, A, B) needs [van(V), at(V, A), road(A, B)]
                                adds [at(V, B)] deletes [at(V, A)]).
action(delivery, load(P, V, A) needs [van(V), at(V, A), lies(P, A), has_room(V)]
                               adds [in(P, V)] deletes [lies(P, A), has_room(V)]).
action(delivery, unload(P, V, A) needs [in(P, V), at(V, A)]
                                 adds [lies(P, A), has_room(V)] deletes [in(P, V)]).

initially(delivery, _, Fact) :-
    numbered(van, 2, I, Van),
    J is 3 * I,
    object(town, J, Town),
    member(Fact, [van(Van), at(Van, Town), has_room(Van)]).
initially(delivery, _, Fact) :-
    numbered(town, 7, I, Town),
    J is I mod 7 + 1,
    object(town, J, Next),
    member(Fact, [road(Town, Next), road(Next, Town)]).
initially(delivery, N, lies(Parcel, Town)) :-
    numbered(parcel, N, I, Parcel),
    J is I * 3 mod 7 + 1,
    object(town, J, Town).

wanted(delivery, N, lies(Parcel, Town)) :-
    numbered(parcel, N, I, Parcel),
    J is (I * 5 + 1) mod 7 + 1,
    object(town, J, Town).

action(towers, move_disc(D, A, B) needs [on(D, A), clear(D), smaller(D, B), clear(B)]
                                  adds [on(D, B), clear(A)] deletes [on(D, A), clear(B)]) :-
    when(?=(A, B), A \== B).

initially(towers, N, smaller(Disc, Other)) :-
    numbered(disc, N, I, Disc),
    ( numbered(peg, 3, _, Other) ; numbered(disc, N, J, Other), J > I ).
initially(towers, N, Fact) :- tower(N, peg1, Fact).
initially(towers, _, clear(Place)) :- member(Place, [disc1, peg2, peg3]).

wanted(towers, N, Fact) :- tower(N, peg3, Fact).

tower(N, Peg, on(Disc, Below)) :-
    numbered(disc, N, I, Disc),
    ( I =:= N -> Below = Peg ; J is I + 1, object(disc, J, Below) ).

% Grounding: the instances of actions whose conditions can all come true.

ground_actions(Domain, Start) :-
    maplist(retractall, [reachable(_), operator(_, _, _, _), triggers(_, _), visited(_, _)]),
    forall(member(Fact, Start), assertz(reachable(Fact))),
    repeat,
    aggregate_all(count, new_operator(Domain), 0), !.

new_operator(Domain) :-
    action(Domain, Step needs Conditions0 adds Added0 deletes Deleted0),
    maplist(reachable, Conditions0),
    \+ operator(Step, _, _, _),
    maplist(sort, [Conditions0, Added0, Deleted0], [Conditions, Added, Deleted]),
    assertz(operator(Step, Conditions, Added, Deleted)),
    forall(member(Fact, Conditions), assertz(triggers(Fact, Step))),
    forall(( member(Fact, Added), \+ reachable(Fact) ), assertz(reachable(Fact))).

perform(Step, Before, After) :-
    operator(Step, Conditions, Added, Deleted),
    ord_subset(Conditions, Before),
    ord_subtract(Before, Deleted, Rest),
    ord_union(Rest, Added, After).

% The search

plan(Domain, Start, Goals, Plan) :-
    ground_actions(Domain, Start),
    is_new(Start),
    singleton_heap(Open, 0-0, node(Start, [])),
    search(Open, 1, Goals, Backwards),
    reverse(Backwards, Plan).

search(Open0, Serial0, Goals, Plan) :-
    get_from_heap(Open0, _, node(State, Steps), Open1),
    (   ord_subset(Goals, State)
    ->  Plan = Steps
    ;   findall(node(Next, [Step|Steps]), ( perform(Step, State, Next), is_new(Next) ), Nodes),
        foldl(enqueue(Goals), Nodes, Open1-Serial0, Open-Serial),
        search(Open, Serial, Goals, Plan)
    ).

is_new(State) :-
    term_hash(State, Hash),
    \+ visited(Hash, State),
    assertz(visited(Hash, State)).

% The serial number breaks ties, so that the order does not depend on the heap.
enqueue(Goals, node(State, Steps), Open0-Serial0, Open-Serial) :-
    succ(Serial0, Serial),
    (   estimate(State, Goals, Distance)
    ->  length(Steps, Cost),
        Priority is Cost + 3 * Distance,
        add_to_heap(Open0, Priority-Serial, node(State, Steps), Open)
    ;   Open = Open0
    ).

% The estimate is the number of steps in a plan that ignores deletions.

estimate(State, Goals, Distance) :-
    retractall(level(_, _, _)),
    forall(member(Fact, State), assertz(level(Fact, 0, given))),
    spread(State, 1, Goals),
    foldl(support, Goals, [], Steps),
    length(Steps, Distance).

spread(_, _, Goals) :- forall(member(Goal, Goals), level(Goal, _, _)), !.
spread(Frontier, Depth, Goals) :-
    setof(Step, Fact^( member(Fact, Frontier), triggers(Fact, Step) ), Candidates),
    include(is_enabled, Candidates, Enabled),
    findall(Fact,
            ( member(Step, Enabled),
              operator(Step, _, Added, _),
              member(Fact, Added),
              \+ level(Fact, _, _),
              assertz(level(Fact, Depth, Step)) ),
            Reached),
    Deeper is Depth + 1,
    spread(Reached, Deeper, Goals).

is_enabled(Step) :-
    operator(Step, Conditions, _, _),
    \+ ( member(Fact, Conditions), \+ level(Fact, _, _) ).

support(Fact, Steps0, Steps) :-
    level(Fact, _, Step), !,
    (   ( Step == given ; memberchk(Step, Steps0) )
    ->  Steps = Steps0
    ;   operator(Step, Conditions, _, _),
        foldl(support, Conditions, [Step|Steps0], Steps)
    ).

% A step waits for every earlier one that it depends on or would disturb.

stages(Plan, Stages) :-
    foldl(schedule, Plan, [], Backwards),
    reverse(Backwards, Timed),
    keysort(Timed, Sorted),
    group_pairs_by_key(Sorted, Stages).

schedule(Step, Earlier, [Time-Step|Earlier]) :-
    (   aggregate(max(T), Other^( member(T-Other, Earlier), interferes(Other, Step) ), Last)
    ->  Time is Last + 1
    ;   Time = 1
    ).

interferes(First, Second) :-
    operator(First, Needs1, Adds1, Deletes1),
    operator(Second, Needs2, Adds2, Deletes2),
    member(As-Bs, [Adds1-Needs2, Needs1-Deletes2, Deletes1-Adds2, Adds1-Deletes2]),
    ord_intersect(As, Bs), !.
