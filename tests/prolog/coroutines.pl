% dif/2, freeze/2, when/2 and reified conditions.

det(dif(a, b)).
\+ dif(a, a).
\+ dif(X, X).
\+ (dif(X, Y), X = Y).
\+ (dif(X, Y), X = 1, Y = 1).
det((dif(X, Y), X = 1, Y = 2)).
\+ (dif(X, Y), X = Z, Y = Z).
\+ (dif(f(X, Y), f(Y, X)), X = Y).
\+ (dif(f(X, Y), f(1, 2)), X = 1, Y = 2).
\+ (dif(X, Y), X = f(A), Y = f(B), A = B).
det((dif(f(X, Y), f(1, 2)), Y = 3, copy_term(X, _, Goals))), Goals == [].
\+ (length(L, 100), length(M, 100), dif(L, M), maplist(=, L, M)).
\+ (length(L, 100), length(M, 100), dif(L, M), reverse(L, R), reverse(M, S), maplist(=, R, S)).
\+ (dif(X, Y), f(X, Y) = f(1, 1)).
\+ (dif(X, Y), f(X, Y) = f(g(A), g(B)), A = B).
\+ (dif(X, Y), dif(Z, a), X = Z, Y = Z).
\+ (dif(X, a), freeze(Y, true), X = Y, Y = a).
\+ (freeze(Y, true), dif(X, a), X = Y, Y = a).
dif(X, Y), X = 1, copy_term(Y, Z, Goals), Goals == [dif(1, Z)].
dif(X, Y), X = f(_), copy_term(Y, Z, Goals), Goals = [dif(f(_), V)], V == Z.

% In whatever order the goals come, dif/2 accepts just the bindings that leave its terms different.
random_term(Vars, Term) :-
    random_member(X, Vars), random_member(Y, Vars),
    random_member(Term, [X, X, X, a, b, f(X), g(X, Y)]).
random_equation(Vars, unify_with_occurs_check(X, Y)) :- random_member(X, Vars), random_term(Vars, Y).
set_random(seed(1)),
    forall(between(1, 500, _),
           ( Vars = [_, _, _, _], random_term(Vars, X), random_term(Vars, Y),
             length(Equations, 3), maplist(random_equation(Vars), Equations),
             random_permutation([dif(X, Y)|Equations], Goals),
             (   \+ ( maplist(call, Equations), X \== Y ) -> \+ maplist(call, Goals)
             ;   maplist(call, Goals)
             ) )).

answers(X, (dif(X, b), member(X, [a, b, c])), [a, c]).
det((dif(X, Y), copy_term(X-Y, A-B, Goals))), Goals == [dif(A, B)], \+ attvar(A).
\+ (dif(X, a), copy_term(X, _, _), X = a).
\+ (dif(X, a), copy_term(X, Y), Y = a).

det((freeze(X, Y = woken), var(Y), X = 1)), Y == woken.
det(freeze(1, Y = now)), Y == now.
freeze(X, write(a)), freeze(X, write(b)), X = 1 prints ab.
det((freeze(X, A = 1), freeze(Y, B = 2), X = Y, var(A), X = go)), A-B == 1-2.
answers(X, (freeze(X, X > 1), member(X, [1, 2, 3])), [2, 3]).
det((freeze(X, foo(Y)), frozen(X, G))), G == freeze(X, foo(Y)).
det(frozen(_, G)), G == true.

det((when(nonvar(X), Y = 1), var(Y), X = f(_))), Y == 1.
det((when(ground(X), Y = 1), X = f(A, B), A = 1, var(Y), B = g(C), var(Y), C = 2)), Y == 1.
det((when(?=(X, Y), Z = 1), X = f(_), var(Z), Y = g)), Z == 1.
det((when((nonvar(X), nonvar(Y)), Z = 1), X = 1, var(Z), Y = 1)), Z == 1.
when((nonvar(X) ; nonvar(Y)), write(once)), X = 1, Y = 1 prints once.
det((when(ground(X-Y), true), copy_term(X-Y, A-B, Goals))), Goals == [when(ground(A-B), user:true)].
when(_, true) raises instantiation_error.
when(soon, true) raises domain_error(when_condition, soon).
C = (C, C), when(C, true) raises domain_error(when_condition, _).
det((put_attr(X, colour, red), copy_term(X, Y, Goals))), Goals == [put_attr(Y, colour, red)].

det(if_(a = a, R = yes, R = no)), R == yes.
answers(R, if_(_ = a, R = yes, R = no), [yes, no]).
det(if_((a = b ; dif(a, b)), R = yes, R = no)), R == yes.
det(if_((a = a, a = b), R = yes, R = no)), R == no.
det(tfilter(=(a), [a, b, a], L)), L == [a, a].
det(tpartition(=(a), [a, b], P, F)), P-F == [a]-[b].
det((memberd_t(b, [a, b], T), memberd_t(c, [a, b], U))), T-U == true-false.
answers(X, tmember(=(X), [a, b, a]), [a, b]).
atom_si(a), integer_si(1), atomic_si(1), list_si([_]), chars_si([a]), dif_si(a, b), \+ list_si(a).
list_si([a|_]) raises instantiation_error.
dif_si(_, a) raises instantiation_error.
