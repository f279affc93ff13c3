% A tableau prover for first-order logic. It is wrong without the occurs check: from "everyone
% loves someone" it proves "someone is loved by everyone", by solving X = f(g(X)).
%
%     herbrand prolog/examples/tableau.pl -g main
%     herbrand prolog/examples/tableau.pl -g main --occurs-check=true
%
% A formula is an atom of logic, -F, (F, G), (F ; G), (F -> G), all(X, F) or some(X, F).

% A formula is valid if every branch of its negation's tableau closes. Limit bounds the instances
% of universal formulas on one branch.
valid(Formula) :-
    normal(-Formula, [], Normal),
    between(1, 4, Limit),
    refute([Normal], [], Limit),
    !.

% normal(+Formula, +Universals, -Normal): moves negations inward, and replaces each existential
% variable by a new function of the universal variables around it.
normal(-(-F), Us, N) :- !, normal(F, Us, N).
normal(-((F, G)), Us, N) :- !, normal((-F ; -G), Us, N).
normal(-((F ; G)), Us, N) :- !, normal((-F, -G), Us, N).
normal(-((F -> G)), Us, N) :- !, normal((F, -G), Us, N).
normal(-all(X, F), Us, N) :- !, normal(some(X, -F), Us, N).
normal(-some(X, F), Us, N) :- !, normal(all(X, -F), Us, N).
normal((F -> G), Us, N) :- !, normal((-F ; G), Us, N).
normal((F, G), Us, (M, N)) :- !, normal(F, Us, M), normal(G, Us, N).
normal((F ; G), Us, (M ; N)) :- !, normal(F, Us, M), normal(G, Us, N).
normal(all(X, F), Us, all(X, Us, N)) :- !, normal(F, [X|Us], N).
normal(some(X, F), Us, N) :- !, gensym(skolem, Name), X =.. [Name|Us], normal(F, Us, N).
normal(Literal, _, Literal).

% refute(+Formulas, +Literals, +Limit): the branch that holds these is contradictory.
refute([(F, G)|Fs], Literals, Limit) :- !, refute([F, G|Fs], Literals, Limit).
refute([(F ; G)|Fs], Literals, Limit) :- !,
    refute([F|Fs], Literals, Limit),
    refute([G|Fs], Literals, Limit).
refute([all(X, Outer, F)|Fs], Literals, Limit) :- !,
    Limit > 0,
    Left is Limit - 1,
    copy_term(Outer-F, Outer-Instance),
    append(Fs, [all(X, Outer, F)], Later),
    refute([Instance|Later], Literals, Left).
refute([Literal|_], Literals, _) :- opposite(Literal, Opposite), member(Opposite, Literals).
refute([Literal|Fs], Literals, Limit) :- refute(Fs, [Literal|Literals], Limit).

opposite(-Atom, Atom) :- !.
opposite(Atom, -Atom).

% Each quantifier has a variable of its own.
claim('If all men are mortal and Socrates is a man, he is mortal',
      ((all(X, (man(X) -> mortal(X))), man(socrates)) -> mortal(socrates))).
claim('If someone is loved by everyone, everyone loves someone',
      (some(Y, all(X, loves(X, Y))) -> all(U, some(V, loves(U, V))))).
claim('If everyone loves someone, someone is loved by everyone',
      (all(X, some(Y, loves(X, Y))) -> some(V, all(U, loves(U, V))))).

main :-
    forall(claim(Text, Formula),
           (   valid(Formula) -> format('~w: proved~n', [Text])
           ;   format('~w: not proved~n', [Text])
           )).
