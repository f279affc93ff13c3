% Prints: [[1,2]]
% user:G is call(user:G), so the cut in G is local, whether the rule is interpreted or compiled.
:- dynamic(r/2).

main :-
    forall(between(1, 100, I), ( assertz(( r(I, X) :- X = I )), r(I, _) )),
    assertz(( r(k, X) :- member(X, [1, 2]), G = ( true, ! ), user:G )),
    findall(Xs, ( between(1, 300, _), findall(X, r(k, X), Xs) ), All),
    sort(All, Distinct), write(Distinct), nl.
