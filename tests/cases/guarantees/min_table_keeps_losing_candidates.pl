% Options: --memory-limit 8M
% Prints: cost(1)
% The table holds one answer, and the candidates that lose leave nothing behind.
:- table best(min).
best(cost(N)) :- between(1, 1000000, N).

main :- catch(best(Best), error(Best, _), true), write(Best), nl.
