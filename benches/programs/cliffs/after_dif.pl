% Size: 40000
% A spent dif/2 must not slow the code that follows.
app([], L, L).
app([H|T], L, [H|R]) :- app(T, L, R).
rev([], []).
rev([H|T], R) :- rev(T, S), app(S, [H], R).
run(N) :- \+ \+ dif(_, a), numlist(1, 30, L), forall(between(1, N, _), rev(L, _)), write(ok), nl.
