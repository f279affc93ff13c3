% Size: 150
% Differentiates an expression four times, simplifying after each step, N times over.
run(N) :- repeat_work(N, 0, Size), write(Size), nl.

repeat_work(0, Size, Size) :- !.
repeat_work(N, _, Size) :-
    derivative(4, (x ^ 3 + 2 * x) * sin(x) / log(x + 1) + exp(x * x), Result),
    size(Result, Size1),
    M is N - 1,
    repeat_work(M, Size1, Size).

derivative(0, E, E) :- !.
derivative(K, E, Result) :- d(E, x, D), simplify(D, S), J is K - 1, derivative(J, S, Result).

d(U + V, X, DU + DV) :- !, d(U, X, DU), d(V, X, DV).
d(U - V, X, DU - DV) :- !, d(U, X, DU), d(V, X, DV).
d(U * V, X, DU * V + U * DV) :- !, d(U, X, DU), d(V, X, DV).
d(U / V, X, (DU * V - U * DV) / V ^ 2) :- !, d(U, X, DU), d(V, X, DV).
d(U ^ N, X, N * U ^ M * DU) :- !, M is N - 1, d(U, X, DU).
d(sin(U), X, cos(U) * DU) :- !, d(U, X, DU).
d(cos(U), X, 0 - sin(U) * DU) :- !, d(U, X, DU).
d(exp(U), X, exp(U) * DU) :- !, d(U, X, DU).
d(log(U), X, DU / U) :- !, d(U, X, DU).
d(X, X, 1) :- !.
d(_, _, 0).

simplify(E, E) :- atomic(E), !.
simplify(E, S) :-
    E =.. [Op|Args],
    simplify_all(Args, Simple),
    F =.. [Op|Simple],
    ( rewrite(F, S) -> true ; S = F ).

simplify_all([], []).
simplify_all([E|Es], [S|Ss]) :- simplify(E, S), simplify_all(Es, Ss).

rewrite(A + B, C) :- integer(A), integer(B), C is A + B.
rewrite(0 + A, A).
rewrite(A + 0, A).
rewrite(A - 0, A).
rewrite(A * B, C) :- integer(A), integer(B), C is A * B.
rewrite(0 * _, 0).
rewrite(_ * 0, 0).
rewrite(1 * A, A).
rewrite(A * 1, A).
rewrite(0 / _, 0).
rewrite(A ^ 1, A).

size(E, 1) :- atomic(E), !.
size(E, Size) :- functor(E, _, Arity), size_of_arguments(Arity, E, 1, Size).

size_of_arguments(0, _, Size, Size) :- !.
size_of_arguments(I, E, Size0, Size) :-
    arg(I, E, Arg),
    size(Arg, ArgSize),
    Size1 is Size0 + ArgSize,
    J is I - 1,
    size_of_arguments(J, E, Size1, Size).
