% Size: 20000
% A depth-first search that retracts each edge as it follows it. Open walks must keep their index.
:- dynamic(edge/2).
visit(X) :- retract(edge(X, Y)), visit(Y), fail.
visit(_).
run(N) :- forall((between(1, N, I), member(K, [1, 7, 31])), (J is (I*K+1) mod N+1, assertz(edge(I, J)))), visit(1), aggregate_all(count, edge(_, _), C), write(C), nl.
