% Options: --dialect=swi
% Prints: zero-other
% A => rule that term_expansion/2 gives is compiled as a rule.
term_expansion(kinds(Name), [(Zero => K = zero), (Other => L = other)]) :-
    Zero =.. [Name, 0, K],
    Other =.. [Name, _, L].

kinds(kind).

main :- kind(0, A), kind(7, B), print(A-B), nl.
