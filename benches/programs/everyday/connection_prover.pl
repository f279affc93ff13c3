% Size: 50
% A connection prover with iterative deepening. It finds the clause for a literal in lit/4, among
% many that have nothing to do with the problem, and proves a pigeonhole problem N times.
:- dynamic(lit/4).

opposite(-Atom, Atom) :- !.
opposite(Atom, -Atom).

store(Clause) :-
    ( ground(Clause) -> Kind = ground ; Kind = open ),
    forall(select(Literal, Clause, Rest), ( copy_term(Literal, Key), assertz(lit(Key, Literal, Rest, Kind)) )).

axiom(Clause) :- between(1, 5, Pigeon), findall(in(bird(Pigeon), hole(Hole)), between(1, 4, Hole), Clause).
axiom([-in(bird(A), Hole), -in(bird(B), Hole)]) :- between(1, 5, A), between(1, 5, B), A < B.
axiom([-Premise, Conclusion]) :-
    between(1, 150, I), J is I + 1, atomic_list_concat([p, I], P), atomic_list_concat([p, J], Q),
    Premise =.. [P, X, f(Y)], Conclusion =.. [Q, g(X), Y].

refute([], _, _).
refute([Literal|Literals], Path, Limit) :-
    \+ ( member(Earlier, Path), Earlier == Literal ),
    opposite(Literal, Wanted),
    (   member(Earlier, Path), unify_with_occurs_check(Earlier, Wanted)
    ;   Limit > 0, Less is Limit - 1,
        lit(Wanted, Found, Rest, _), unify_with_occurs_check(Found, Wanted),
        refute(Rest, [Literal|Path], Less)
    ),
    !,
    refute(Literals, Path, Limit).

depth(Limit) :- once(axiom(Start)), between(1, 20, Limit), refute(Start, [], Limit), !.

run(N) :-
    forall(axiom(Clause), store(Clause)),
    aggregate_all(sum(Limit), ( between(1, N, _), depth(Limit) ), Sum), write(Sum), nl.
