% Size: 100000
% Type inference in two passes: collect equations, then solve them in order.
gen(var(X), E, T) --> { memberchk(X-T0, E) }, [T = T0].
gen(int, _, T) --> [T = int].
gen(lam(X, B), E, T) --> [T = (A->R)], gen(B, [X-A|E], R).
gen(app(F, A), E, T) --> gen(F, E, TF), gen(A, E, TA), [TF = (TA->T)].
gen(pair(A, B), E, T) --> gen(A, E, TA), gen(B, E, TB), [T = TA*TB].
term(0, var(z)) :- !.
term(N, app(lam(x, pair(var(x), int)), T)) :- M is N-1, term(M, T).
solve([]).
solve([X=X|Es]) :- solve(Es).
run(N) :- term(N, T), phrase(gen(lam(z, T), [], _), Es), solve(Es), length(Es, L), write(L), nl.
