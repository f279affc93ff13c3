% Options: --dialect=swi
% Prints: 1-1
% call_residue_vars/2 finds the constrained variables that copy_term/2 and findall/3 make inside its goal.
main :-
    freeze(X, fail),
    call_residue_vars(copy_term(X, _), Copied),
    call_residue_vars(findall(X, true, _), Collected),
    length(Copied, A), length(Collected, B),
    print(A-B), nl.
