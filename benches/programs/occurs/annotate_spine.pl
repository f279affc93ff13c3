% Size: 300000
% Binds each variable of a long open list to a term that holds the rest of that list.
run(N) :- length(List, N), annotate(List), List = [First|_], functor(First, Name, _), write(Name), nl.

annotate([]).
annotate([Note|Rest]) :- Note = before(Rest), annotate(Rest).
