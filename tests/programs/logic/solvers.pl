% The rules for chr.pl.

:- use_module(library(chr)).
:- use_module(other).

:- chr_type colour ---> red ; green.
:- chr_constraint leq/2, gcd/1, pair/1, seen/1, quiet/0, loud/0, inner/1, probe/1, guarded/1, left/1, right/1,
                  choose/1, lookup/1, paint(+int, ?colour), palette(?list(colour)), count/2, hoard/1.

reflexive     @ leq(X, X) <=> true.
antisymmetric @ leq(X, Y), leq(Y, X) <=> X = Y.
repeated      @ leq(X, Y) \ leq(X, Y) <=> true.
transitive    @ leq(X, Y), leq(Y, Z) ==> leq(X, Z).

gcd(0) <=> true.
gcd(N) \ gcd(M) <=> N =< M | L is M mod N, gcd(L).

pair(X), pair(Y) ==> format('~w-~w ', [X, Y]).
seen(_) ==> write('seen ').
quiet # Id, loud ==> write(heard) pragma passive(Id).
probe(K), inner(f(K, V)) ==> write(V).
guarded(X) <=> member(X, [1, 2]) | write(one).

left(K), right(K) <=> write(both).
left(k) <=> write(alone).

choose(X) <=> ( X = 1 ; X = 2 ), gcd(X).
lookup(N) <=> fibonacci(N, F), gcd(F).

count(N, N) <=> true.
count(I, N) <=> J is I + 1, count(J, N).

hoard(N) ==> M is N + 1, hoard(M).

:- table fibonacci/2, common/1.

fibonacci(N, F) :- ( N < 2 -> F = N ; A is N - 1, B is N - 2, fibonacci(A, G), fibonacci(B, H), F is G + H ).

common(N) :- gcd(4), gcd(6), find_chr_constraint(gcd(N)).
