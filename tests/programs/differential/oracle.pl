% For GNU Prolog: answers every query with each unification spelt out, so that no cyclic term is
% made. A line ends in `% cycle` if the occurs check mattered, in `% endless` if the query ran out
% of fuel, and otherwise in `% plain`.

:- include(driver).

:- dynamic(query/2).

oracle(File) :-
    read_clauses(File, Clauses),
    forall(member(Clause, Clauses), ( spell_clause(Clause, Spelt), assertz(Spelt) )),
    forall(query(Id, _), judge(Id)).

judge(Id) :-
    g_assign(fuel, 3000),
    g_assign(verdict, plain),
    answer(Id),
    g_read(verdict, Verdict),
    write(' % '), write(Verdict), nl.

spell_clause(query(Id, Goal), query(Id, Goal)).
spell_clause((Head :- Body), (General :- unify(General, Head), Spelt)) :-
    functor(Head, Name, Arity),
    functor(General, Name, Arity),
    spell(Body, Spelt).

spell(X = Y, unify(X, Y)) :- !.
spell(X \= Y, \+ unify(X, Y)) :- !.
spell(fact(X), ( fact(Y), unify(X, Y) )) :- !.
spell(arg(N, Term, X), ( arg(N, Term, Y), unify(X, Y) )) :- !.
spell(element(X, List), ( element(Y, List), unify(X, Y) )) :- !.
spell(join(Xs, Ys, Zs), checked_join(Xs, Ys, Zs)) :- !.
spell(digit(X), ( digit(Y), unify(X, Y) )) :- !.
spell(findall(X, G, List), findall(X, S, List)) :- !, spell(G, S).
spell(catch(G, Ball, H), catch(S, Ball, T)) :- !, spell(G, S), spell(H, T).
% GNU Prolog's own soft cut loses alternatives when its condition calls a dynamic predicate. The
% last argument of setarg/4 makes the change survive backtracking.
spell(( If *-> Then ; Else ),
      ( Seen =.. [seen, no], ( call(I), setarg(1, Seen, yes, false), T ; Seen == seen(no), E ) )) :-
    !,
    maplist(spell, [If, Then, Else], [I, T, E]).
spell(Goal, Spelt) :-
    Goal =.. [Name|Goals],
    length(Goals, Arity),
    memberchk(Name/Arity, [(',')/2, (;)/2, (->)/2, (\+)/1, call/1, once/1, forall/2]),
    !,
    maplist(spell, Goals, Parts),
    Spelt =.. [Name|Parts].
spell(Goal, Goal).

checked_join(Xs, Ys, Zs) :- unify(Xs-Ys, []-Zs).
checked_join(As, Ys, Cs) :- unify(As-Cs, [X|Xs]-[X|Zs]), checked_join(Xs, Ys, Zs).

unify(X, Y) :-
    g_dec(fuel, Fuel),
    (   Fuel < 0 -> g_assign(verdict, endless), throw(endless)
    ;   nonvar(X), nonvar(Y) -> X =.. [Name|Xs], Y =.. [Name|Ys], maplist(unify, Xs, Ys)
    ;   unify_with_occurs_check(X, Y) -> true
    ;   g_assign(verdict, cycle), fail
    ).
