% Finding and counting subterms. The `term` predicates unify, and the `var` ones compare with ==.

:- module(occurs,
          [ sub_term/2, sub_var/2, contains_term/2, contains_var/2, free_of_term/2, free_of_var/2,
            occurrences_of_term/3, occurrences_of_var/3, sub_term_shared_variables/3
          ]).
:- autoload_from(sub_term_shared_variables/3).

sub_term(Sub, Term) :- must_be(acyclic, Term), subterm(Term, Sub).

subterm(Term, Term).
subterm(Term, Sub) :- compound(Term), Term =.. [_|Arguments], member(X, Arguments), subterm(X, Sub).

sub_var(Sub, Term) :- contains_var(Sub, Term).

contains_term(Sub, Term) :- sub_term(Sub, Term), !.

contains_var(Sub, Term) :-
    ( var(Sub) -> term_variables(Term, Vars), member(X, Vars) ; sub_term(X, Term) ),
    X == Sub,
    !.

free_of_term(Sub, Term) :- \+ contains_term(Sub, Term).
free_of_var(Sub, Term) :- \+ contains_var(Sub, Term).

occurrences_of_term(Sub, Term, Count) :- aggregate_all(count, sub_term(Sub, Term), Count).
occurrences_of_var(Sub, Term, Count) :-
    aggregate_all(count, ( sub_term(X, Term), X == Sub ), Count).

sub_term_shared_variables(Sub, Term, Shared) :-
    term_variables(Sub, Variables),
    include(also_outside(Sub, Term), Variables, Found),
    sort(Found, Shared).

also_outside(Sub, Term, Variable) :-
    occurrences_of_var(Variable, Sub, Inside),
    occurrences_of_var(Variable, Term, All),
    All > Inside.
