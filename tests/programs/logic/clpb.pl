% library(clpb), alone and with the other features. The cases are run by tests/prolog/harness.pl.

:- use_module(library(clpb)).
:- use_module(library(clpfd)).

sat(X * Y), X-Y == 1-1.
\+ sat(X * ~X).
sat(X =< Y), sat(Y =< Z), taut(X =< Z, 1), \+ taut(Z =< X, _), taut(X > Z, 0).
length(Vars, 120), sat_count(+Vars, Count), Count =:= 2 ^ 120 - 1.
sat(A # B), answers([A, B, C, Most], weighted_maximum([1, 2, 1], [A, B, C], Most), [[0, 1, 1, 3]]).
Big is 10 ^ 30, sat(~(A * B)), weighted_maximum([Big, 1, 1], [A, B, 1], Most), Most =:= Big + 1.
det(sat(_ + _)).
sat(X + Y), X = A * B, Y = 0, A-B == 1-1.

% Each solution is drawn about as often as any other.
sat(A + B * C), findall([A, B, C], ( between(1, 250, Seed), random_labeling(Seed, [A, B, C]) ), All), msort(All, Sorted),
    clumped(Sorted, Counts), length(Counts, 5), forall(member(_-Count, Counts), between(30, 70, Count)).

% Atoms are quantified universally.
\+ sat(a), sat(a + ~a), taut(a, 0), sat_count(a + _, 1).
sat(X =:= a # b), \+ X = 0, copy_term(X, Y, Goals), Goals = [sat(E)], taut(E =:= (Y =:= a # b), 1).

% A shared expression is read once.
numlist(1, 70, Steps), foldl([_, E, E * E]>>true, Steps, X + Y, Shared), taut(Shared =:= X + Y, 1).

% Bad input.
sat(2) raises domain_error(clpb_expr, 2).
sat(_ - _) raises domain_error(clpb_expr, _ - _).
sat(1 ^ _) raises domain_error(clpb_expr, 1 ^ _).
sat(card([a], [_])) raises type_error(integer, a).
sat(+[_|_]) raises instantiation_error.
X = ~X, sat(X) raises type_error(acyclic_term, _).
sat(X + _), X = 2 raises domain_error(clpb_expr, 2).
sat(X + ~X), X = "text" raises domain_error(clpb_expr, _).
labeling([a]) raises domain_error(clpb_variable, a).
weighted_maximum([1], [_, _], _) raises domain_error(length(2), [1]).
weighted_maximum([0.5], [_], _) raises type_error(integer, 0.5).
random_labeling(_, [_]) raises instantiation_error.

% Backtracking and copies.
sat(X + Y), ( sat(~X), Y == 1, fail ; var(Y), sat_count(+[1, X, Y], 3) ).
sat(X # Y), copy_term(X-Y, P-Q), sat(X # Q), P == X, Q == Y.
findall(X-Y, sat(X =< Y), [P-Q]), P = 1, Q == 1.
length(Vars, 20), sat(card([10], Vars)), copy_term(Vars, Copy, Goals), maplist(call, Goals), sat_count(+[1|Copy], 184756).

% Other constraints. labeling/2 is library(clpfd)'s.
sat(X + Y), dif(X, 1), answers(X-Y, labeling([X, Y]), [0-1]).
sat(X # Y), [X, Y] ins 0..1, X #< Y + 0, labeling([], [X]), Y == 1.
freeze(Y, write(woken)), sat(X =< Y), ( X = 1 ) prints woken.
freeze(X, sat(~Y)), sat(X =< Y), \+ X = 1.

% Limits.
length(As, 30), length(Bs, 30), sat(+[1|As]), maplist([A, B, A =:= B]>>true, As, Bs, Pairs),
    call_with_inference_limit(sat(*(Pairs)), 20000, inference_limit_exceeded), sat_count(+[1|As], 1073741824).
