% Options: --dialect=swi
% Prints: [red,green]
% A goal that expands to an if-then leaves the disjunction around it a disjunction.
goal_expansion(first_of(Goal), (Goal -> true)).

colour(C) :- ( first_of(member(C, [red, blue])) ; C = green ).

main :- findall(C, colour(C), Colours), print(Colours), nl.
