% Seeded random models, the same in every Prolog. A model is a list of variables, the values that
% each may take, and goals in random order, among which are those that give the domains.

:- use_module(library(clpfd)).

% Scale is small, or large for values around the limits of machine integers.
model(Seed, Scale, Vars, Values, Goals) :-
    Start is Seed * 2654435761 + 12345,
    nb_setval(random_state, Start),
    pick([2, 3, 3, 4], Count),
    length(Vars, Count),
    maplist(values(Scale), Vars, Values),
    maplist(membership, Vars, Values, Domains),
    pick([1, 1, 2, 2, 3], Size),
    several(Size, constraint(Scale, Vars), Constraints),
    append(Domains, Constraints, Ordered),
    ( roll(2, 0) -> Goals = Ordered ; shuffled(Ordered, Goals) ).

roll(Sides, Face) :-
    nb_getval(random_state, Old),
    New is (Old * 6364136223846793005 + 1442695040888963407) mod (1 << 64),
    nb_setval(random_state, New),
    Face is (New >> 33) mod Sides.

from(Low, High, N) :- Sides is High - Low + 1, roll(Sides, Face), N is Low + Face.

pick(Items, Item) :- length(Items, Count), roll(Count, Index), nth0(Index, Items, Item).

several(Count, Maker, Items) :- length(Items, Count), maplist(Maker, Items).

shuffled(Items, Shuffled) :-
    maplist(with_key, Items, Keyed), keysort(Keyed, Sorted), pairs_values(Sorted, Shuffled).

with_key(Item, Key-Item) :- roll(1000, Key).

number_at(small, N) :- from(-4, 6, N).
number_at(large, N) :-
    pick([0, 0, 0, 30, 31, 59, 60, 60, 62, 63, 63, 64, 100], Bits),
    pick([1, -1], Sign),
    from(-2, 2, Offset),
    N is Sign * (1 << Bits) + Offset.

values(Scale, _, Values) :-
    pick([run, run, run, scattered, scattered, wide, truth], Shape),
    shape(Shape, Scale, Unsorted),
    sort(Unsorted, Values).

shape(run, Scale, Values) :-
    number_at(Scale, Middle), roll(4, Below), roll(5, Above),
    Low is Middle - Below, High is Middle + Above, numlist(Low, High, Values).
shape(scattered, Scale, Values) :- from(2, 7, Count), several(Count, number_at(Scale), Values).
shape(wide, Scale, [Far, Next|Values]) :-
    from(50, 70, Far), Next is Far + 1, shape(run, Scale, Values).
shape(truth, _, [0, 1]).

membership(X, [First|Values], X in Domain) :- foldl(or_value, Values, First, Domain).

or_value(Value, Domain, Domain \/ Value).

operand(Scale, Vars, X) :- ( roll(5, 0) -> number_at(Scale, X) ; pick(Vars, X) ).

operands(Scale, Vars, Xs) :- from(1, 4, Count), several(Count, operand(Scale, Vars), Xs).

expression(Depth, Scale, Vars, Expression) :-
    pick([leaf, leaf, leaf, +, +, -, -, scaled, scaled, *, *, //, div, mod, rem, min, max, abs,
          negated, ^], Kind),
    (   ( Depth == 0 ; Kind == leaf ) -> operand(Scale, Vars, Expression)
    ;   Lower is Depth - 1,
        several(2, expression(Lower, Scale, Vars), [X, Y]),
        combined(Kind, Scale, X, Y, Expression)
    ).

combined(scaled, Scale, X, _, N * X) :- !, number_at(Scale, N).
combined(abs, _, X, _, abs(X)) :- !.
combined(negated, _, X, _, -X) :- !.
combined(^, _, X, Y, X ^ Exponent) :- !, pick([0, 2, 2, 3, min(Y, 5), min(Y, 4)], Exponent).
combined(Name, _, X, Y, Expression) :- Expression =.. [Name, X, Y].

relation(Name) :- pick([#=, #=, #=, #\=, #\=, #<, #>, #=<, #>=], Name).

comparison(Scale, Vars, Comparison) :-
    relation(Name),
    pick([0-0, 0-1, 0-1, 1-0, 1-1, 2-0, 2-1], Left-Right),
    expression(Left, Scale, Vars, X),
    expression(Right, Scale, Vars, Y),
    Comparison =.. [Name, X, Y].

formula(Depth, Scale, Vars, Formula) :-
    pick([comparison, comparison, comparison, membership, variable, connective], Kind),
    (   Kind == membership
    ->  operand(Scale, Vars, X), values(Scale, X, Values), membership(X, Values, Formula)
    ;   Kind == variable -> pick(Vars, Formula)
    ;   Kind == connective, Depth > 0 -> connective(0, Scale, Vars, Formula)
    ;   comparison(Scale, Vars, Formula)
    ).

connective(Depth, Scale, Vars, Formula) :-
    pick([(#\)/1, (#\)/2, (#/\)/2, (#\/)/2, (#\/)/2, (#<==>)/2, (#<==>)/2, (#==>)/2, (#<==)/2], Name/Arity),
    several(Arity, formula(Depth, Scale, Vars), Parts),
    Formula =.. [Name|Parts].

constraint(Scale, Vars, Goal) :-
    pick([comparison, comparison, comparison, connective, connective, global, global, alias, either],
         Kind),
    (   Kind == comparison -> comparison(Scale, Vars, Goal)
    ;   Kind == connective -> connective(1, Scale, Vars, Goal)
    ;   Kind == either -> several(2, precedence(Scale, Vars), [P, Q]), Goal = (P #\/ Q)
    ;   Kind == alias -> pick(Vars, X), pick(Vars, Y), Goal = (X = Y)
    ;   pick([all_different, all_distinct, all_distinct, sum, scalar_product, element, tuples_in,
              global_cardinality, circuit, cumulative, serialized, disjoint2, lex_chain, chain,
              automaton, zcompare], Name),
        ( roll(2, 0) -> Xs = Vars ; operands(Scale, Vars, Xs) ),
        global(Name, Scale, Vars, Xs, Goal)
    ).

precedence(Scale, Vars, Comparison) :-
    pick(Vars, X), pick(Vars, Y), number_at(Scale, Gap), pick([#<, #>, #=<, #>=], Name),
    Comparison =.. [Name, X + Gap, Y].

like(Xs, Maker, Items) :- length(Xs, Count), several(Count, Maker, Items).

global(all_different, _, _, Xs, all_different(Xs)).
global(all_distinct, _, _, Xs, all_distinct(Xs)).
global(circuit, _, _, Xs, circuit(Xs)).
global(sum, Scale, Vars, Xs, sum(Xs, Name, Y)) :- relation(Name), operand(Scale, Vars, Y).
global(scalar_product, Scale, Vars, Xs, scalar_product(Factors, Xs, Name, Y)) :-
    like(Xs, number_at(Scale), Factors), relation(Name), operand(Scale, Vars, Y).
global(element, Scale, Vars, Xs, element(Index, Xs, Y)) :- pick(Vars, Index), operand(Scale, Vars, Y).
global(tuples_in, Scale, _, Xs, tuples_in([Xs], Rows)) :- several(30, like(Xs, number_at(Scale)), Rows).
global(global_cardinality, Scale, Vars, Xs, global_cardinality(Xs, Pairs)) :-
    several(6, number_at(Scale), Some), sort([0, 1|Some], Keys), maplist(counted(Vars), Keys, Pairs).
global(cumulative, _, Vars, Xs, cumulative(Tasks, [limit(Limit)])) :-
    maplist(task(Vars), Xs, Tasks), from(1, 4, Limit).
global(serialized, _, _, Xs, serialized(Xs, Durations)) :- like(Xs, from(0, 3), Durations).
global(disjoint2, Scale, Vars, Xs, disjoint2(Rectangles)) :- maplist(rectangle(Scale, Vars), Xs, Rectangles).
global(lex_chain, Scale, Vars, Xs, lex_chain([Xs|Lists])) :-
    from(1, 2, Count), several(Count, like(Xs, operand(Scale, Vars)), Lists).
global(chain, _, _, Xs, chain(Xs, Name)) :- pick([#=, #<, #>, #=<, #>=], Name).
global(automaton, _, _, Xs, automaton(Xs, [source(a), sink(Sink)], Arcs)) :-
    pick([a, b, c], Sink), several(14, arc, Arcs).
global(zcompare, Scale, Vars, [X|_], ( zcompare(Order, X, Y), Order = Wanted )) :-
    operand(Scale, Vars, Y), pick([<, =, >], Wanted).

counted(Vars, Key, Key-Count) :- pick(Vars, X), pick([_, _, _, _, 0, 1, X], Count).

task(Vars, Start, task(Start, Duration, _, Use, _)) :-
    pick(Vars, X), pick([1, 2, 3, X], Duration), pick(Vars, Y), pick([0, 1, 1, 2, Y], Use).

rectangle(Scale, Vars, X, r(X, Width, Y, Height)) :-
    operand(Scale, Vars, Y), from(1, 3, Width), from(1, 3, Height).

arc(arc(From, Symbol, To)) :- pick([a, b, c], From), from(-1, 3, Symbol), pick([a, b, c], To).

% Prints for each seed the domains that posting the model leaves, or `failed`, or `error`.
print_domains(First, Last) :-
    forall(between(First, Last, Seed),
           ( catch(call_with_inference_limit(domains(Seed, Found), 500000, _), _, true),
             ( var(Found) -> Found = error ; true ),
             write_canonical(Seed-Found), write('.\n') )).

domains(Seed, Domains) :-
    open_model(Seed, Vars, _, Goals),
    ( maplist(post, Goals) -> maplist(fd_dom, Vars, Domains) ; Domains = failed ).

% In every other one the first variable has no domain, and its values are only a sample.
open_model(Seed, [X|Vars], [Sample|Values], Goals) :-
    model(Seed, small, [X|Vars], [Own|Values], All),
    (   Seed mod 2 =:= 0 -> Goals = All, Sample = Own
    ;   exclude(gives_domain(X), All, Goals), numlist(-20, 20, Sample)
    ).

gives_domain(X, Y in _) :- X == Y.

% An earlier goal may have bound a truth value to some other integer.
post(Goal) :-
    catch(Goal, error(domain_error(clpfd_reifiable_expression, N), _), ( must_be(integer, N), fail )).
