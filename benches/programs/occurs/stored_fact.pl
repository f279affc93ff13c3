% Size: 30000
% Fetches large ground facts from the database, into a new variable.
:- dynamic(row/2).
run(N) :- numlist(1, 1000, L), forall(between(1, 100, I), assertz(row(I, L))), forall(between(1, N, I), (K is I mod 100+1, row(K, X), X = [_|_])), write(ok), nl.
