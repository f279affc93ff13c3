% Size: 100
% Fused runs: fitted
% Answers questions in English about an invented world, N times over. A question is parsed to a
% formula, whose goals are put in a cheap order and then run against the facts.
:- module(atlas, [run/1, ask/1]).

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(atlas/english).
:- use_module(atlas/world).

question('Which countries border Dorland?').
question('What is the capital of Kelmark?').
question('Which rivers flow through a country that borders Baland?').
question('How many countries does the longest river flow through?').
question('Which country that borders the largest country contains the most cities?').
question('Is there a river that flows through every country that borders Bamark?').
question('What is the total area of the countries in Norvia?').
question('What is the average population of the cities in each continent?').
question('Which large cities are in a country that borders no coastal country?').
question('Which countries whose population exceeds 60000 border at least 3 coastal countries?').
question('Does every river flow through a country whose capital is large?').
question('Which is the smallest country that the Doron flows through?').
question('How many cities are in the countries that border a country that borders Miland?').
question('Which continents contain more than 12 cities whose population exceeds 3500?').
question('What are the capitals of the countries that do not border a small country?').
question('Which rivers flow through Kelia and flow through a landlocked country?').
question('Which country borders the most countries that contain a large city?').
question('Which borders Dorland countries?').

run(N) :-
    create_world,
    forall(between(2, N, _), forall(question(Text), with_output_to(atom(_), ask(Text)))),
    forall(question(Text), ask(Text)).

ask(Text) :-
    format('~w~n  ', [Text]),
    words(Text, Words),
    (   parse(Words, Question)
    ->  reply(Question)
    ;   write('I do not understand.')
    ),
    nl.

reply(yes_no(Formula)) :-
    plan(Formula, [], Goal),
    ( holds(Goal) -> write('Yes.') ; write('No.') ).
reply(which(X, Formula)) :-
    answers(X, Formula, Answers),
    report(Answers).
reply(how_many(X, Formula)) :-
    answers(X, Formula, Answers),
    length(Answers, Count),
    format('~d.', [Count]).
reply(each(Group, Range, which(X, Formula))) :-
    answers(Group-X, (Range, Formula), Answers),
    report(Answers).

answers(Template, Formula, Answers) :-
    plan(Formula, [], Goal),
    all(Template, Goal, Answers).

report([]) :- write('None.').
report([X|Xs]) :-
    maplist(answer_text, [X|Xs], Texts),
    (   append(Front, [Last], Texts), Front \== []
    ->  atomic_list_concat(Front, ', ', Start),
        format('~w and ~w.', [Start, Last])
    ;   format('~w.', Texts)
    ).

answer_text(Key-Value, Text) :- !,
    answer_text(Key, Left),
    answer_text(Value, Right),
    atomic_list_concat([Left, ': ', Right], Text).
answer_text(Number, Number) :- number(Number), !.
answer_text(Name, Text) :-
    sub_atom(Name, 0, 1, _, Initial),
    sub_atom(Name, 1, _, 0, Rest),
    upcase_atom(Initial, Capital),
    atom_concat(Capital, Rest, Text).

% Planning: of the goals that remain, take the one with the fewest expected solutions.

plan(Formula, Bound, Goal) :-
    phrase(conjuncts(Formula), Goals),
    order(Goals, Bound, Ordered),
    conjoin(Ordered, Goal).

conjuncts(true) --> !.
conjuncts((A, B)) --> !, conjuncts(A), conjuncts(B).
conjuncts(Goal) --> [Goal].

conjoin([], true).
conjoin([Goal], Goal) :- !.
conjoin([Goal|Goals], (Goal, Rest)) :- conjoin(Goals, Rest).

order([], _, []).
order([G|Gs], Bound, [Planned|Rest]) :-
    Goals = [G|Gs],
    findall(Cost-I, ( nth1(I, Goals, Goal, Others), cost(Goal, Others, Bound, Cost) ), Costs),
    keysort(Costs, [_-Best|_]),
    nth1(Best, Goals, Chosen, Remaining),
    plan_inside(Chosen, Bound, Planned),
    term_variables(Bound-Chosen, NowBound),
    order(Remaining, NowBound, Rest).

plan_inside(\+ A, Bound, \+ B) :- !, plan(A, Bound, B).
plan_inside(count(X, A, N), Bound, count(X, B, N)) :- !, plan(A, Bound, B).
plan_inside(summary(How, Key, X, A, R), Bound, summary(How, Key, X, B, R)) :- !, plan(A, Bound, B).
plan_inside(best(Way, X, Score, A), _, best(Way, X, Score, B)) :- !, plan(A, [], B).
plan_inside(Goal, _, Goal).

cost(best(_, _, _, _), _, _, 1) :- !.
cost(Goal, Others, Bound, Cost) :-
    waits_for(Goal, Inputs), !,
    term_variables(Inputs, Needed),
    term_variables(Others, Shared),
    (   member(V, Needed), among(V, Shared), \+ among(V, Bound)
    ->  Cost = 1000000
    ;   Cost = 2
    ).
cost(Goal, _, Bound, Cost) :-
    Goal =.. [Name|Arguments],
    statistics_of(Name, Size, Spreads),
    foldl(narrow(Bound), Arguments, Spreads, Size, Cost).

waits_for(\+ Goal, Goal).
waits_for(count(_, Goal, _), Goal).
waits_for(summary(_, _, _, Goal, _), Goal).
waits_for(A > B, A-B).
waits_for(A >= B, A-B).

narrow(Bound, Argument, Spread, Size0, Size) :-
    (   ( nonvar(Argument) ; among(Argument, Bound) )
    ->  Size is Size0 // Spread
    ;   Size = Size0
    ).

among(X, [Y|Ys]) :- ( X == Y -> true ; among(X, Ys) ).

% Evaluation

holds(true) :- !.
holds((A, B)) :- !, holds(A), holds(B).
holds(\+ A) :- !, \+ holds(A).
holds(A > B) :- !, A > B.
holds(A >= B) :- !, A >= B.
holds(count(X, Goal, N)) :- !,
    all(X, Goal, Xs),
    length(Xs, N).
holds(summary(How, Attribute, X, Goal, Result)) :- !,
    all(X, Goal, Xs),
    maplist(world:Attribute, Xs, Values),
    summarise(How, Values, Result).
holds(best(Way, X, Score, Goal)) :- !,
    copy_term(X-Score-Goal, Y-Value-Copy),
    all(Value-Y, Copy, Pairs),
    ( Way == most -> last(Pairs, _-X) ; Pairs = [_-X|_] ).
holds(Fact) :- call(world:Fact).

all(Template, Goal, Set) :-
    ( setof(Template, Goal^holds(Goal), Set) -> true ; Set = [] ).

summarise(total, Values, Sum) :- sum_list(Values, Sum).
summarise(average, Values, Mean) :-
    aggregate(r(count, sum(V)), member(V, Values), r(Count, Sum)),
    Mean is Sum // Count.
