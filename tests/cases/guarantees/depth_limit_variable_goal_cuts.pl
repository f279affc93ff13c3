% Prints: [1,2]
% G is unbound when the goal starts, so it is call(G) and its cut is local.
main :-
    findall(X, call_with_depth_limit(( member(X, [1, 2]), G = !, G ), 10, _), Xs),
    write(Xs), nl.
