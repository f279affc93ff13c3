% Size: 300000
% Builds each goal as a term, with a large input and an output inside it, and passes it to call/N.
run(N) :- steps(N, [], List), length(List, Length), write(Length), nl.

steps(0, List, List) :- !.
steps(N, List0, List) :-
    Goal =.. [push, item(_), List0, result(List1)],
    call(Goal, N, M),
    steps(M, List1, List).

push(Item, List, result([Item|List]), N, M) :- M is N - 1.
