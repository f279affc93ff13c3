% library(chr), alone and with the other features. The cases are run by tests/prolog/harness.pl.

:- use_module(library(clpfd)).
:- consult(solvers).

store(Expected) :- findall(C, find_chr_constraint(C), Found), msort(Found, Sorted), same(Sorted, Expected).

% Matching, order and history.
leq(A, B), leq(B, C), leq(C, A), A == B, B == C, store([]).
leq(A, B), leq(B, C), A \== C, aggregate_all(count, find_chr_constraint(leq(_, _)), 3).
gcd(9), gcd(6), gcd(12), store([gcd(3)]).
( pair(1), pair(2), pair(3) ) prints '2-1 1-2 3-2 3-1 2-3 1-3 '.
with_output_to(atom(Before), ( seen(X), seen(Y) )), Before == 'seen seen ', ( X = Y, Y = 1 ) prints ''.
( quiet, loud prints heard ), ( quiet prints '' ).
inner(f(1, a)), inner(f(2, b)), inner(g), probe(2) prints b.
( inner(T), probe(K) prints '' ), ( T = f(K, found) prints found ).

% A guard cannot bind a variable of the heads.
guarded(X), var(X), store([guarded(_)]), ( X = 1 ) prints one.

% Variables that one unification binds are all indexed before any rule is tried.
left(X), right(Y), ( [X, Y] = [k, k] ) prints both.
freeze(X, left(k)), right(X), ( X = k ) prints both.

% Backtracking, exceptions and negation.
( gcd(4), fail ; store([]) ).
gcd(6), \+ \+ gcd(4), store([gcd(6)]).
gcd(6), catch(( gcd(4), throw(up) ), up, true), store([gcd(6)]).
answers(X-L, ( choose(X), findall(C, find_chr_constraint(C), L) ), [1-[gcd(1)], 2-[gcd(2)]]).
det(( leq(A, B), leq(B, A) )).

% Copies keep their constraints, apart from the originals.
leq(A, B), leq(B, C), leq(C, D), copy_term([A, B, C, D], [P, Q, R, S]), P = S, Q == R, A \== D, B \== C.
findall(A-B, leq(A, B), [P-Q]), store([]), leq(Q, P), P == Q.
leq(A, B), copy_term(A-B, P-Q, Goals), Goals == [leq(P, Q)], store([leq(_, _)]).

% Other constraints.
leq(A, B), dif(A, B), \+ leq(B, A).
X in 1..2, guarded(X), ( X #< 2 ) prints one.
leq(A, B), A in 1..5, B in 5..9, leq(B, A), A == 5.

% Tables.
lookup(20), find_chr_constraint(gcd(N)), N == 6765.
answers(N, common(N), [2]), store([]).

% Modules have their own stores.
other:gcd(4), gcd(6), gcd(9), store([gcd(3), gcd(4)]), answers(M, current_chr_constraint(M:gcd(4)), [other]).
other:gcd(4), gcd(6), chr_show_store(other) prints 'gcd(4)\n'.

% Modes and types.
other:indexed(_) raises instantiation_error.
paint(N, red), N = a raises type_error(int, a).
paint(1, pink) raises type_error(colour, pink).
paint(a, red) raises type_error(int, a).
paint(1, C), C = pink raises type_error(colour, pink).
palette([red|T]), T = [3] raises type_error(colour, 3).
paint(1, C), copy_term(C, D, Goals), Goals == [paint(1, D)], C = red.
chr_leash(everything) raises domain_error(chr_leash, everything).

% The occurs check.
set_prolog_flag(occurs_check, true), \+ ( leq(A, f(A)), leq(f(A), A) ), set_prolog_flag(occurs_check, false).
X = f(X), leq(X, Y), leq(X, Y), leq(Y, X), X == Y.

% Limits.
call_with_inference_limit(count(0, -1), 5000, inference_limit_exceeded), store([]).
call_residue_vars(leq(A, B), Vars), msort(Vars, Sorted), msort([A, B], Same), Sorted == Same.
