% Run: FILE -g "why(path(paris, nice))"
% Must say: edge\(paris,\s*lyon\)
% Must say: edge\(lyon,\s*nice\)
% A tabled answer has a finite proof from clauses and facts.
:- table path/2.
path(X, Y) :- edge(X, Y).
path(X, Y) :- path(X, Z), edge(Z, Y).
edge(paris, lyon).
edge(lyon, nice).
