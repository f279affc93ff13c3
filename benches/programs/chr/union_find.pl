% Union by rank with path compression: N random unions of N elements. Size: 100000.
:- use_module(library(chr)).
:- chr_option(debug, off).
:- chr_option(optimize, full).
:- chr_constraint make(+int), union(+int, +int), find(+int, ?int), link(+int, +int), root(+int, +int), parent(+int, +int).

make(A) <=> root(A, 0).
union(A, B) <=> find(A, X), find(B, Y), link(X, Y).
parent(A, B), find(A, X) <=> find(B, X), parent(A, X).
root(B, _) \ find(B, X) <=> X = B.
link(A, A) <=> true.
link(A, B), root(A, N), root(B, M) <=> N >= M | parent(B, A), K is max(N, M + 1), root(A, K).
link(B, A), root(A, N), root(B, M) <=> N >= M | parent(B, A), K is max(N, M + 1), root(A, K).

run(N) :-
    makes(N), unions(N, N, 1),
    aggregate_all(count, find_chr_constraint(root(_, _)), Count), write(Count), nl.

makes(0) :- !.
makes(I) :- make(I), Next is I - 1, makes(Next).

unions(0, _, _) :- !.
unions(I, N, Seed0) :-
    Seed1 is Seed0 * 48271 mod 2147483647, Seed is Seed1 * 48271 mod 2147483647,
    A is Seed1 mod N + 1, B is Seed mod N + 1, union(A, B),
    Next is I - 1, unions(Next, N, Seed).
