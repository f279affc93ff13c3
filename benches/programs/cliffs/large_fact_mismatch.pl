% Size: 40000
% Facts with a large argument. One whose key does not match must not be copied.
:- dynamic(doc/3).
run(N) :- numlist(1, 500, L), forall(between(1, 8, I), assertz(doc(id(I), L, x))), M is N*5, forall(between(1, M, _), doc(id(8), _, _)), write(ok), nl.
