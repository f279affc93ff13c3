% Size: 30000
% Each test refuses a binding, at the far end of the queue.
% A difference-list queue whose emptiness test is unification, which is right only with the check on; off, it uses ==.
empty(F-B) :- ( current_prolog_flag(occurs_check, true) -> \+ \+ F = B ; F == B ).
bfs(Q, _, C, C) :- empty(Q), !.
bfs([I|F]-B, N, C0, C) :- ( I < N -> L is 2*I, R is L+1, B = [L,R|B1] ; B1 = B ), C1 is C0+1, bfs(F-B1, N, C1, C).
run(N) :- bfs([1|B]-B, N, 0, C), write(C), nl.
