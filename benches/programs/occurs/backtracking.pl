% Size: 300000
% Each step binds a variable to one large open term, checks a term that holds it, backtracks, and
% binds it to another.
run(N) :- length(As, N), length(Bs, N), steps(N, As, Bs), write(done), nl.

steps(0, _, _) :- !.
steps(N, As, Bs) :-
    Holder = holder(Var, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, _),
    (   same(Var, As), same(box(_), box(Holder)), fail
    ;   same(Var, Bs)
    ),
    M is N - 1,
    steps(M, Bs, As).

same(X, X).
