% Size: 3000
% Binds the last variable of each of two long lists to the other list, in turn, by backtracking.
run(N) :-
    length(As, N), last(As, A), length(Bs, N), last(Bs, B),
    forall(between(1, N, _), ( \+ \+ A = Bs, \+ \+ B = As )),
    write(done), nl.
