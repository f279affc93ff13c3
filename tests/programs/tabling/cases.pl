% Tabled programs, each followed by `case(Goal)` facts whose goals must succeed.

main :-
    forall(case(Goal),
           (   abolish_all_tables,
               catch(Goal, Ball, ( print(threw(Ball)), nl, fail )) -> true
           ;   format('wrong: ~W~n', [Goal, [quoted(true), max_depth(12)]])
           )).

:- discontiguous(case/1).

% The answers of Goal, sorted but not rid of repeats, are variants of Expected.
gives(Template, Goal, Expected) :-
    findall(Template, Goal, Found),
    msort(Found, Sorted),
    ( Sorted =@= Expected -> true ; throw(got(Sorted)) ).

raises(Goal, Expected) :-
    catch(( Goal, fail ; Formal = none ), error(Formal, _), true),
    ( subsumes_term(Expected, Formal) -> true ; throw(got(Formal)) ).

det(Goal) :- call_cleanup(Goal, Exited = true), Exited == true.

tick :- nb_getval(ticks, Before), After is Before + 1, nb_setval(ticks, After).
ticks(Goal, Count) :- nb_setval(ticks, 0), forall(Goal, true), nb_getval(ticks, Count).

edge(1, 2). edge(2, 3). edge(3, 1). edge(3, 4).

% Recursion of each shape.

:- table left/2, right/2, double/2, even/1, odd/1.
left(X, Y) :- left(X, Z), edge(Z, Y).
left(X, Y) :- edge(X, Y).
right(X, Y) :- edge(X, Z), right(Z, Y).
right(X, Y) :- edge(X, Y).
double(X, Y) :- double(X, Z), double(Z, Y).
double(X, Y) :- edge(X, Y).
even(0).
even(N) :- odd(M), N is M + 1.
odd(N) :- even(M), M < 6, N is M + 1.

case(forall(member(P, [left, right, double]),
            (   gives(Y, call(P, 2, Y), [1, 2, 3, 4]),
                gives(X, call(P, X, X), [1, 2, 3]),
                aggregate_all(count, call(P, _, _), 12),
                det(call(P, 1, 4)),
                \+ call(P, 4, _)
            ))).
case(( gives(N, odd(N), [1, 3, 5]), gives(N, even(N), [0, 2, 4, 6]) )).

:- table fib/2.
fib(N, F) :- tick, ( N < 2 -> F = N ; A is N - 1, B is N - 2, fib(A, FA), fib(B, FB), F is FA + FB ).

case(( ticks(fib(100, _), 101), ticks(fib(100, _), 0), det(fib(100, F)), F == 354224848179261915075 )).

:- table proved/0.
proved :- between(1, inf, _), tick.

case(ticks(proved, 1)).

% Terms.

:- table general/2, same/2.
general(X, f(X, _)).
general(Y, f(Y, _)).
general(_, f(Z, Z)).
same(X, X) :- tick.

case(( findall(X-Y, general(X, Y), Found), Found =@= [A-f(A, _), _-f(B, B)] )).
case(( general(a, T), general(a, U), T \== U )).
case(( Big is 2^200, Small is -Big, string_concat(héllo, ' wide world', String),
       Terms = [1, 1.0, 0.0, -0.0, Big, Small, 1152921504606846976, String, 'héllo wide world', [], '[]'(a), [a]],
       ticks(( member(_, [1, 2]), member(T, Terms), same(T, Copy), ( Copy == T -> true ; throw(got(Copy)) ) ), 12) )).
case(( length(Vars, 30), append(Vars, Vars, Twice), same(Twice, Copy), Copy == Twice )).
case(( ticks(same(f(A, B), _), 1), ticks(same(f(B, A), _), 0), ticks(same(f(A, A), _), 1) )).

doubled(0, T, T) :- !.
doubled(N, T, D) :- M is N - 1, doubled(M, f(T, T), D).

case(forall(member(Leaf, [a, _]), ( doubled(200, Leaf, D), same(D, Copy), Copy == D ))).

:- table grid/1, cyclic/1, constrained/1.
grid(Rows) :- findall(Row, ( between(1, 3, _), findall(0, between(1, 200, _), Row) ), Rows).
cyclic(X) :- X = f(X).
constrained(X) :- dif(X, a).

case(( grid([A, B|_]), setarg(1, A, 1), B = [0|_], grid([[0|_]|_]) )).
case(( current_prolog_flag(occurs_check, false) -> raises(cyclic(_), type_error(acyclic_term, _)) ; \+ cyclic(_) )).
case(( current_prolog_flag(occurs_check, false) -> X = [a|X], raises(same(X, _), type_error(acyclic_term, _)) ; true )).
case(raises(constrained(_), type_error(free_of_attvar, _))).
case(( freeze(X, fail), raises(same(f(X), _), type_error(free_of_attvar, _)) )).

:- table knot/0.
knot :- X = f(X).

with_check(Value, Goal) :-
    current_prolog_flag(occurs_check, Before),
    setup_call_cleanup(set_prolog_flag(occurs_check, Value), once(Goal), set_prolog_flag(occurs_check, Before)).

case(( with_check(false, knot), with_check(true, \+ knot), with_check(error, raises(knot, occurs_check(_, _))) )).

% Grammars, and long lists.

:- table expr//1, term//1.
expr(V) --> expr(A), [-], term(B), { V is A - B }.
expr(V) --> term(V).
term(V) --> term(A), [*], !, [B], { V is A * B }.
term(V) --> [V], { integer(V), ( V mod 50 =:= 0 -> garbage_collect ; true ) }.

% Collecting this makes what follows it move.
garbage(List) :- numlist(1, 500, List).
tokens(N, [0|Tokens]) :- findall(T, ( between(1, N, I), member(T, [-, I, *, 2]) ), Tokens).

case(gives(V-Rest, phrase(expr(V), [9, -, 2, *, 3], Rest), [3-[], 7-[*, 3], 9-[-, 2, *, 3]])).
case(( garbage(_), tokens(100, Tokens), phrase(expr(V), Tokens), V == -10100 )).

:- table total/2, tampered/2.
total(List, Sum) :- sum_list(List, Sum).
tampered(List, Before-After) :- total(List, Before), List = [_|Tail], setarg(1, Tail, 0), total(List, After).

case(( numlist(1, 100, List), tampered(List, Sums), Sums == 5050-5048 )).

% A list that is ground only on one branch.
:- table branches/2.
branches(List, Sum) :- List = [X|_], member(X, [1, 2]), total(List, Sum).

case(( numlist(1, 100, Tail), gives(Sum, branches([_|Tail], Sum), [5051, 5052]) )).

% Modes.

:- table cheapest(_, _, min), route(+, index, lattice(shorter/3)), kept(_, first, -, last, max, sum),
         least(_, min), ordered(po((<)/2)), picky(lattice(refuse)), linked(_, lattice(pair(_, _, _))).
road(a, b, 7). road(a, c, 1). road(c, b, 2.5). road(b, a, 1). road(b, d, 1).
cheapest(X, Y, C) :- road(X, Y, C).
cheapest(X, Y, C) :- cheapest(X, Z, A), cheapest(Z, Y, B), C is A + B.
route(X, Y, [X, Y]) :- road(X, Y, _).
route(X, Y, [X|R]) :- road(X, Z, _), route(Z, Y, R).
shorter(A, B, C) :- length(A, M), length(B, N), ( M =< N -> C = A ; C = B ).
kept(k, N, N, N, N, N) :- member(N, [2, 5, 2, 3]).
least(K, V) :- member(K-V, [a-2.0, a-1, a-x, b-f(2), b-f(1), c-3, c-2]).
ordered(N) :- member(N, [2, 1, 3]).
picky(N) :- member(N, [1, 2]).
refuse(_, _, _) :- fail.
linked(X, g(X, N)) :- member(N, [1, 2]).
pair(A, B, A+B).

case(gives(Y-C, cheapest(a, Y, C), [a-4.5, b-3.5, c-1, d-4.5])).
case(( cheapest(a, b, 3.5), \+ cheapest(a, b, 7) )).
case(gives(R, route(c, _, R), [[c, b], [c, b, a], [c, b, a, c], [c, b, d]])).
case(gives([A, B, C, D, E], kept(_, A, B, C, D, E), [[2, 2, 3, 5, 12]])).
case(gives(K-V, least(K, V), [a-1, b-f(1), c-2])).
case(( gives(N, ordered(N), [1]), gives(N, picky(N), [1]) )).
case(gives(X-V, linked(X, V), [Y-(g(Y, 1)+g(Y, 2))])).

% Negation and aggregation.

:- table wins/2, liar/0, ping/0, pong/0, counted/2, unreachable/1.
wins(Moves, X) :- member(X-Y, Moves), tnot(wins(Moves, Y)).
liar :- \+ liar.
ping :- pong.
pong :- ( ping -> fail ; true ).
counted(_, 0).
counted(How, 1) :- counting(How, counted(How, _)).
counting(findall, Goal) :- findall(x, Goal, _).
counting(setof, Goal) :- setof(x, Goal, _).
counting(count, Goal) :- aggregate_all(count, Goal, _).
counting(limit, Goal) :- limit(1, Goal).
counting(forall, Goal) :- forall(Goal, fail).
counting(spelt, Goal) :- call(Goal), !, fail.
counting(spelt, _).
counting(stored, Goal) :- denied(Goal).
counting(built, Goal) :- Either = ( Goal, tick, !, fail ; true ), call(Either).
counting(called, Goal) :- Either = ( Goal *-> true ; true ), call(Either).
counting(cleanup, Goal) :- call_cleanup(Goal, true).
counting(frozen, Goal) :- freeze(X, Goal), X = 1, tick.
counting(once, Goal) :- once(Goal).
counting(then, Goal) :- Then = ( Goal -> true ), call(Then).
unreachable(X) :- between(1, 5, X), \+ left(1, X), findall(Y, right(X, Y), []).

:- dynamic denied/1.
denied(Goal) :- call(Goal), !, fail.
denied(_).

case(gives(X, wins([a-b, b-c, c-d], X), [a, c])).
case(gives(X, unreachable(X), [5])).
case(raises(wins([a-b, b-a], a), permission_error(loop_through, negation, [wins/2]))).
case(( raises(liar, permission_error(loop_through, negation, [liar/0])), raises(liar, permission_error(_, _, _)) )).
case(raises(ping, permission_error(loop_through, negation, [ping/0, pong/0]))).
case(forall(member(How-What, [findall-aggregation, setof-aggregation, count-aggregation, limit-aggregation,
                              forall-negation, spelt-negation, stored-negation, built-negation,
                              called-negation, cleanup-cleanup, frozen-coroutine]),
            raises(counted(How, _), permission_error(loop_through, What, [counted/2])))).
case(forall(member(How, [once, then]), gives(N, counted(How, N), [0, 1]))).
case(raises(tnot(edge(_, _)), permission_error(tnot, non_tabled_procedure, edge/2))).

% Cuts and exceptions.

:- table committed/1, stepped/1, guarded/1, fragile/1, outer/1, inner/1.
committed(X) :- left(1, X), X > 3, !.
committed(0).
stepped(0).
stepped(N) :- stepped(M), M < 3, member(Step, [1, 10]), !, N is M + Step.
guarded(0).
guarded(N) :- catch(( guarded(M), M < 3, throw(next(M)) ), next(K), N is K + 1).
fragile(0).
fragile(N) :- fragile(M), M < 5, N is M + 1, ( N =:= 3, nb_getval(armed, true) -> throw(oops) ; true ).
outer(N) :- catch(inner(N), oops, N = 9).
outer(1).
inner(N) :- outer(N).
inner(_) :- nb_getval(armed, true), throw(oops).

case(gives(X, committed(X), [4])).
case(gives(N, stepped(N), [0, 1, 2, 3])).
case(gives(N, guarded(N), [0, 1, 2, 3])).
case(( once(left(1, _)), gives(Y, left(1, Y), [1, 2, 3, 4]) )).
case(( nb_setval(armed, true), catch(fragile(_), Ball, true), Ball == oops,
       nb_setval(armed, false), gives(N, fragile(N), [0, 1, 2, 3, 4, 5]) )).
case(( nb_setval(armed, true), gives(N, outer(N), [1, 9]), nb_setval(armed, false), gives(N, inner(N), [1, 9]) )).

% What a suspended clause holds.

:- table holding/2, wide/1.
holding(_, 0).
holding(dif, N) :- dif(N, 2), holding(dif, M), M < 5, ( N is M + 1 ; N is M + 2 ).
holding(atom, N) :- atom_concat(made, up, Atom), holding(atom, M), M < 2, garbage_collect, atom_length(Atom, N).
holding(cycle, N) :- Ring = [1|Ring], holding(cycle, M), M < 2, Ring = [_, Step|_], N is M + Step.
wide(0).
wide(N) :- deep(200, N).
deep(0, N) :- !, wide(M), M < 3, N is M + 1.
deep(Depth, N) :- Next is Depth - 1, deep(Next, M), N = M, Depth > 0.

case(gives(N, holding(dif, N), [0, 1, 3, 4, 5, 6])).
case(gives(N, holding(atom, N), [0, 6])).
case(with_check(false, gives(N, holding(cycle, N), [0, 1, 2]))).
case(gives(N, wide(N), [0, 1, 2, 3])).

:- table rewritten/1 as dynamic.
rewritten(0).
rewritten(N) :- rewritten(M), M < 3, N is M + 1.
rewritten(_) :- retractall(rewritten(_)), garbage_collect, fail.

case(( gives(N, rewritten(N), [0, 1, 2, 3]), abolish_all_tables, \+ rewritten(_) )).

% Abolishing.

:- dynamic(fact/1).
:- table seen/1, squares/2, forgetful/1, passing/1.
seen(X) :- fact(X).
squares(N, f(S)) :- tick, between(1, N, I), S is I * I.
forgetful(0).
forgetful(N) :- forgetful(M), M < 3, abolish_all_tables, tick, N is M + 1.
passing(X) :- tick, member(X, [a, a]).

case(( assertz(fact(1)), gives(X, seen(X), [1]), assertz(fact(2)), gives(X, seen(X), [1]),
       abolish_all_tables, gives(X, seen(X), [1, 2]) )).
case(( Both = ( member(N, [2, 3]), squares(N, _) ), ticks(Both, 2),
       abolish_table_subgoals(squares(3, f(_))), ticks(Both, 1),
       abolish_table_subgoals(squares(_, _)), ticks(Both, 2) )).
case(( squares(2, _), current_table(squares(2, _), _), \+ current_table(squares(_, _), _),
       gives(Goal, current_table(Goal, _), [squares(2, _)]) )).
case(gives(S, ( squares(4, S), abolish_all_tables, squares(9, f(81)) ), [f(1), f(4), f(9), f(16)])).
case(( gives(N, forgetful(N), [0, 1, 2, 3]), ticks(forgetful(_), 3) )).
case(( gives(X, passing(X), [a]), untable(passing/1), gives(X, passing(X), [a, a]),
       \+ predicate_property(passing(_), tabled),
       table(passing/1), gives(X, passing(X), [a]), predicate_property(passing(_), tabled) )).

% Abolishing renumbers the stored terms, and collecting then moves those on the heap.
:- table renumbered/2.
renumbered(List, Sums) :-
    abolish_all_tables, garbage_collect, List = [_|Tail], total(List, A), total(Tail, B), same(Tail, Copy), Copy == Tail,
    Sums = A-B.

case(( squares(9, _), garbage(_), numlist(1, 100, List), renumbered(List, Sums), Sums == 5050-5049 )).

% Declarations.

:- meta_predicate(applied(1, ?)).
:- table applied/2, [other:looping/1, (shared/0, subsumed/0) as subsumptive].
applied(Closure, X) :- call(Closure, X).
other:looping(X) :- other:looping(X).
other:looping(other).
looping(user).
shared :- subsumed.
subsumed :- shared.

case(( gives(X, applied(looping, X), [user]), gives(X, other:applied(looping, X), [other]), \+ shared )).
case(forall(member(Spec-Error, [_-instantiation_error, 3-type_error(predicate_indicator, 3), p/a-type_error(integer, a),
                                p(often)-domain_error(tabled_mode, often), p(lattice(j/2))-domain_error(tabled_mode, _),
                                as(p/1, incremental)-domain_error(table_option, incremental),
                                atom/1-permission_error(modify, static_procedure, atom/1)]),
            raises(table(Spec), Error))).
case(( table(missing/0), raises(missing, existence_error(procedure, missing/0)) )).
