% Size: 3000
% Built-ins give large results, both to new variables and to variables inside a term.
run(N) :-
    findall(K-f(_), ( between(1, 300, I), K is I * 37 mod 101 ), Pairs),
    length(Codes, 600), maplist(=(0'a), Codes), atom_codes(Atom, Codes),
    forall(between(1, N, _),
           ( results(Pairs, Atom), Box = box(_, _, _, _), boxed(Pairs, Atom, Box) )),
    write(done), nl.

results(Pairs, Atom) :-
    keysort(Pairs, Sorted), Term =.. [t|Sorted], term_variables(Term, _), atom_chars(Atom, _),
    b_setval(pairs, Sorted), b_getval(pairs, _).

boxed(Pairs, Atom, box(List, Copy, Codes, Term)) :-
    length(List, 500), copy_term(Pairs, Copy), atom_codes(Atom, Codes), functor(Term, t, 500).
