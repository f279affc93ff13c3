% Size: 5
% Fused runs: held out
% Four provers, tried on families of formulas up to size N: a sequent calculus for intuitionistic
% logic that builds proof terms, one that works on nested Horn clauses, a classical procedure that
% splits on variables, and a connection prover for first-order clauses.
:- module(provers, [run/1, intuitionistic/2, classical/1, first_order/2]).

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).

:- op(500, fy, ~).
:- op(600, xfy, &).
:- op(650, xfy, or).
:- op(700, xfy, imp).
:- op(750, xfy, iff).

:- dynamic contrapositive/3.

run(N) :-
    forall(( family(Name, Extra), Size is max(1, N + Extra) ), try_family(Name, Size)),
    Arrows is N + 1,
    survey(Arrows),
    forall(problem(Name, Formula),
           (   first_order(Formula, Depth)
           ->  format('~w: proved at depth ~d~n', [Name, Depth])
           ;   format('~w: not proved~n', [Name])
           )).

try_family(Name, Size) :-
    call(Name, Size, Formula),
    (   intuitionistic(Formula, Proof)
    ->  term_nodes(Proof, 0, Nodes), format(atom(Verdict), 'a proof of ~d nodes', [Nodes])
    ;   classical(Formula)
    ->  Verdict = 'only classical'
    ;   Verdict = 'not valid'
    ),
    format('~w ~d: ~w~n', [Name, Size, Verdict]).

term_nodes(Term, N0, N) :-
    N1 is N0 + 1,
    ( compound(Term) -> Term =.. [_|Parts], foldl(term_nodes, Parts, N1, N) ; N = N1 ).

% The families

family(pigeons, -1).
family(ring, -3).
family(shuffled_equivalences, -1).
family(ladder, 2).
family(doubted_ladder, 1).
family(excluded_middles, -2).

join(_, [F], F) :- !.
join(Op, [F|Fs], Joined) :- join(Op, Fs, Rest), Joined =.. [Op, F, Rest].

every(Template, Goal, Op, Formula) :- findall(Template, Goal, Fs), join(Op, Fs, Formula).

pigeons(Holes, Placed imp Shared) :-
    Birds is Holes + 1,
    every(Somewhere, ( between(1, Birds, B), every(p(B-H), between(1, Holes, H), or, Somewhere) ),
          &, Placed),
    every(p(A-H) & p(B-H), ( between(1, Holes, H), between(1, Birds, A), between(1, Birds, B), A < B ),
          or, Shared).

ring(Half, Links imp All) :-
    Count is 2 * Half + 1,
    every(p(I), between(1, Count, I), &, All),
    every((p(I) iff p(J)) imp All, ( between(1, Count, I), J is I mod Count + 1 ), &, Links).

shuffled_equivalences(Count, Forwards iff Backwards) :-
    findall(p(I), between(1, Count, I), Atoms),
    reverse(Atoms, Reversed),
    join(iff, Atoms, Forwards),
    join(iff, Reversed, Backwards).

rungs(Count, Rungs) :-
    every(((p(I) imp p(J)) imp p(J)) & (p(I) imp p(I) imp p(J)),
          ( between(1, Count, I), J is I - 1 ), &, Rungs).

ladder(Count, (p(Count) & Rungs) imp p(0)) :- rungs(Count, Rungs).
doubted_ladder(Count, (~ ~p(Count) & Rungs) imp p(0)) :- rungs(Count, Rungs).

excluded_middles(Count, ~ ~All) :- every(p(I) or ~p(I), between(1, Count, I), &, All).

% The sequent calculus. No rule copies a formula, so the search ends. A hypothesis is Proof:Formula.

intuitionistic(Formula, Proof) :- expand(Formula, Plain), right(Plain, [], Proof), !.

expand(~A, B imp false) :- !, expand(A, B).
expand(A iff B, (C imp D) & (D imp C)) :- !, expand(A, C), expand(B, D).
expand(p(X), p(X)) :- !.
expand(Formula, Plain) :-
    Formula =.. [Op|Parts],
    maplist(expand, Parts, Plains),
    Plain =.. [Op|Plains].

right(Goal, Context, Proof) :- memberchk(Proof:Goal, Context), !.
right(_, Context, abort(Proof)) :- memberchk(Proof:false, Context), !.
right(A imp B, Context, lambda(X, Proof)) :- !, assume(X:A, Context, More), right(B, More, Proof).
right(A & B, Context, pair(P, Q)) :- !, right(A, Context, P), right(B, Context, Q).
right(Goal, Context, Proof) :-
    select(Hypothesis, Context, Rest),
    simplify(Hypothesis, Rest, Simpler), !,
    right(Goal, Simpler, Proof).
right(Goal, Context, case(P, X, Left, Y, Right)) :-
    select(P:(A or B), Context, Rest), !,
    right(Goal, [X:A|Rest], Left),
    right(Goal, [Y:B|Rest], Right).
right(A or B, Context, Proof) :-
    ( right(A, Context, P), Proof = left(P) ; right(B, Context, P), Proof = right(P) ), !.
right(Goal, Context, Proof) :-
    select(F:((A imp B) imp C), Context, Rest),
    right(A imp B, [lambda(Y, apply(F, lambda(_, Y))):(B imp C)|Rest], P), !,
    assume(apply(F, P):C, Rest, More),
    right(Goal, More, Proof).

assume(Proof:Formula, Context, More) :-
    ( memberchk(_:Formula, Context) -> More = Context ; More = [Proof:Formula|Context] ).

simplify(P:(A & B)) --> assume(first(P):A), assume(second(P):B).
simplify(F:(A imp B), Context, More) :- simplify_arrow(A, B, F, Context, More).

simplify_arrow(false, _, _) --> [].
simplify_arrow(p(X), B, F, Context, More) :-
    memberchk(P:p(X), Context),
    assume(apply(F, P):B, Context, More).
simplify_arrow(C & D, B, F) --> assume(curry(F):(C imp D imp B)).
simplify_arrow(C or D, B, F) --> assume(on_left(F):(C imp B)), assume(on_right(F):(D imp B)).

% Formulas of implications alone, as nested clauses Head-Body.

nested(A imp B, Head-[Premise|Body]) :- !, nested(A, Premise), nested(B, Head-Body).
nested(Atom, Atom-[]).

horn(Head-Body, Context0) :-
    append(Body, Context0, Context),
    memberchk(Head-_, Context),
    horn_atom(Head, Context).

horn_atom(Goal, Context) :- memberchk(Goal-[], Context), !.
horn_atom(Goal, Context) :-
    select(Head-Body, Context, Others),
    select(Premise, Body, Remaining),
    horn_premise(Premise, Head-Remaining, Others), !,
    horn_atom(Goal, [Head-Remaining|Others]).

horn_premise(Atom-[], _, Context) :- !, memberchk(Atom-[], Context).
horn_premise(Atom-Body, Head-Remaining, Context) :-
    horn(Atom-Body, [Head-[Atom-[]|Remaining]|Context]).

% Every formula with that many arrows, up to the names of its atoms, goes to both provers.
survey(Arrows0) :-
    Arrows is min(Arrows0, 6),
    findall(Verdict, ( implication(Arrows, Formula), verdict(Formula, Verdict) ), Verdicts),
    msort(Verdicts, Sorted),
    clumped(Sorted, Counts),
    format('~d arrows: ~w~n', [Arrows, Counts]).

implication(Arrows, Formula) :- shape(Formula, Arrows, 0, Atoms, []), name_atoms(Atoms, 0).

shape(p(X), N, N) --> [X].
shape(A imp B, N0, N) --> { succ(N1, N0) }, shape(A, N1, N2), shape(B, N2, N).

name_atoms([], _).
name_atoms([X|Xs], Used) :- between(0, Used, X), Next is max(Used, X + 1), name_atoms(Xs, Next).

verdict(Formula, Verdict) :-
    nested(Formula, Clause),
    (   horn(Clause, [])
    ->  ( intuitionistic(Formula, _) -> Verdict = theorem ; Verdict = disputed )
    ;   intuitionistic(Formula, _)
    ->  Verdict = disputed
    ;   classical(Formula)
    ->  Verdict = classical
    ;   Verdict = invalid
    ).

% Classical validity: give an atom each value in turn, and simplify.

classical(Formula) :- expand(Formula, Plain), atoms(Plain, Atoms), valid(Atoms, Plain).

atoms(p(X), [X]) :- !.
atoms(Formula, Atoms) :- Formula =.. [_|Parts], maplist(atoms, Parts, Sets), ord_union(Sets, Atoms).

valid(_, true) :- !.
valid([X|Xs], Formula) :-
    Formula \== false,
    forall(member(Value, [false, true]), ( assign(Formula, X, Value, Rest), valid(Xs, Rest) )).

assign(p(Y), X, Value, Result) :- !, ( X == Y -> Result = Value ; Result = p(Y) ).
assign(Formula, X, Value, Result) :-
    Formula =.. [Op, A, B], !,
    assign(A, X, Value, C),
    assign(B, X, Value, D),
    ( shortcut(Op, C, D, Short) -> Result = Short ; Result =.. [Op, C, D] ).
assign(Constant, _, _, Constant).

shortcut(&, true, A, A).
shortcut(&, A, true, A).
shortcut(&, false, _, false).
shortcut(&, _, false, false).
shortcut(or, false, A, A).
shortcut(or, A, false, A).
shortcut(or, true, _, true).
shortcut(or, _, true, true).
shortcut(imp, true, A, A).
shortcut(imp, false, _, true).
shortcut(imp, _, true, true).

% The connection prover refutes the clauses of the negated formula, by iterative deepening.

first_order(Formula, Depth) :-
    normal(~Formula, [], Normal, 1, _),
    clauses(Normal, Clauses),
    retractall(contrapositive(_, _, _)),
    forall(( member(Clause, Clauses), select(Literal, Clause, Rest) ),
           ( functor_of(Literal, Key), assertz(contrapositive(Key, Literal, Rest)) )),
    between(1, 8, Depth),
    member(Start, Clauses),
    \+ ( member(Literal, Start), Literal \= ~_ ),
    refute(Start, [], Depth), !.

functor_of(~Atom, ~Name) :- !, functor(Atom, Name, _).
functor_of(Atom, Name) :- functor(Atom, Name, _).

rewrite(~ ~A, A).
rewrite(~(A & B), ~A or ~B).
rewrite(~(A or B), ~A & ~B).
rewrite(~(A imp B), A & ~B).
rewrite(~(A iff B), (A or B) & (~A or ~B)).
rewrite(~all(X, A), some(X, ~A)).
rewrite(~some(X, A), all(X, ~A)).
rewrite(A imp B, ~A or B).
rewrite(A iff B, (A imp B) & (B imp A)).

normal(Formula, Free, Normal) --> { rewrite(Formula, Next) }, !, normal(Next, Free, Normal).
normal(all(X, A), Free, Normal) --> !,
    { copy_term(X-A-Free, Y-B-Free) }, normal(B, [Y|Free], Normal).
normal(some(X, A), Free, Normal, I, K) :- !,
    copy_term(X-A-Free, skolem(I, Free)-B-Free), J is I + 1, normal(B, Free, Normal, J, K).
normal(A & B, Free, C & D) --> !, normal(A, Free, C), normal(B, Free, D).
normal(A or B, Free, C or D) --> !, normal(A, Free, C), normal(B, Free, D).
normal(Literal, _, Literal) --> [].

clauses(A & B, Clauses) :- !, clauses(A, As), clauses(B, Bs), append(As, Bs, Clauses).
clauses(A or B, Clauses) :- !,
    clauses(A, As), clauses(B, Bs),
    findall(Clause, ( As-Bs = Cs-Ds, member(C, Cs), member(D, Ds), append(C, D, Clause) ), Clauses).
clauses(Literal, [[Literal]]).

refute([], _, _).
refute([Literal|Literals], Path, Depth) :-
    \+ ( member(Earlier, Path), Earlier == Literal ),
    ( Literal = ~Opposite -> true ; Opposite = ~Literal ),
    (   member(Earlier, Path),
        unify_with_occurs_check(Earlier, Opposite)
    ;   Depth > 0,
        Less is Depth - 1,
        functor_of(Opposite, Key),
        contrapositive(Key, Head, Rest),
        unify_with_occurs_check(Head, Opposite),
        refute(Rest, [Literal|Path], Less)
    ),
    refute(Literals, Path, Depth).

problem(drinker, some(X, drinks(X) imp all(Y, drinks(Y)))).
problem(no_barber, ~some(X, all(Y, shaves(X, Y) iff ~shaves(Y, Y)))).
problem(swapped_quantifiers, all(X, some(Y, r(X, Y))) imp some(Y, all(X, r(X, Y)))).
problem(reflexive,
        ( all(X, all(Y, r(X, Y) imp r(Y, X)))
        & all(X, all(Y, all(Z, (r(X, Y) & r(Y, Z)) imp r(X, Z))))
        & all(X, some(Y, r(X, Y))) ) imp all(X, r(X, X))).
problem(commutative_group,
        ( all(X, m(e, X, X) & m(X, e, X) & m(X, X, e))
        & all(X, all(Y, all(Z, all(U, all(V, all(W,
              (m(X, Y, U) & m(Y, Z, V)) imp (m(U, Z, W) iff m(X, V, W))))))))
        & m(a, b, c) ) imp m(b, a, c)).
