% Size: 400000
% A static table whose keys lie three levels down, deeper than compiled switches look.
term_expansion(rows, Rows) :- findall(row(not(holds(at(I, _))), I), between(1, 300, I), Rows).
rows.
run(N) :- forall(between(1, N, I), ( K is I mod 300 + 1, row(not(holds(at(K, x))), _) )), write(ok), nl.
