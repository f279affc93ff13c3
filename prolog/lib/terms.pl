% Comparing, measuring and mapping terms.

:- module(terms,
          [ subsumes_chk/2, subsumes/2, variant/2, term_size/2, same_functor/2,
            mapargs/3, mapsubterms/3
          ]).

:- meta_predicate(mapargs(2, ?, ?)).
:- meta_predicate(mapsubterms(2, ?, ?)).

subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

variant(X, Y) :- X =@= Y.

% A compound counts one cell for its name and one for each argument. Each is emptied once counted,
% in a copy, so that the walk ends on shared and cyclic terms.
term_size(Term, Size) :-
    findall(Cells, ( copy_term_nat(Term, Copy), cells([Copy], _, 0, Cells) ), [Size]).

cells([], _, Size, Size).
cells([Term|Terms], Mark, Size0, Size) :-
    (   compound(Term), arg(1, Term, First), First \== counted(Mark)
    ->  Term =.. [_|Arguments],
        functor(Term, _, Arity),
        setarg(1, Term, counted(Mark)),
        Size1 is Size0 + Arity + 1,
        include(compound, Arguments, Compounds),
        append(Compounds, Terms, Pending),
        cells(Pending, Mark, Size1, Size)
    ;   cells(Terms, Mark, Size0, Size)
    ).

same_functor(X, Y) :-
    (   nonvar(X) -> functor(X, Name, Arity), functor(Y, Name, Arity)
    ;   functor(Y, Name, Arity), functor(X, Name, Arity)
    ).

mapargs(Goal, Term0, Term) :-
    same_functor(Term0, Term),
    Term0 =.. [_|Arguments0],
    Term =.. [_|Arguments],
    maplist(Goal, Arguments0, Arguments).

mapsubterms(Goal, Term0, Term) :- must_be(acyclic, Term0), rewrite(Goal, Term0, Term).

rewrite(Goal, Term0, Term) :-
    (   nonvar(Term0), call(Goal, Term0, New) -> Term = New
    ;   compound(Term0) -> mapargs(rewrite(Goal), Term0, Term)
    ;   Term = Term0
    ).
