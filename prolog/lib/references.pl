% References to clauses. erase/1 and instance/2, which also take those of records, are in `records`.

:- module(references, [assert/2, asserta/2, assertz/2, clause/3, nth_clause/3]).

:- meta_predicate(assert(:, -)).
:- meta_predicate(asserta(:, -)).
:- meta_predicate(assertz(:, -)).
:- meta_predicate(clause(:, ?, ?)).
:- meta_predicate(nth_clause(:, ?, ?)).

assert(Clause, Reference) :- '$assert'(Clause, Reference).
asserta(Clause, Reference) :- '$asserta'(Clause, Reference).
assertz(Clause, Reference) :- '$assertz'(Clause, Reference).

clause(Qualified, Body, Reference) :-
    (   var(Reference) -> '$clause'(Qualified, Body, Reference)
    ;   '$referenced_clause'(Reference, Home, Head, Body), names(Qualified, Home, Head)
    ).

nth_clause(Qualified, N, Reference) :-
    (   nonvar(Reference) -> '$clause_number'(Reference, Home, Head, N), names(Qualified, Home, Head)
    ;   nonvar(N) -> '$nth_clause'(Qualified, N, Reference)
    ;   '$clause_references'(Qualified, References), nth1(N, References, Reference)
    ).

% Qualified unifies with Head, which is that of a predicate of the module Home.
names(Qualified, Home, Head) :-
    '$in_module'(Qualified, Module, Plain),
    (   Module = Home -> Plain = Head
    ;   var(Plain) -> Plain = Home:Head
    ;   Plain = Head, predicate_property(Module:Head, imported_from(Home))
    ).
