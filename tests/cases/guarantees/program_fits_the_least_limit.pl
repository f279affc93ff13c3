% Options: --memory-limit 1M
% Prints: fits
% The system's own predicates leave a program room for a table and 4,000 facts under the least limit.
:- table count/1.
:- dynamic(fact/1).

count(0).
count(N) :- count(M), M < 4000, N is M + 1.

main :- count(7), forall(between(1, 4000, I), assertz(fact(I))), write(fits), nl.
