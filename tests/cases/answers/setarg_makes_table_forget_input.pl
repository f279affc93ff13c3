% Prints: 30000
% Counting calls with nb_setarg/3, in a term that is older than the list, does not make the tables
% read the list again.
:- table len/2.
len([], 0).
len([_|Xs], N) :- count, len(Xs, M), N is M + 1.

count :- nb_getval(calls, Counter), arg(1, Counter, Old), New is Old + 1, nb_setarg(1, Counter, New).

main :-
    nb_setval(calls, calls(0)),
    numlist(1, 30000, List),
    catch(len(List, N), error(N, _), true), write(N), nl.
