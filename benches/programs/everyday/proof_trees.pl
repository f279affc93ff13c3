% Size: 1200
% A meta-interpreter over clause/2 that builds a proof tree and measures it.
:- dynamic(sorted/2).
:- dynamic(insert/3).

sorted([], []).
sorted([X|Xs], Sorted) :- sorted(Xs, Rest), insert(X, Rest, Sorted).

insert(X, [], [X]).
insert(X, [Y|Ys], [X, Y|Ys]) :- X =< Y.
insert(X, [Y|Ys], [Y|Zs]) :- X > Y, insert(X, Ys, Zs).

prove(true, true) :- !.
prove((A, B), (ProofA, ProofB)) :- !, prove(A, ProofA), prove(B, ProofB).
prove(Goal, given(Goal)) :- predicate_property(Goal, built_in), !, call(Goal).
prove(Goal, because(Goal, Proof)) :- clause(Goal, Body), prove(Body, Proof).

size(true, 0).
size(given(_), 1).
size((A, B), Size) :- size(A, SizeA), size(B, SizeB), Size is SizeA + SizeB.
size(because(_, Proof), Size) :- size(Proof, Below), Size is Below + 1.

steps(Seed, Size) :-
    findall(X, ( between(1, 16, I), X is I * Seed mod 37 ), List),
    once(prove(sorted(List, _), Proof)), size(Proof, Size).

run(N) :- aggregate_all(sum(Size), ( between(1, N, Seed), steps(Seed, Size) ), Sum), write(Sum), nl.
