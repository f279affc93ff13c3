% Size: 300000
% Solves X(i) = node(X(i+1), X(2i)) for N variables, in a scrambled order.
run(N) :-
    Size is 2 * N + 1,
    functor(Vars, vars, Size),
    same(box(_), box(Vars)),
    solve(N, N, Vars),
    write(solved), nl.

solve(0, _, _) :- !.
solve(K, N, Vars) :-
    I is K * 618031 mod N + 1, Next is I + 1, Double is 2 * I,
    arg(I, Vars, X), arg(Next, Vars, Y), arg(Double, Vars, Z),
    X = node(Y, Z),
    K1 is K - 1,
    solve(K1, N, Vars).

same(X, X).
