% Size: 150000
% Reads each character of an atom by position, in constant time although one is not ASCII.
run(N) :- length(L, N), maplist(=(0'a), L), atom_codes(S, [233|L]), aggregate_all(count, (between(1, N, I), sub_atom(S, I, 1, _, a)), C), write(C), nl.
