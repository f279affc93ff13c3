% Size: 300000
% Binds each of N old variables, all inside one checked term, to a younger term that keeps growing.
run(N) :-
    length(Vars, N),
    same(box(_), box(Vars)),
    fill(Vars, [], Last),
    length(Last, Length), write(Length), nl.

same(X, X).

fill([], List, List).
fill([Var|Vars], List0, List) :- same(Var, [item(_)|List0]), fill(Vars, Var, List).
