% Prints: [0,1,2,3]
% The setup_call_cleanup/3 has exited, leaving a choice, before the incomplete table is called. It is
% not around that call, which can therefore be suspended.
:- table p/1.
p(0).
p(Y) :- setup_call_cleanup(true, member(Step, [1, 2]), true), p(X), Y is X + Step, Y =< 3.

main :- catch(setof(X, p(X), Xs), error(Xs, _), true), write(Xs), nl.
