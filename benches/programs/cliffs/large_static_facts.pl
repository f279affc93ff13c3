% Size: 100000
% Static facts whose key lies inside a large argument. One that does not match must not be copied.
term_expansion(rows, Rows) :- numlist(1, 100, L), findall(doc(entry(I, L)), between(1, 50, I), Rows).
rows.
run(N) :- forall(between(1, N, _), doc(entry(45, _))), write(ok), nl.
