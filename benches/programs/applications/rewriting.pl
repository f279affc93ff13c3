% Size: 6
% Fused runs: held out
% Completes sets of equations to confluent rewriting systems by Knuth and Bendix's method, and uses
% them to decide equalities and to count the elements of groups. The groups grow with N.
:- module(rewriting, [run/1, complete/2, normal_form/2]).

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(ordsets)).

:- dynamic rule/3, pending/3, precedence/2.

run(N) :- forall(theory(N, Name, Symbols, Axioms, Questions), study(Name, Symbols, Axioms, Questions)).

study(Name, Symbols, Axioms, Questions) :-
    format('~w~n', [Name]), flush_output,
    catch(( maplist(equation, Axioms, Equations),
            complete(Symbols, Equations),
            aggregate_all(count, rule(_, _, _), Rules),
            flag(pairs, Pairs, Pairs),
            format('  ~d rules, from ~d critical pairs~n', [Rules, Pairs]),
            maplist(answer, Questions) ),
          unorientable(Equation),
          ( term_text(Equation, Text), format('  cannot orient ~w~n', [Text]) )).

answer(rules) :-
    findall(Text, ( rule(Left, Right, _), term_text(Left = Right, Text) ), Texts),
    msort(Texts, Sorted),
    forall(member(Text, Sorted), format('    ~w~n', [Text])).
answer(equal(Source)) :-
    equation(Source, Left = Right),
    numbervars(Left-Right, 0, _),
    normal_form(Left, A),
    normal_form(Right, B),
    ( A == B -> Verdict = holds ; Verdict = fails ),
    format('  ~w ~w~n', [Source, Verdict]).
answer(elements(Generators)) :-
    closure([e], Generators, [e], Elements),
    maplist(order_of, Elements, Orders),
    msort(Orders, Sorted),
    clumped(Sorted, Counts),
    length(Elements, Size),
    format('  ~d elements, by order ~w~n', [Size, Counts]).

closure([], _, Seen, Seen).
closure([X|Xs], Generators, Seen0, Seen) :-
    setof(Y, G^( member(G, Generators), normal_form(G * X, Y) ), Products),
    ord_subtract(Products, Seen0, New),
    ord_union(Seen0, New, Seen1),
    append(Xs, New, Queue),
    closure(Queue, Generators, Seen1, Seen).

order_of(X, Order) :- order_of(X, X, 1, Order).

order_of(e, _, Order, Order) :- !.
order_of(Power, X, Count, Order) :-
    normal_form(X * Power, Next),
    succ(Count, More),
    order_of(Next, X, More, Order).

% The theories

group(['e * X = X', 'i(X) * X = e', '(X * Y) * Z = X * (Y * Z)']).
monoid(['e * X = X', 'X * e = X', '(X * Y) * Z = X * (Y * Z)']).

theory(_, groups, [e, *, i], Axioms, [rules, equal('i(A * i(B)) = B * i(A)'), equal('A * B = B * A')]) :-
    group(Axioms).
theory(_, homomorphisms, [e, *, i, h], ['h(X * Y) = h(X) * h(Y)'|Axioms],
       [equal('h(i(A) * A) = e'), equal('h(h(A)) = A')]) :-
    group(Axioms).
theory(_, 'central groupoids', [*], ['(X * Y) * (Y * Z) = Y'], [rules]).
theory(_, quasigroups, [e, *, under, over],
       [ 'X * under(X, Y) = Y', 'over(X, Y) * Y = X', 'under(X, X * Y) = Y', 'over(X * Y, Y) = X',
         'e * X = X', 'X * e = X' ],
       [equal('over(A, under(B, A)) = B')]).
theory(_, lists, [nil, cons, app, rev],
       [ 'app(nil, L) = L', 'app(cons(X, L), M) = cons(X, app(L, M))', 'rev(nil) = nil',
         'rev(cons(X, L)) = app(rev(L), cons(X, nil))', 'rev(rev(L)) = L' ],
       [rules]).
theory(_, commutation, [*], ['X * Y = Y * X'], []).
theory(N, Name, [e, a, b, *], Axioms, [elements([a, b])]) :-
    Sides is N + 2,
    format(atom(Name), 'symmetries of a polygon of ~d sides', [Sides]),
    presented([[a]-Sides, [b]-2, [a, b]-2], Axioms).
theory(N, Name, [e, a, b, *], Axioms, [elements([a, b])]) :-
    member(Name-Order, [tetrahedron-3, cube-4, icosahedron-5]),
    Order < N,
    presented([[a]-2, [b]-3, [a, b]-Order], Axioms).
theory(N, 'permutations of four', [e, a, b, c, *], Axioms, [elements([a, b, c])]) :-
    N > 3,
    presented([[a]-2, [b]-2, [c]-2, [a, b]-3, [b, c]-3, [a, c]-2], Axioms).

presented(Relators, Axioms) :-
    monoid(Laws),
    maplist(relation, Relators, Relations),
    append(Laws, Relations, Axioms).

relation(Word-Power, Text) :-
    findall(Letter, ( between(1, Power, _), member(Letter, Word) ), Letters),
    atomic_list_concat(Letters, ' * ', Product),
    atom_concat(Product, ' = e', Text).

equation(Source, Equation) :- term_to_atom(Equation, Source).

term_text(Term, Text) :-
    copy_term(Term, Copy),
    numbervars(Copy, 23, _),
    format(atom(Text), '~W', [Copy, [numbervars(true), quoted(true)]]).

% Completion: the smallest equation that waits becomes a rule, and is overlapped with the others.

complete(Symbols, Equations) :-
    retractall(rule(_, _, _)),
    retractall(pending(_, _, _)),
    retractall(precedence(_, _)),
    forall(nth1(Rank, Symbols, Symbol), assertz(precedence(Symbol, Rank))),
    flag(pairs, _, 0),
    forall(member(Left = Right, Equations), postpone(Left, Right)),
    saturate(1).

saturate(Number) :-
    aggregate_all(min(Size), pending(Size, _, _), Least),
    retract(pending(Least, Left0, Right0)), !,
    normal_form(Left0, Left),
    normal_form(Right0, Right),
    (   Left == Right
    ->  Next = Number
    ;   orient(Left, Right, From, To),
        add_rule(From, To, Number),
        Next is Number + 1
    ),
    saturate(Next).
saturate(_).

postpone(Left0, Right0) :-
    normal_form(Left0, Left),
    normal_form(Right0, Right),
    (   Left == Right
    ->  true
    ;   size(Left = Right, Size),
        (   pending(Size, A, B), A-B =@= Left-Right
        ->  true
        ;   assertz(pending(Size, Left, Right))
        )
    ).

size(Term, Size) :- aggregate_all(count, sub_term(_, Term), Size).

orient(A, B, A, B) :- greater(A, B), !.
orient(A, B, B, A) :- greater(B, A), !.
orient(A, B, _, _) :- throw(unorientable(A = B)).

add_rule(From, To, Number) :-
    assertz(rule(From, To, Number)),
    forall(( clause(rule(Left, Right, Other), true, Reference), Other \== Number ),
           revise(Left, Right, Other, Reference, From)),
    forall(critical_pair(Number, A, B), ( flag(pairs, P, P + 1), postpone(A, B) )).

revise(Left, Right, _, Reference, From) :-
    sub_term(Part, Left),
    subsumes_term(From, Part), !,
    erase(Reference),
    postpone(Left, Right).
revise(Left, Right, Number, Reference, _) :-
    normal_form(Right, Normal),
    ( Normal == Right -> true ; erase(Reference), assertz(rule(Left, Normal, Number)) ).

critical_pair(Number, A, B) :-
    (   rule(Outer, A, Number), rule(Inner, Replacement, _)
    ;   rule(Outer, A, Other), Other \== Number, rule(Inner, Replacement, Number)
    ),
    overlap(Outer, Inner, Replacement, B).

overlap(Term, Inner, Replacement, Replacement) :-
    nonvar(Term),
    unify_with_occurs_check(Term, Inner).
overlap(Term, Inner, Replacement, Result) :-
    compound(Term),
    Term =.. [F|Arguments],
    select(Old, Arguments, New, Changed),
    overlap(Old, Inner, Replacement, New),
    Result =.. [F|Changed].

% Rewriting goes from the inside out. A rule may match a term, but not bind its variables.

normal_form(Term, Term) :- var(Term), !.
normal_form(Term, Normal) :-
    Term =.. [F|Arguments],
    maplist(normal_form, Arguments, Normals),
    Inner =.. [F|Normals],
    ( step(Inner, Next) -> normal_form(Next, Normal) ; Normal = Inner ).

step(Term, Result) :-
    functor(Term, F, Arity),
    functor(Left, F, Arity),
    rule(Left, Result, _),
    subsumes_term(Left, Term),
    Left = Term.

% The lexicographic path order

greater(S, T) :- var(T), !, nonvar(S), contains_var(T, S).
greater(S, T) :-
    nonvar(S),
    S =.. [F|Ss],
    T =.. [G|Ts],
    (   member(Part, Ss), ( Part == T ; greater(Part, T) )
    ->  true
    ;   precedence(F, P),
        precedence(G, Q),
        compare(Order, P, Q),
        wins(Order, Ss, Ts),
        maplist(greater(S), Ts)
    ).

wins(>, _, _).
wins(=, [S|Ss], [T|Ts]) :- ( S == T -> wins(=, Ss, Ts) ; greater(S, T) ).
