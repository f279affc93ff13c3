% library(clpq) and library(clpr), alone and with the other features. The cases are run by
% tests/prolog/harness.pl.

:- use_module(library(clpq)).
:- use_module(library(clpfd)).

shows(Vars, Names, Text) :- dump(Vars, Names, Constraints), print(Constraints) prints Text.

{ X + Y = 3, X - Y = 2 }, X =:= 5 rdiv 2, Y =:= 1 rdiv 2.
{ X = 0.1 + 0.2 }, X =:= 3 rdiv 10.
{ X >= Y, Y >= Z, Z >= X, X + Y + Z = 3 }, [X, Y, Z] == [1, 1, 1].
\+ { X > Y, Y >= X }.
{ X =\= Y, X >= Y }, \+ { X =< Y }, \+ X = Y.
answers(X, { X = 1 ; X = 2 }, [1, 2]).
det({ X + Y =< 4, X >= 1, Y >= X }).
\+ { _ = 1 / 0 }.

% Optimisation.
{ X > 1 }, inf(X, 1), \+ minimize(X), \+ sup(X, _), var(X).
{ X >= 0, Y >= 0, X + 2 * Y =< 4, 3 * X + Y =< 7 }, sup(X + Y, 3, [X, Y], [2, 1]), maximize(X + Y), X-Y == 2-1.
{ X > 1, Y >= X + 1 / 2 }, bb_inf([X, Y], X + Y, 5, [2, 3]), var(X).
\+ ( { 2 * X >= 1, 3 * X =< 2 }, bb_inf([X], X, _) ).
% With the steepest term alone, the simplex method goes round in a circle here.
{ A >= 0, B >= 0, C >= 0, D >= 0, A / 4 - 8 * B - C + 9 * D =< 0, A / 2 - 12 * B - C / 2 + 3 * D =< 0, C =< 1 },
    sup(3 * A / 4 - 20 * B + C / 2 - 6 * D, Most), Most =:= 5 rdiv 4.

% Constraints that are not linear wait.
{ X * Y = 6 }, var(Y), X = 2, Y == 3.
{ Z = X * Y, X + Y = 5, X - Y = 1 }, Z == 6.
{ X * (Y + 1) - X * Y = 3 }, X == 3.
{ 4 = 12 / X, 8 = 2 ^ Y, 8 = Z ^ 3 }, [X, Y, Z] == [3, 3, 2].
answers(X, { X * X = 4 }, [2, -2]), { Y * Y = 2 }, var(Y).
{ M = max(X, 3), A = abs(X) }, X = -5, M-A == 3-5.
{ X >= 2 }, inf(X * K, Least), var(Least), K = 3, Least == 6.

% Projection.
{ X =< Z, Z < Y, Y =< 5, X =< 9 }, shows([X, Y], [x, y], '[y=<5,x-y<0]').
{ X + Y + Z = 1, Z >= 0 }, shows([X, Y, Z], [x, y, z], '[z=1-x-y,x+y=<1]'), shows([X], [x], '[]').
{ X * Y = 2, X =\= 3 }, shows([X, Y], [x, y], '[x=\\=3,x*y=2]'), X = 1, Y == 2.

% Floats.
clpr:{ X + Y = 0.3, X = 0.1 }, abs(Y - 0.2) < 1.0e-12, clpr:{ X + Y = 0.3 }, clpr:{ Z = 2 }, Z == 2.0.
clpr:{ X >= 0.5 }, clp_type(X, clpr), clpr:bb_inf([X], X, 1.0), X = 1.
clpr:{ X >= 1.0004 }, clpr:bb_inf([X], X, _, [1], 0.001), clpr:bb_inf([X], X, 2.0, [2], 0.0001).
clpr:{ 1 = sin(X) }, X =:= pi / 2, \+ clpr:{ 2 = sin(_) }.
% Solving each equation for its newest variable would multiply the rounding error by 3.7 at each step.
smooth([_, _]) :- true.
smooth([A, B, C|Rest]) :- clpr:{ 4 * B = A + C + 2 }, smooth([B, C|Rest]).
length(Inner, 80), append([1|Inner], [1], Rod), smooth(Rod), forall(member(X, Inner), abs(X - 1) < 1.0e-8).

% Bad input.
{ _ } raises instantiation_error.
{ foo } raises type_error(clpq_constraint, foo).
{ _ = foo(1) } raises type_error(clpq_expression, foo(1)).
{ X > 0 }, X = a raises type_error(rational, a).
clpr:{ X > 0 }, X = a raises type_error(real, a).
{ X > 0 }, clpr:{ X > 1 } raises permission_error(constrain, variable, _).
{ X > 0 }, clpr:{ Y > 1 }, X = Y raises permission_error(constrain, variable, _).
E = 1 + E, { _ = E } raises type_error(acyclic_term, _).
dump([1], [x], _) raises uninstantiation_error(1).
dump([_], [], _) raises domain_error(length(1), []).
bb_inf([X], X * _, _) raises instantiation_error.

% Unification, backtracking and copies.
{ X + Y = 3, Z >= 2 }, \+ [X, Y] = [1, 1], \+ [X, Y, Z] = [Z, Z, _], [X, Y] = [Z, 1], Z == 2.
{ X >= 0 }, ( { X =< 0 }, fail ; sup(X, _) -> fail ; var(X) ).
{ X + Y = 3 }, copy_term(X-Y, P-Q), { X + P = 0 }, Y = 1, Q == 5.
findall(X-Y, { X * Y = 6, X >= 2 }, [P-Q]), \+ P = 1, [P, Q] = [3, R], R == 2.
{ X >= Y + 1, Y > 0 }, copy_term(X-Y, P-Q, Goals), maplist(call, Goals), entailed(P > 1), \+ entailed(Q > 1).
{ X + Y + Z >= 3, W = X + 1 }, X = 1, W == 2, copy_term(Y-Z, P-Q, Goals), Goals == [{P + Q >= 2}].

% Other constraints, and tables.
{ 2 * X = Y }, X in 1..3, Y #> 4, answers(X-Y, label([X]), [3-6]).
dif(X, Y), \+ { X + Y = 2, X = Y }.
freeze(X, { Z = X + Y }), { X + Y = 3, X - Y = 1 }, Z == 3.
:- table(half/2).
half(X, Y) :- { 2 * Y = X }.
half(1, H), half(H, Q), Q =:= 1 rdiv 4.

% The occurs check.
set_prolog_flag(occurs_check, error), { X >= 0, Y >= 0, X + Y =< 4, X - Y >= 1 }, maximize(Y), set_prolog_flag(occurs_check, false), Y =:= 3 rdiv 2.
