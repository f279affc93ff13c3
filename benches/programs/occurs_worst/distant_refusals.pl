% Size: 3000
% Tries to bind the middle and the last variable of a long list to that list, in turn.
run(N) :-
    length(List, N), Half is N // 2, nth1(Half, List, Middle), last(List, Last),
    forall(between(1, N, _), ( try(Middle, List), try(Last, List) )),
    write(done), nl.

try(Var, List) :- \+ \+ ignore(Var = List).
