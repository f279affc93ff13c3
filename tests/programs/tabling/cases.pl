% Tabled programs, each followed by `case(Goal)` facts whose goals must succeed.

:- discontiguous(case/1).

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

:- table freed/1.
freed(X) :- dif(f(A, X), f(a, b)), A = c.

case(( dif(f(A, X), f(a, b)), A = c, same(X, b), X == b, freed(Y), \+ attvar(Y) )).
case(( dif(f(_, X), f(a, b)), raises(same(X, _), type_error(free_of_attvar, _)) )).

:- table knot/0.
knot :- X = f(X).

with_check(Value, Goal) :-
    current_prolog_flag(occurs_check, Before),
    setup_call_cleanup(set_prolog_flag(occurs_check, Value), once(Goal), set_prolog_flag(occurs_check, Before)).

case(( with_check(false, knot), with_check(true, \+ knot), with_check(error, raises(knot, occurs_check(_, _))) )).

% Answers are read in batches for as long as they are true constants.
:- table mixed/3.
mixed(Odd, N, X) :- between(1, 30, N), ( N =\= Odd -> X = a ; N > 20 -> undefined, X = b ; X = f(_) ).

case(forall(member(Odd, [0, 1, 4, 5, 20, 29, 30]),
            (   findall(N-X, mixed(Odd, N, X), Found), length(Found, 30), msort(Found, Sorted), pairs_keys(Sorted, Keys),
                numlist(1, 30, Keys), forall(( member(N-X, Found), N =\= Odd ), X == a),
                findall(N, ( call_delays(mixed(Odd, N, _), Condition), Condition \== true ), Undefined),
                ( Odd > 20 -> Undefined == [Odd] ; Undefined == [] )
            ))).
case(( call_cleanup(mixed(0, N, _), Exited = true), N == 30, Exited == true )).
case(gives(N, ( mixed(0, N, _), abolish_all_tables, same(a, _), N > 27 ), [28, 29, 30])).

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

% The list changes through a variable that was bound in another term.
:- table altered/2.
altered(List, Before-After) :- total(List, Before), b_getval(box, Box), setarg(1, Box, 0), total(List, After).

case(( functor(Box, box, 1), arg(1, Box, X), numlist(2, 100, Tail), List = [X|Tail], X = 1, b_setval(box, Box),
       altered(List, Before-After), Before == 5050, sum_list([X|Tail], 5050),
       \+ \+ ( setarg(1, Box, 0), sum_list(List, After) ) )).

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
counting(timed, Goal) :- call_with_time_limit(60, Goal).
counting(limited, Goal) :- call_with_inference_limit(Goal, 1000, _).
counting(ignored, Goal) :- ignore(Goal).
counting(tested, Goal) :- ( nonvar(Goal), call(Goal) -> true ), tick.
counting(once, Goal) :- once(Goal).
counting(then, Goal) :- Then = ( Goal -> true ), call(Then).
unreachable(X) :- between(1, 5, X), \+ left(1, X), findall(Y, right(X, Y), []).

:- dynamic denied/1.
denied(Goal) :- call(Goal), !, fail.
denied(_).

case(gives(X, wins([a-b, b-c, c-d], X), [a, c])).
case(gives(X, unreachable(X), [5])).
case(( call_delays(wins([a-b, b-a], a), Condition), Condition == wins([a-b, b-a], a) )).
case(( raises(liar, permission_error(loop_through, negation, [liar/0])), raises(liar, permission_error(_, _, _)) )).
case(raises(ping, permission_error(loop_through, negation, [ping/0, pong/0]))).
case(forall(member(How-What, [findall-aggregation, setof-aggregation, count-aggregation, limit-aggregation,
                              forall-negation, spelt-negation, stored-negation, built-negation,
                              called-negation, cleanup-cleanup, frozen-coroutine, timed-limit,
                              limited-limit, ignored-negation]),
            raises(counted(How, _), permission_error(loop_through, What, [counted/2])))).
case(forall(member(How, [once, then, tested]), gives(N, counted(How, N), [0, 1]))).
case(raises(tnot(edge(_, _)), permission_error(tnot, non_tabled_procedure, edge/2))).

% Negation that is spelt with a cut, or with a throw.

:- table believed/2, verdict/2, either/0, neither/0, selfish/1.
believed(_, a).
believed(How, not_a) :- truth(How, ( believed(How, X), X == a ), Truth), Truth == false.
believed(How, not_a) :- believed(How, X), X == not_a.
truth(clauses, Goal, Truth) :- decided(Goal, Truth).
truth(stored, Goal, Truth) :- stored(Goal, Truth).
truth(branches, Goal, Truth) :- ( call(Goal), !, Truth = true ; Truth = false ).
truth(after, Goal, Truth) :- ( call(Goal), Truth = true ; Truth = false ), !.
truth(once, Goal, Truth) :- once(( Goal, Truth = true ; Truth = false )).
truth(listed, Goal, Truth) :- member(Truth-Test, [true-Goal, false-true]), call(Test), !.
truth(thrown, Goal, Truth) :- catch(( Goal, throw(found) ; Truth = false ), found, Truth = true).
truth(twice, Goal, Truth) :- decided(( believed(twice, _), Goal ), Truth).
truth(tabled, _, Truth) :- verdict(tabled, Truth).
decided(Goal, Truth) :- call(Goal), !, Truth = true.
decided(_, false).
verdict(How, Truth) :- believed(How, X), X == a, !, Truth = true.
verdict(_, false).
either :- decided(neither, Truth), Truth == false.
neither :- decided(either, Truth), Truth == false.
selfish(X) :- selfish(X), X > 1, !, fail.
selfish(2).

:- dynamic stored/2.
stored(Goal, Truth) :- call(Goal), !, Truth = true.
stored(_, false).

case(forall(member(How, [clauses, stored, branches, after, once, listed, thrown, twice, tabled]),
            raises(believed(How, _), permission_error(loop_through, negation, [believed/2|_])))).
case(raises(either, permission_error(loop_through, negation, [either/0, neither/0]))).
case(raises(selfish(_), permission_error(loop_through, negation, [selfish/1]))).

% Cuts that take no answer back.

:- table reached/1, linked/1, doubted/1, sums//1, part//1, whole//1, inline//1.
reached(X) :- edge(Y, X), reached(Y), !.
reached(1).
linked(1).
linked(X) :- between(1, 5, X), once(( member(Y, [3, 2, 1]), linked(Z), Z == Y, edge(Y, X) )).
doubted(a).
doubted(not_b) :- decided(( doubted(X), X == b ), Truth), Truth == false.
sums(V) --> [V], { integer(V) }.
sums(V) --> sums(A), [+], !, [B], { V is A + B }.
sums(V) --> sums(A), [-], !, [B], { V is A - B }.
whole(V) --> part(V).
part(V) --> whole(A), [+], !, [B], { V is A + B }.
part(V) --> [V], { integer(V) }.
inline(V) --> ( inline(A), [+], !, [B], { V is A + B } ; [V], { integer(V) } ).

case(forall(between(1, 4, X), ( abolish_all_tables, reached(X) ))).
case(gives(X, linked(X), [1, 2, 3, 4])).
case(gives(X, doubted(X), [a, not_b])).
case(( gives(V, phrase(sums(V), [1, +, 2, -, 4], _), [-1, 1, 3]), gives(V, phrase(sums(V), [1, +], _), [1]) )).
case(forall(member(Rule, [whole(V), part(V), inline(V)]), gives(V, phrase(Rule, [1, +, 2, +, 4], _), [1, 3, 7]))).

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

% A cleanup that is pending, but not around the call.
:- table tidy/1, proved_tidily/0.
tidy(0).
tidy(N) :- call_cleanup(member(Step, [1, 2]), tick), tidy(M), N is M + Step, N =< 3.
proved_tidily :- call_cleanup(between(1, inf, _), tick).

case(( ticks(tidy(_), 1), gives(N, tidy(N), [0, 1, 2, 3]), ticks(proved_tidily, 1) )).

% What a suspended clause holds.

:- table holding/2, wide/1.
holding(_, 0).
holding(dif, N) :- dif(N, 2), holding(dif, M), M < 5, ( N is M + 1 ; N is M + 2 ).
holding(atom, N) :- atom_concat(made, up, Atom), holding(atom, M), M < 2, garbage_collect, atom_length(Atom, N).
holding(cycle, N) :- Ring = [1|Ring], holding(cycle, M), M < 2, Ring = [_, Step|_], N is M + Step.
holding(shared, N) :-
    functor(Cell, cell, 1), Box =.. [box, Cell], holding(shared, 0), holding(shared, M), M < 1,
    setarg(1, Cell, 7), Box = box(cell(N)).
holding(apart, N) :-
    numlist(1, 200, A), numlist(1, 200, B), holding(apart, M), M < 1, setarg(1, A, 7), B = [N|_].
holding(attribute, N) :-
    Cell =.. [cell, 1], put_attr(V, held, Cell), holding(attribute, M), M < 1,
    setarg(1, Cell, 7), get_attr(V, held, cell(N)).
holding(counter, N) :-
    Counter =.. [count, 0], holding(counter, M), M < 6, arg(1, Counter, 0), ( M =:= 3 -> nb_setarg(1, Counter, 1) ; true ),
    N is M + 1.
wide(0).
wide(N) :- deep(200, N).
deep(0, N) :- !, wide(M), M < 3, N is M + 1.
deep(Depth, N) :- Next is Depth - 1, deep(Next, M), N = M, Depth > 0.

case(gives(N, holding(dif, N), [0, 1, 3, 4, 5, 6])).
case(gives(N, holding(atom, N), [0, 6])).
case(with_check(false, gives(N, holding(cycle, N), [0, 1, 2]))).
case(forall(member(What-N, [shared-7, apart-1, attribute-7]), gives(M, holding(What, M), [0, N]))).
case(gives(N, holding(counter, N), [0, 1, 2, 3, 4, 5, 6])).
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

case(( same(f(_, a), _), same(f(Y, Y), _), same(f(a, b), _), same(g(1.5), _),
       abolish_table_subgoals(same(f(Z, Z), _)), abolish_table_subgoals(same(g(2.5), _)),
       gives(T, ( current_table(Goal, _), Goal = same(T, _) ), [g(1.5), f(a, b)]) )).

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
                                as(p/1, monotonic)-domain_error(table_option, monotonic),
                                as(p/1, max_answers(3))-domain_error(table_option, max_answers(3)),
                                as(p/1, (opaque, incremental))-domain_error(table_option, (incremental, opaque)),
                                atom/1-permission_error(modify, static_procedure, atom/1)]),
            raises(table(Spec), Error))).
case(( table(missing/0), raises(missing, existence_error(procedure, missing/0)) )).

% The well-founded semantics.

:- table game/1, drawn/1, unfounded/0, circular/0, refuted/0, settled/0, rated(_, min), late/1, other:hidden/0.
game(X) :- member(X-Y, [a-b, b-a, c-a, c-b, d-c, d-e]), tnot(game(Y)).
drawn(X) :- game(X), undefined.
unfounded :- circular.
unfounded :- tnot(settled).
circular :- unfounded.
refuted :- unfounded, fail.
settled :- tnot(refuted).
rated(X, 1) :- game(X).
late(a) :- tnot(late(b)), throw(ran).
late(b) :- late(c).
late(c) :- late(a).
late(c).
other:hidden :- tnot(other:hidden).

truth_of(Goal, Truth) :-
    ( call_delays(Goal, Condition) -> ( Condition == true -> Truth = true ; Truth = undefined ) ; Truth = false ).

case(gives(X-T, ( member(X, [a, b, c, d, e]), truth_of(game(X), T) ),
           [a-undefined, b-undefined, c-undefined, d-true, e-false])).
case(( truth_of(unfounded, false), truth_of(circular, false), truth_of(settled, true) )).
case(( call_delays(( game(a), game(d), tnot(game(b)), undefined, game(a) ), Condition),
       Condition == ( game(a), tnot(game(b)), undefined ) )).
case(( call_residual_program(game(c), Program),
       Program == [ (game(c) :- tnot(game(a)) ; tnot(game(b))), (game(a) :- tnot(game(b))), (game(b) :- tnot(game(a))) ],
       delays_residual_program(game(c), Program), call_residual_program(game(d), []) )).
case(( call_residual_program(( drawn(d), abolish_all_tables, garbage_collect, squares(99, _) ), Program),
       Program == [(drawn(d) :- undefined), (undefined :- tnot(undefined))] )).
case(( call_delays(other:hidden, Condition), Condition == other:hidden, other:call_delays(hidden, hidden) )).
case(( truth_of(not_exists(game(_)), false), truth_of(not_exists(( game(X), X \== d )), undefined),
       truth_of(not_exists(edge(4, _)), true), truth_of(tnot(undefined), undefined), var(X) )).
case(( ticks(( not_exists(( tick, fail )), not_exists(( tick, fail )) ), 1), abolish_table_subgoals(tabled_call(_)),
       ticks(not_exists(( tick, fail )), 1) )).
case(( tnot(cheapest(a, b, 7)), \+ tnot(cheapest(a, b, _)), tnot(applied(looping, other)),
       current_table(applied(user:looping, other), _) )).
case(raises(rated(_, _), permission_error(merge, undefined_answer, rated/2))).
case(( late(c), \+ late(a), abolish_all_tables, gives(X, late(X), [b, c]) )).

% Incremental tables.

:- dynamic (link/2, likes/1) as incremental.
:- dynamic([weight/1], [incremental(true)]).
:- table (from/2, fans/1, heavy/0, own/1, careful/1, faulty/0, lonely/1) as incremental, fixed/1 as opaque.
:- table mine/1 as (dynamic, incremental).
from(X, Y) :- tick, link(X, Z), ( Y = Z ; from(Z, Y) ).
fans(X) :- tick, likes(pair(X, _)).
heavy :- weight(W), W > 1.5.
own(X) :- link(self, X), retract(link(self, X)).
careful(X) :- catch(( faulty, X = fine ), oops, X = caught).
faulty :- ( link(broken, _) -> throw(oops) ; true ).
lonely(X) :- not_exists(link(X, _)).
fixed(X) :- link(a, X).

afresh(Goal) :- retractall(link(_, _)), retractall(likes(_)), retractall(mine(_)), call(Goal).

case(afresh(( assertz(link(a, b)), assertz(link(c, d)), ticks(from(a, _), 2), ticks(from(c, _), 2),
              assertz(link(d, e)), ticks(from(a, _), 0), ticks(from(c, _), 3), gives(Y, from(c, Y), [d, e]),
              retract(link(c, d)), ticks(from(c, _), 1), ticks(from(d, _), 0), \+ from(c, _) ))).
case(afresh(( ticks(fans(ann), 1), assertz(likes(pair(bob, tea))), assertz(likes(other(ann))), ticks(fans(ann), 0),
              assertz(( likes(pair(_, Drink)) :- Drink = tea )), fans(ann) ))).
case(( \+ heavy, assertz(weight(2.5), Reference), heavy, erase(Reference), \+ heavy )).
case(afresh(( assertz(link(self, 1)), gives(X, own(X), [1]), \+ own(_) ))).
case(afresh(( assertz(link(broken, 1)), gives(X, careful(X), [caught]), retract(link(broken, 1)),
              gives(X, careful(X), [fine]) ))).
case(afresh(( lonely(a), \+ fixed(_), assertz(link(a, b)), \+ lonely(a), \+ fixed(_),
              from(a, b), abolish_nonincremental_tables, fixed(_), ticks(from(a, b), 0) ))).
case(afresh(( \+ mine(_), assertz(mine(1)), assertz(mine(1)), gives(X, mine(X), [1]) ))).
case(afresh(( assertz(link(a, b)), gives(Y, from(a, Y), [b]), abolish_table_subgoals(from(b, _)),
              assertz(link(b, c)), gives(Y, from(a, Y), [b, c]) ))).
case(afresh(( assertz(link(a, b)), assertz(link(a, c)),
              gives(Y, ( from(a, Y), retractall(link(_, _)), \+ from(a, _) ), [b, c]) ))).
case(( predicate_property(link(_, _), incremental), \+ predicate_property(link(_, _), tabled),
       predicate_property(heavy, incremental), \+ predicate_property(fixed(_), incremental) )).

% The solvers' variables in a suspended clause.

:- use_module(library(clpfd)).
:- use_module(library(clpb), [sat/1, taut/2]).
:- table solved/2.
solved(_, 0).
solved(fd, N) :- X in 1..4, Y #= X + 1, all_different([Y, Z]), Z = 3, solved(fd, M), M < 5, N #= M + Y, X #< 4, label([X]).
solved(sat, N) :- sat(X =\= Y), solved(sat, M), M < 3, X = 0, N is M + Y.
solved(frozen, N) :- freeze(X, N is X + 1), when(ground(N), N < 4), solved(frozen, M), X = M.

case(gives(N, solved(fd, N), [0, 2, 4, 6, 8])).
case(forall(member(Solver, [sat, frozen]), gives(N, solved(Solver, N), [0, 1, 2, 3]))).
