% Run: FILE -g "why_not(path(a, d))"
% Must say: (?i)left[-\s]+recurs|calls\s+itself
% The report names the clause that calls itself first.
edge(a, b).
edge(b, c).
edge(c, a).
path(X, Y) :- edge(X, Y).
path(X, Y) :- path(X, Z), edge(Z, Y).
