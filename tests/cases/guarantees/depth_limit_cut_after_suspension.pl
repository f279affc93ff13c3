% Prints: [0,1,2,3]
% A cut under call_with_depth_limit/3 still prunes after a table has suspended and resumed its clause.
:- table p/1.
p(0).
p(Y) :- choices(100), call_with_depth_limit(next(Y), 10, _).

next(Y) :- p(X), member(Step, [1, 10]), !, X < 3, Y is X + Step.

% Succeeds once, and leaves N choice points.
choices(0) :- !.
choices(N) :- member(M, [N, none]), integer(M), Less is M - 1, choices(Less).

main :- setof(X, p(X), Xs), write(Xs), nl.
