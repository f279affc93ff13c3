% Size: 50000
% Has length/2 make a long list again and again. A new list cannot hold the variable that gets it.
run(N) :- forall(between(1, N, _), (length(L, 1000), L = [_|_])), write(ok), nl.
