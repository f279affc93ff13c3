% Options: --dialect=swi
% Prints: likes(ann,bob)
% The option module(M) of read_term/3 reads with that module's operators.

:- op(700, xfx, grammar:likes).

main :-
    open_string("ann likes bob.", In),
    read_term(In, Term, [module(grammar)]),
    close(In),
    write_canonical(Term), nl.
