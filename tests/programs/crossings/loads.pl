% Work for the libraries, in which one step takes much memory or time.

:- use_module(library(clpfd)).
:- use_module(library(chr)).
:- use_module(library(clpb), [sat_count/2]).
:- use_module(library(clpq), [{}/1, sup/2]).
:- use_module(library(json)).

evens(N, Evens) :- findall(Even, ( between(1, N, I), Even is 2 * I ), Evens).

long_list(N, Size) :- length(Xs, N), Xs ins 1..9, last(Xs, X), fd_size(X, Size).

moved_bounds(N, Least) :-
    length(Open, N), Top is 2 * N + 1, Open ins 1..Top,
    numlist(1, N, Known), append(Known, Open, All),
    ( all_different(All) ; fail ),
    Open = [First|_], fd_inf(First, Least).

many_holes(N, Size) :-
    length(Open, N), Open ins 0..1000, evens(N, Known), append(Known, Open, All),
    all_different(All), Open = [First|_], fd_size(First, Size).

woken_at_once(N, Size) :-
    X in 0..1000000, Y in 0..1, evens(N, Gaps),
    maplist(apart(X, Y), Gaps), Y = 1, fd_size(X, Size).

apart(X, Y, Gap) :- X #\= Y + Gap.

matching(N, Last) :-
    numlist(1, N, Tops), maplist(up_to, Tops, Xs), all_distinct(Xs), last(Xs, Last).

up_to(Top, X) :- X in 1..Top.

wide_element(N, Size) :-
    evens(N, Evens), list_to_fdset(Evens, Set), length(Items, N), maplist(within(Set), Items),
    element(_, Items, X), fd_size(X, Size).

within(Set, X) :- X in_set Set.

long_sum(N, First) :- length(Xs, N), Xs ins 0..1, sum(Xs, #=, N), Xs = [First|_].

ascending(N, Last) :- length(Xs, N), Xs ins 1..N, chain(Xs, #<), last(Xs, Last).

reified(N, Sum) :-
    X in 1..N, numlist(1, N, Values), maplist(is_below(X), Values, Truths), X = 7, sum_list(Truths, Sum).

is_below(X, Value, Truth) :- Truth #<==> X #< Value #\/ X #= Value.

schedule(N, Start) :-
    numlist(1, N, Times), maplist(task, Times, Tasks),
    Start in 1..1000, cumulative([task(Start, 1, _, 1, _)|Tasks]), once(indomain(Start)).

task(Time, task(Time, 1, _, 1, _)).

rows(N, Y) :- findall([I, Square], ( between(1, N, I), Square is I * I ), Rows), tuples_in([[X, Y]], Rows), X = 9.

squares(N, Digit) :- length(Xs, N), foldl(square, Xs, First, Last), First = 3, Digit is Last mod 1000.

square(X, Before, X) :- X #= Before * Before.

:- table path/3, depth/2, items/2, cost(_, _, _, min).

closure(N, Count) :- aggregate_all(count, path(N, _, _), Count).

path(N, X, Y) :- path(N, X, Z), Y is Z mod N + 1.
path(N, X, X) :- between(1, N, X).

deep_calls(N, Depth) :- depth(N, Depth).

depth(0, 0).
depth(N, Depth) :- N > 0, M is N - 1, depth(M, Less), Depth is Less + 1.

growing_answers(N, Count) :- aggregate_all(count, items(N, _), Count).

items(_, [0]).
items(N, [Next, Last|Rest]) :- items(N, [Last|Rest]), Last < N, Next is Last + 1.

least_paths(N, Sum) :- aggregate_all(sum(Cost), cost(N, _, _, Cost), Sum).

cost(N, X, X, 0) :- between(1, N, X).
cost(N, X, Y, Cost) :- cost(N, X, Z, Less), between(1, 2, Step), Y is (Z * Step) mod N + 1, Cost is Less + Step.

:- table wins/2.

undefined_ring(N, Truth) :- call_delays(wins(N, 1), Delays), ( Delays == true -> Truth = true ; Truth = undefined ).

wins(N, Position) :- Next is Position mod N + 1, tnot(wins(N, Next)).

:- dynamic(as(link/2, incremental)).
:- table(as(reaches/2, incremental)).

changed_closure(N, Before-After) :-
    retractall(link(_, _)),
    forall(between(2, N, To), ( From is To - 1, assertz(link(From, To)) )),
    aggregate_all(count, reaches(_, _), Before),
    assertz(link(N, 1)),
    aggregate_all(count, reaches(_, _), After).

reaches(X, Y) :- link(X, Y).
reaches(X, Z) :- reaches(X, Y), link(Y, Z).

many_shifts(N, Sum) :- reset(descend(N, Sum), bottom, Rest), call(Rest).

descend(0, 0) :- !, shift(bottom).
descend(N, Sum) :- M is N - 1, descend(M, Less), Sum is Less + N.

:- chr_constraint prime/1.

prime(I) \ prime(J) <=> J mod I =:= 0 | true.

primes(N, Count) :- numlist(2, N, Numbers), maplist(prime, Numbers), aggregate_all(count, find_chr_constraint(prime(_)), Count).

counted_models(N, Count) :- Size is 3 * N, length(Xs, Size), sat_count(card([N], Xs), Count).

linear_chain(N, Most) :- length(Xs, N), foldl(below, Xs, 100, Last), sup(Last, Most).

below(X, Before, X) :- { 3 * X =< 2 * Before + 1 }.

json_round_trip(N, Length) :-
    findall(json([number=I]), between(1, N, I), Objects),
    atom_json_term(Text, Objects, [as(atom)]), atom_json_term(Text, Read, []), length(Read, Length).
