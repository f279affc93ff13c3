% Options: --dialect=swi
% Prints: hello
% A meta-argument is expanded once its predicate is declared, though the clauses come later.
:- meta_predicate quietly(0).

goal_expansion(greet, writeln(hello)).

main :- quietly(greet).

quietly(Goal) :- call(Goal).
