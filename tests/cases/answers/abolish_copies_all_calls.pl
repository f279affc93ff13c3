% Options: --memory-limit 64M
% Prints: abolished
% The tables share the tails of one list, and abolish_table_subgoals/1 copies none of their calls.
:- table len/2.
len([], 0).
len([_|Xs], N) :- len(Xs, M), N is M + 1.

main :-
    numlist(1, 4000, List), len(List, _),
    catch(( abolish_table_subgoals(len(_, _)), write(abolished) ), error(Error, _), write(Error)), nl.
