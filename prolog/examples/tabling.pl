% Three programs that would loop for ever without their `table` lines.
%
%     herbrand prolog/examples/tabling.pl -g main

train(oslo, bergen, 7).
train(bergen, oslo, 7).
train(oslo, trondheim, 7).
train(oslo, stavanger, 8).
train(bergen, stavanger, 5).

% Left recursion, in a graph with a cycle. Each town comes once.
:- table reaches/2.
reaches(From, To) :- reaches(From, Via), train(Via, To, _).
reaches(From, To) :- train(From, To, _).

% There is no end of journeys, but the table keeps only the least time for each pair of towns.
:- table quickest(_, _, min).
quickest(From, To, Hours) :- train(From, To, Hours).
quickest(From, To, Hours) :- quickest(From, Via, First), train(Via, To, Last), Hours is First + Last.

% Subtraction groups to the left, and the grammar can simply say so.
:- table difference//1.
difference(Value) --> difference(Left), [-], [Right], { Value is Left - Right }.
difference(Value) --> [Value].

main :-
    setof(Town, reaches(oslo, Town), Towns),
    format('From oslo: ~w~n', [Towns]),
    quickest(oslo, stavanger, Hours),
    format('Quickest to stavanger: ~d hours~n', [Hours]),
    phrase(difference(Value), [9, -, 2, -, 3]),
    format('9 - 2 - 3 is ~d~n', [Value]).
