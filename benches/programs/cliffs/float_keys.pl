% Size: 2000000
% A predicate keyed by floats must leave no choice point, so that the loop stays flat.
rate(0.5, 1).
rate(1.5, 2).
loop(0, S, S) :- !.
loop(N, S0, S) :- rate(0.5, C), S1 is S0+C, M is N-1, loop(M, S1, S).
run(N) :- loop(N, 0, S), write(S), nl.
