% library(unification).

det(mgu(f(a,V,bar(D)), f(D,k,bar(a)), S)), S == [D = a, V = k], var(D), var(V).
mgu(f(X,h(X),Y,g(Y)), f(g(Z),W,Z,X), S), S == [X = g(Z), W = h(g(Z)), Y = Z].
mgu(p(X,Y,a), p(Y,X,X), S), msort(S, Sorted), msort([X = a, Y = a], Expected), Sorted == Expected.
\+ mgu(f(X,_,X), f(r,g(X),p), _).
\+ mgu(p(X,Y), p(f(Y),f(X)), _).
mgu(f(X), f(X), []).
mgu(X, Y, S), S == [X = Y].
freeze(X, throw(woken)), mgu(X, a, S), S == [X = a], apply_substitution(S, f(X), f(a)).
X = f(X), catch(mgu(X, a, _), error(domain_error(acyclic, _), _), true).

det(apply_substitution([X = f(Z,Z), Z = c], p(f(X,Y),X,g(Z)), T)), T == p(f(f(Z,Z),Y),f(Z,Z),g(c)).
apply_substitution([X = Y, Y = X], X-Y, T), T == Y-X.
apply_substitution([X = f(X)], X, T), T == f(X).
apply_substitution(_, a, _) raises instantiation_error.
apply_substitution([_ = a|_], a, _) raises instantiation_error.
apply_substitution([_], a, _) raises instantiation_error.
apply_substitution(foo, a, _) raises type_error(list, foo).
apply_substitution([_-a], a, _) raises type_error(binding, _-a).
apply_substitution([a = b], a, _) raises uninstantiation_error(a).
apply_substitution([X = a, X = b], a, _) raises domain_error(substitution, _).

det(compose_substitutions([X = f(Y), Y = Z], [X = a, Y = b, Z = Y], S)), S == [X = f(b), Z = Y].
compose_substitutions([], [X = X], []).
compose_substitutions([], foo, _) raises type_error(list, foo).

det(more_general([X = f(Y)], [X = f(a), Y = a])), var(X), var(Y).
\+ more_general([X = f(a), Y = a], [X = f(Y)]).
\+ more_general([X = f(_)], [X = f(a)]).
more_general([X = Y], [Y = X]), more_general([], [X = a]), \+ more_general([X = a], []).
more_general(f(X,_), f(a,X)), more_general(X, g(X)), \+ more_general(f(X,X), f(a,b)).
more_general([a = b], []) raises uninstantiation_error(a).

det(why_not_unifiable(f(X,Y,X), f(r,g(X),p), R)), R == clash(r, p, [3]), var(X), var(Y).
why_not_unifiable(p(X,Y), p(f(Y),f(X)), R), R == cycle(Y, f(f(Y))).
why_not_unifiable(f(a,g(h(X))), f(a,g(h(X,X))), R), R == clash(h(X), h(X,X), [2,1]).
\+ why_not_unifiable(f(X), f(g(_)), _), var(X).

% Shared terms are not walked as trees.
(doubled(N, Leaf, Term) :- ( N =:= 0 -> Term = Leaf ; M is N - 1, doubled(M, f(Leaf,Leaf), Term) )).
doubled(200, X, S), doubled(200, Y, T), mgu(S, T, U), U == [X = Y], apply_substitution(U, S, R), R == T.
doubled(200, _, S), doubled(200, _, T), why_not_unifiable(S-a, T-b, clash(a, b, [2])).

% Properties, on seeded random terms.
random_term(Depth, Vars, Term) :-
    Choice is random(2 + Depth),
    Below is Depth - 1,
    (   Choice < 2 -> random_member(Term, [a|Vars])
    ;   Choice < 3 -> Term = g(A), random_term(Below, Vars, A)
    ;   Term = f(A, B), random_term(Below, Vars, A), random_term(Below, Vars, B)
    ).
random_substitution(Vars, Substitution) :-
    random_permutation(Vars, [X, Y|_]),
    Substitution = [X = S, Y = T],
    random_term(2, Vars, S),
    random_term(2, Vars, T).
always(Goal) :- set_random(seed(1965)), forall(between(1, 300, _), Goal).

always(( Vars = [_,_,_,_], random_substitution(Vars, A), random_substitution(Vars, B),
         random_term(3, Vars, T), compose_substitutions(A, B, AB), more_general(A, AB),
         apply_substitution(A, T, TA), apply_substitution(B, TA, InTurn),
         apply_substitution(AB, T, AtOnce), AtOnce == InTurn )).
always(( Vars = [_,_,_,_], random_term(3, Vars, S), random_term(3, Vars, T),
         (   mgu(S, T, U)
         ->  \+ why_not_unifiable(S, T, _),
             apply_substitution(U, S-T-Vars, S1-T1-Values), S1 == T1,
             apply_substitution(U, Values, Again), Again == Values,
             copy_term(Values, Copy), unify_with_occurs_check(S, T), Copy =@= Vars
         ;   why_not_unifiable(S, T, _), \+ unify_with_occurs_check(S, T)
         ) )).

skolemizes(Formula, Expected) :- reset_gensym(sk), det(skolemize(Formula, Result)), Result == Expected.
skolemizes(exists(X, p(X)), p(sk1)), var(X).
skolemizes(all(X, exists(Y, loves(X,Y))), all(X, loves(X,sk1(X)))).
skolemizes(forall([X,Y], some([A,B], p(X,Y,A,B))), forall([X,Y], p(X,Y,sk1(X,Y),sk2(X,Y)))).
skolemizes(all(x, ex(y, p(x,y))), all(x, p(x,sk1(x)))).
skolemizes(all(X:exists(Y:p(X,Y))), all(X:p(X,sk1(X)))).
skolemizes(Y^p(Free,Y), p(Free,sk1(Free))).
skolemizes(not(all(X, p(X))), not(p(sk1))).
skolemizes(\+ exists(X, all(Y, p(X,Y))), \+ exists(X, p(X,sk1(X)))).
skolemizes((all(X, p(X)) -> exists(X, q(X))), (p(sk1) -> q(sk2))).
skolemizes((exists(X, q(X)) :- exists(X, p(X))), (q(sk1) :- exists(X, p(X)))).
skolemizes(and(all(X, p(X)), or(q, exists(Y, r(Y)))), and(all(X, p(X)), or(q, r(sk1)))).
skolemizes(iff(q, exists(X, p(X))), and(implies(q, p(sk1)), implies(exists(X, p(X)), q))).
skolemizes(exists(X, iff(q, p(X))), iff(q, p(sk1))).
skolemizes(exists(X, p(X, sk1)), p(sk2, sk1)).
skolemize(all(X, exists(Y, all(X, p(X,Y)))), all(A, all(B, p(C,S)))), A == X, B == C, B \== X, arg(1, S, D), D == X.
skolemize(exists(X, p(X)), A), skolemize(exists(X, p(X)), B), A \== B.
skolemize(_, _) raises instantiation_error.
skolemize(exists(f(a), p), _) raises type_error(variable, f(a)).
