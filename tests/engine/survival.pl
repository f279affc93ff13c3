% Makers of awkward terms, and loops that must not grow.

left(0, Term, Term) :- !.
left(N, Inner, Term) :- M is N - 1, left(M, Inner+1, Term).

right(0, Term, Term) :- !.
right(N, Inner, Term) :- M is N - 1, right(M, 1+Inner, Term).

% A graph of N nodes whose tree has 2^N.
shared(0, Term, Term) :- !.
shared(N, Inner, Term) :- M is N - 1, shared(M, Inner+Inner, Term).

% joined(+N, +Operator, +Goal, -Body): N copies of Goal.
joined(1, _, Goal, Goal) :- !.
joined(N, Operator, Goal, Body) :- Body =.. [Operator, Goal, Rest], M is N - 1, joined(M, Operator, Goal, Rest).

:- dynamic(kept/1).

tidy :-
    retractall(kept(_)),
    forall(nb_current(Key, _), nb_delete(Key)),
    forall(( stream_property(Stream, input), \+ stream_property(Stream, alias(_)) ), close(Stream)).

% Every general operation, on two equal terms that were built apart.
exercise(A, B) :-
    A = B, A == B, compare(=, A, B), A =@= B, unify_with_occurs_check(A, B),
    copy_term(A, Copy), Copy == A, findall(A, true, [Found]), Found == A,
    ground(A), term_variables(A, []), acyclic_term(A),
    assertz(kept(A)), retract(kept(Stored)), Stored == A,
    assertz((kept(X) :- X = A)), kept(Built), Built == A, retractall(kept(_)),
    catch(throw(A), Ball, true), Ball == A,
    garbage_collect, A == B.

reads_back(Term) :- term_to_atom(Term, Text), term_to_atom(Read, Text), Read == Term.

nest(0, _) :- !.
nest(N, findall) :- M is N - 1, findall(x, nest(M, findall), [x]).
nest(N, catch) :- M is N - 1, catch(nest(M, catch), never, true).
nest(N, not) :- M is N - 1, \+ \+ nest(M, not).
nest(N, cleanup) :- M is N - 1, call_cleanup(nest(M, cleanup), true), !.
nest(N, throw) :- catch(cleanups(N, throw(ball)), ball, true).
nest(N, cut) :- call(( cleanups(N, member(_, [1, 2])), ! )).

cleanups(0, Goal) :- !, call(Goal).
cleanups(N, Goal) :- M is N - 1, call_cleanup(cleanups(M, Goal), true).

runaway(frames) :- runaway(frames), true = _.
runaway(heap) :- grow([]).
runaway(choices) :- ( runaway(choices) ; true ).
runaway(findall) :- findall(X, between(1, inf, X), _).
runaway(assert) :- between(1, inf, X), assertz(kept(X)), fail.
runaway(atoms) :- names(0, []).
runaway(text) :- double(ab).
runaway(power) :- _ is 7^(7^(7^7)).
runaway(squares) :- square(3).
runaway(functor) :- functor(_, f, 200000000).
runaway(length) :- length(_, 10000000000).
runaway(returns) :- unwind(200000, _).
runaway(cleanups) :- call_cleanup(runaway(cleanups), true).
runaway(rules) :- between(1, inf, X), assertz((kept(X) :- id(X, Y), id(Y, _))), forall(between(1, 15, _), kept(X)), fail.
runaway(limits) :- call_with_time_limit(1000, runaway(limits)).
runaway(streams) :- repeat, open_string(abc, _), fail.
runaway(globals) :- between(1, inf, X), atomic_list_concat([key, X], Key), nb_setval(Key, f(X)), fail.

grow(List) :- grow([x|List]).
names(N, Names) :- format(atom(Name), '~`xt~d~200|', [N]), M is N + 1, names(M, [Name|Names]).
double(Atom) :- atom_concat(Atom, Atom, Longer), double(Longer).
square(X) :- Y is X * X, square(Y).

unwind(0, []) :- !.
unwind(N, Out) :-
    M is N - 1, unwind(M, In),
    Out = [In,a,b,c,d,e,f,g,h,i,j,k,l,m,n,o,p,q,r,s,t,u,v,w,x,y,z].

loop(0, _) :- !.
loop(N, Kind) :- step(Kind, N), M is N - 1, loop(M, Kind).

step(catch, N) :- catch(call(id, f(N), _), _, true).
step(throw, N) :- catch(throw(ball(N)), _, true).
step(if, N) :- ( id(N, M), M mod 2 =:= 0 -> id(f(N), _) ; true ).
step(interpreted, N) :- Goal = ( id(N, M), ( M > 5 -> true ; true ) ), call(Goal).
step(big, N) :- _ is 3 ** 2 * N * (1 << 300).
step(facts, N) :- assertz(kept(f(N))), retract(kept(f(N))).
step(rules, N) :- assertz((kept(X) :- id(N, X), id(X, _))), kept(_), retractall(kept(_)).
step(atoms, N) :- format(atom(_), 'a name that is not short: ~d', [N]).
step(unknown, N) :- format(atom(Name), 'missing~d', [N]), catch(Name, _, true).
step(setarg, N) :- nb_getval(cell, Cell), setarg(1, Cell, N).
step(globals, N) :- nb_setval(last, f(N)), b_setval(other, g(N)).
step(findall, N) :- findall(X, member(X, [N, f(N)]), _).
step(cleanup, N) :- call_cleanup(id(N, _), true).
step(freeze, N) :- freeze(X, true), X = N.

id(X, X).

% Memory is the same, near enough, after three times as many steps again.
stays_flat(Kind, N) :-
    nb_setval(cell, cell(0)),
    loop(N, Kind), footprint(Before),
    Longer is 3 * N, loop(Longer, Kind), footprint(After),
    ( After - Before < 2000000 -> true ; throw(grew(Kind, Before, After)) ).

footprint(Bytes) :- garbage_collect, statistics(stack, Stack), statistics(program_space, Program), Bytes is Stack + Program.
