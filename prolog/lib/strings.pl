% Joining and splitting strings, and converting terms to them.

:- module(strings, [atomics_to_string/2, atomics_to_string/3, string_lines/2, term_string/3]).

atomics_to_string(Parts, String) :- atomics_to_string(Parts, '', String).

atomics_to_string(Parts, Separator, String) :-
    atomic_list_concat(Parts, Separator, Atom),
    atom_codes(Atom, Codes),
    string_codes(String, Codes).

string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines), append(Lines, [''], Ended), atomics_to_string(Ended, '\n', String)
    ;   split_string(String, '\n', '\r', Parts),
        ( append(Ended, [Last], Parts), string_length(Last, 0) -> Lines = Ended ; Lines = Parts )
    ).

term_string(Term, String, Options) :-
    must_be(list, Options),
    (   nonvar(String) -> read_term_from_atom(String, Term, Options)
    ;   memberchk(quoted(_), Options) -> format(string(String), '~W', [Term, Options])
    ;   format(string(String), '~W', [Term, [quoted(true)|Options]])
    ).
