% Clause references.
assertz(a(1), R), clause(H, B, R), same(H-B, a(1)-true), instance(R, (a(1) :- true)).
assertz((e(X) :- c(X), d), R), instance(R, I), same(I, (e(Y) :- c(Y), d)), clause(e(1), (c(Z), _), R), Z == 1.
assertz(f(2), Two), asserta(f(1), One), assert(f(3), Three), answers(X-R, clause(f(X), true, R), [1-One, 2-Two, 3-Three]).
clause(f(2), true, R), erase(R), answers(X, f(X), [1, 3]).
det(clause(f(3), true, _)).
assertz(g(1), R1), assertz(g(1), R2), R1 \== R2, erase(R2), answers(R, clause(g(1), true, R), [R1]).
assertz(h(1), R), \+ clause(other(_), _, R), \+ clause(h(2), _, R).
\+ clause(undefined, _, _).
assertz(i(1), ref) raises uninstantiation_error(ref).
\+ catch(i(_), _, fail).
assertz(3, _) raises type_error(callable, 3).
assertz(atom(_), _) raises permission_error(modify, static_procedure, atom/1).
clause(_, _, _) raises instantiation_error.
clause(atom(_), _, _) raises permission_error(access, private_procedure, atom/1).

% Numbers.
assertz(n(b), B), assertz(n(c), C), asserta(n(a), A), answers(N-R, nth_clause(n(_), N, R), [1-A, 2-B, 3-C]).
nth_clause(n(ignored), 2, R), instance(R, (n(b) :- true)), nth_clause(H, N, R), same(H-N, n(_)-2).
nth_clause(n(_), 1, A), nth_clause(n(_), 3, C), erase(A), nth_clause(_, 2, C).
\+ nth_clause(n(_), 0, _), \+ nth_clause(n(_), -1, _), \+ nth_clause(n(_), 3, _), \+ nth_clause(undefined, _, _).
nth_clause(n(_), a, _) raises type_error(integer, a).
nth_clause(_, _, _) raises instantiation_error.

% Modules.
assertz(m:k(1), R), clause(H, true, R), H == m:k(1), clause(m:K, true, R), K == k(1), \+ clause(k(_), _, R).
clause(m:k(_), _, R), clause(M:H, _, R), M-H == m-k(1), nth_clause(G, 1, R), same(G, m:k(_)).

% A reference outlives compaction, and no later clause takes it over.
assertz(s(kept), R), forall(between(1, 500, I), ( asserta(s(I), T), erase(T) )), instance(R, (s(kept) :- true)).
( assertz(t(1), R), erase(R), erase(R) ) raises existence_error(db_reference, _).
( assertz(t(2), R), retract(t(2)), assertz(t(2)), instance(R, _) ) raises existence_error(db_reference, _).
( assertz(t(3), R), abolish(t/1), forall(between(1, 99, I), assertz(t(I))), clause(_, _, R) ) raises existence_error(db_reference, _).
( assertz(t(4), R), erase(R), nth_clause(_, _, R) ) raises existence_error(db_reference, _).

% A call keeps its view, but clause/3 gives no reference that is stale already.
assertz(u(1)), assertz(u(2), R), answers(X, ( u(X), ( X == 1 -> erase(R) ; true ) ), [1, 2]).
assertz(v(1)), assertz(v(2), R), answers(X, ( clause(v(X), true, _), erase(R) ), [1]).
assertz((w(R) :- erase(R), garbage_collect, atom(a)), Self), w(Self), \+ w(_).

% Erasing alone frees the memory.
statistics(program_space, Before), forall(between(1, 20000, I), ( assertz(x(I), R), erase(R) )),
    statistics(program_space, After), After - Before < 50000.

% Made-up references.
erase(_) raises instantiation_error.
erase(foo) raises type_error(db_reference, foo).
clause(_, _, 1) raises type_error(db_reference, 1).
forged(P, G, Forged) :- assertz(y, R), erase(R), R =.. [Name|_], Forged =.. [Name, P, G].
( forged(a, 1, R), instance(R, _) ) raises type_error(db_reference, _).
forall(( member(P, [-1, 0, 4294967296, 1152921504606846975]), member(G, [-1152921504606846976, 0, 1152921504606846975]) ),
       ( forged(P, G, R), ( erase(R) raises existence_error(db_reference, R) ) )).
forged(_, _, R), R =.. [_, P, G],
    forall(( between(0, 400, P), between(1, 60, G) ),
           catch(( ( erase(R) ; instance(R, _) ), fail ), error(_, _), true)).

% Records have references of their own.
recordz(key, term, R), instance(R, term), erase(R), \+ recorded(key, _).
( recordz(key, term, R), clause(_, _, R) ) raises type_error(db_reference, _).

% A program may have these names for itself.
\+ clause(nth_clause(_, _, _), _), assertz(nth_clause(a, b, c)), answers(X, nth_clause(X, _, _), [a]).
assertz(assert(fact, sure)), assert(fact, How), How == sure.
