% Size: 300000
% Solves the doubling chain from its root down and then from its leaves up, and binds a variable
% to each node of the graph.
run(N) :-
    chain(N, _, Root, Xs, Fs),
    reverse(Xs, Sx), reverse(Fs, Sf),
    Sx = Sf,
    chain(N, Root, _, Ys, Gs),
    Ys = Gs,
    length(Copies, N),
    Copies = Xs,
    write(solved), nl.

chain(0, X, X, [], []) :- !.
chain(N, X0, Xn, [X1|Xs], [f(X0, X0)|Fs]) :- M is N - 1, chain(M, X1, Xn, Xs, Fs).
