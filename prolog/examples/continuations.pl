% Two uses of reset/3 and shift/1: a generator, and state that needs no extra arguments.
%
%   herbrand prolog/examples/continuations.pl -g main

% The walk stops at each leaf, and whoever called reset/3 decides whether it goes on.
walk(leaf(X)) :- shift(yield(X)).
walk(node(Left, Right)) :- walk(Left), walk(Right).

yielded(Goal, Items) :-
    reset(Goal, yield(Item), Rest),
    ( Rest == 0 -> Items = [] ; Items = [Item|More], yielded(Rest, More) ).

% Two walks in step, which stop at the first difference.
in_step(Goal1, Goal2) :-
    reset(Goal1, yield(Item1), Rest1),
    reset(Goal2, yield(Item2), Rest2),
    ( Rest1 == 0 -> Rest2 == 0 ; Rest2 \== 0, Item1 == Item2, in_step(Rest1, Rest2) ).

% The counter lives in the handler.
numbered(leaf(X), leaf(N-X)) :- shift(next(N)).
numbered(node(Left, Right), node(NewLeft, NewRight)) :- numbered(Left, NewLeft), numbered(Right, NewRight).

counting(Goal, N) :-
    reset(Goal, next(Given), Rest),
    ( Rest == 0 -> true ; Given = N, Next is N + 1, counting(Rest, Next) ).

main :-
    Tree = node(leaf(a), node(leaf(b), leaf(c))),
    yielded(walk(Tree), Leaves),
    format('Leaves: ~w~n', [Leaves]),
    ( in_step(walk(Tree), walk(node(node(leaf(a), leaf(b)), leaf(c)))) -> Same = yes ; Same = no ),
    format('The same leaves: ~w~n', [Same]),
    counting(numbered(Tree, Numbered), 0),
    format('Numbered: ~w~n', [Numbered]).
