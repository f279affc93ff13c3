% Size: 300000
% An interpreter that fetches each step with clause/2, and so unifies large terms with stored heads.
:- dynamic(grow/3).
:- dynamic(app/3).

run(N) :- solve(grow(N, [], List)), length(List, Length), write(Length), nl.

solve(true) :- !.
solve((A, B)) :- !, solve(A), solve(B).
solve(X is Y) :- !, X is Y.
solve(Goal) :- clause(Goal, Body), !, solve(Body).

grow(0, List, List).
grow(N, List0, List) :- app([item(_)], List0, List1), M is N - 1, grow(M, List1, List).

app([], Ys, Ys).
app([X|Xs], Ys, [X|Zs]) :- app(Xs, Ys, Zs).
