:- use_module(library(clpfd)).

has(X, Domain) :- fd_dom(X, Found), same(Found, Domain).

shows(Term, Expected) :- copy_term(Term, Copy, Goals), same(Copy-Goals, Term-Expected).

% Propagation alone.
3 #= Y + 2, Y == 1.
X #= 2 * 3 + 7 // 2 - -7 div 2 + -7 mod 2 + -7 rem 2 + 2 ^ 3 + min(1, 2) + max(1, 2) + abs(-1), X == 25.
X #= (5 /\ 3) + (5 \/ 3) + xor(5, 3) + (1 << 3) + (9 >> 1) + msb(9) + lsb(8) + popcount(9) + \ 5, X == 28.
X #= Y /\ 3, Y = 6, X == 2.
X << 3 #= 40, X == 5.
1 << X #= 1024, X #>= 0, X == 10.
X >> -2 #= 12, X == 3.
X #= _ /\ 7, has(X, 0..7).
forall(( member(F, [<<, >>, /\, \/, xor]), member(Ys, [0..4, -4..0, -3..3]), member(Zs, [inf..sup, -3..5]) ),
       ( E =.. [F, X, Y],
         findall(X-Y-Z, ( X in -9..9, Y in Ys, Z in Zs, Z #= E, label([X, Y]) ), Found),
         findall(X-Y-Z, ( between(-9, 9, X), between(-4, 4, Y), Y in Ys, Z is E, Z in Zs ), Found) )).
X in 0..200, Y in -5..5, Z #= xor(X, Y) + popcount(X), fd_size(Z, Size), integer(Size).
X in 1..3, X #< Y, del_attrs(X), Y = 2, var(X), X = a.
X in 1..3, put_attr(X, a, 1), get_attrs(X, All), put_attrs(X, All), has(X, 1..3).
X in 1..3, call_residue_vars(catch(throw(f(1.5, X)), f(_, Y), true), Vars), Vars == [Y].
X #= Y, X == Y.
X + Y #= Z, X = 0, Y == Z.
X + Y #= Z, X = Z, Y == 0.
X + Y #= 4, X = Y, X == 2.
X * X #= 144, has(X, -12 \/ 12), shows(X, [X in -12 \/ 12]).
X * Y #= X, Y #> 1, X == 0.
2 ^ X #= 1024, X == 10.
X ^ 3 #= -27, X == -3.
X * _ #= 12, has(X, -12 .. -1 \/ 1..12).
12 // X #= 2, has(X, 5..6).
X mod 5 #= 2, X in 0..20, X #\= 2, has(X, 7..17).
X mod 5 #= Y, X in 10..14, Y #\= 2, has(X, 10..11 \/ 13..14).
X #= Y + 2, Y in 1..3 \/ 7..9, has(X, 3..5 \/ 9..11).
X + Y + Z + W #= 20, X in 1 \/ 5 \/ 7, Z = 1, W = 2, has(Y, 10 \/ 12 \/ 16).
2 * X #= Y, X in 1 \/ 5..6, has(Y, 2 \/ 10..12).
X // 2 #= Y, Y in 1 \/ 15..16, has(X, 2..3 \/ 30..33).
abs(X - Y) #\= 2, X = 5, has(Y, inf..2 \/ 4..6 \/ 8..sup).
abs(X - Y) #> 2, X = 5, has(Y, inf..2 \/ 8..sup).
5 #= max(Y, 3), Y == 5.
\+ 2 * _ #= 2 * _ + 1.
\+ ( [X, Y, Z] ins 0..9, 2 * X + 2 * Y + 4 * Z + W #= 17, W = 0 ).
[X, Y] ins 0..5, Z in 1..20, 3 * X + 6 * Y #= Z, has(Z, 3..18).
X in 0..1000000000000, 1000003 * X + 999983 * Y #= 1, fd_inf(X, 649989), X = 649989, Y == -650002.
\+ ( X #\= Y, X = Y ).
\+ ( X #> Y, X = Y ).
\+ _ in 3..1.
\+ _ #= 1 // 0.
\+ _ #= 2 ^ -1.
X #= (-1) ^ -3, X == -1.
X #= ?(Y) + #(Y), Y = 2, X == 4.

factorial(0, 1) :- true.
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).
answers(N, factorial(N, 120), [5]).
answers(N, factorial(N, 1), [0, 1]).
\+ factorial(_, 3).
answers(N, factorial(N, 265252859812191058636308480000000), [30]).
answers(N-F, limit(4, factorial(N, F)), [0-1, 1-1, 2-2, 3-6]).

% Integers of any size.
forall(member(Root, [33554431, 33554432, 94906266, 1073741823]),
       ( X in 0..1073741823, Y in 0..1152921504606846975, Y #= X * X, Y #< Root * Root, fd_sup(X, High), High =:= Root - 1 )).
X #> 10 ^ 30, X #< 10 ^ 30 + 2, X =:= 10 ^ 30 + 1.
X * X #= 10 ^ 40, X #> 0, X =:= 10 ^ 20.
7 ^ X #= 7 ^ 300, X == 300.
X in 0..1152921504606846975, Y #= X + X, fd_sup(Y, 2305843009213693950).
High is 10 ^ 30, X in 0..High, X #\= 10 ^ 20, fd_size(X, High).
Low is 2 ^ 64, High is Low + 2, X in Low..High, answers(D, ( indomain(X), D is X - Low ), [0, 1, 2]).
X in 2..9, Y in 1..1000000000, Z #= X ^ Y, fd_inf(Z, 2), X = 3, Y = 4, Z == 81.
\+ ( Z in 0..100, Z #= X ^ Y, X-Y = 7-1000000000000 ).

% Holes cost by their number, in whatever order they come.
punch(X, Step, N) :- ( N == 0 -> true ; Hole is N * Step mod 5003 * 1000, X #\= Hole, M is N - 1, punch(X, Step, M) ).
forall(member(Step, [1, 5002, 1234]),
       ( X in 0..1000000000000, punch(X, Step, 5000), fd_size(X, 999999995001), \+ X = 5000, X = 5001 )).

% Creeping propagation ends, or obeys the limits.
X #> Y, Y #> X, X #> 0, \+ X = 1000.
X #> Y, Y #= X * X, X #> 1.
\+ ( X div -4611686018427387905 // abs(X) #= X, X = 5 ).
X #> Y, Y #= 2 ^ X, X #> 1.
\+ ( X #> Y, Y #> X, X in 0..100000 ).
creep :- X #> Y, Y #> X, X in 0..1000000000000000.
catch(call_with_time_limit(0.05, creep), time_limit_exceeded, Stopped = true), Stopped == true.
call_with_inference_limit(creep, 20000, inference_limit_exceeded).
length(Xs, 3000), chain(Xs, #<), Xs = [First|_], last(Xs, Last), Last #=< 3000, First #>= 1, Last == 3000.

% Large and cyclic expressions.
nested(N, X, Sum) :- ( N == 0 -> Sum = X ; Sum = 1 - Rest, M is N - 1, nested(M, X, Rest) ).
nested(50001, X, Sum), Sum #= 5, X == -4.
X = X + 1, ( _ #= X raises type_error(acyclic_term, _) ).
D = D \/ 1, ( _ in D raises type_error(acyclic_term, _) ).

% Reification.
X #= 4 #<==> B, X #\= 4, B == 0.
X #= Y #<==> B, X = Y, B == 1.
X #= Y #<==> B, B = 1, X == Y.
#\ X in -3..0 \/ 10..80, has(X, inf .. -4 \/ 1..9 \/ 81..sup).
X #= 1 #\/ X #= 3 #\/ 7 #= X, has(X, 1 \/ 3 \/ 7).
X #> 3 #==> Y #= 1, X = 4, Y == 1.
Y #= 1 #<== X #> 3, Y = 2, has(X, inf..3).
X + 2 #=< Y #\/ Y + 3 #=< X, X in 0..2, has(Y, inf..sup), Y #>= 0, has(Y, 2..sup).
P #\ Q, P = 1, Q == 0.
P #/\ Q, P-Q == 1-1.
_ // Y #= 2 #<==> B, Y = 0, B == 0.
_ mod 0 #\= 2 #<==> B, B == 0.
2 ^ Y #> 0 #<==> B, Y = -1, B == 0.
msb(X) #= 0 #<==> B, X = 0, B == 0.
tuples_in([[X, Y]], [[1, 2], [2, 3]]) #<==> B, X-Y = 2-3, B == 1.
det(zcompare(Order, 1, 2)), Order == (<).
zcompare(Order, 1, Y), Y #> 3, Order == (<).
zcompare(Order, X, 0), Order = (>), has(X, 1..sup).
zcompare(Order, X, Y), X = Y, Order == (=).
\+ ( Order in 0..1, zcompare(Order, _, _) ).
zcompare(A, X, 0), zcompare(B, Y, 0), A = B, X = 1, has(Y, 1..sup).

% Global constraints.
all_different([X, Y, Z]), [X, Y, Z] ins 1..3, X = 1, Y = 2, Z == 3.
\+ ( maplist(in, Vs, [1 \/ 3..4, 1..2 \/ 4, 1..2 \/ 4, 1..3, 1..3, 1..6]), all_distinct(Vs) ).
[X, Y] ins 1..2, all_distinct([X, Y, Z]), has(Z, inf..0 \/ 3..sup).
[A, B, C] ins 0..sup, sum([A, B, C], #=, 100), has(A, 0..100).
scalar_product([2, 3], [X, Y], #=, 7), [X, Y] ins 0..9, X-Y == 2-1.
element(I, [X, Y], V), X in 1..2, Y in 5..6, V #> 3, I-V == 2-Y.
element(I, [10, 50, 30], V), V #\= 50, has(I, 1 \/ 3), has(V, 10 \/ 30).
tuples_in([[X, Y]], [[1, 2], [1, 5], [4, 0], [4, 3]]), X = 4, has(Y, 0 \/ 3).
Vs = [_, _, _], global_cardinality(Vs, [3-_, 1-2]), answers(Vs, label(Vs), [[1, 1, 3], [1, 3, 1], [3, 1, 1]]).
global_cardinality([X, Y], [3-1, 1-1], [cost(Cost, [[1, 2], [30, 40]])]), X = 3, Y-Cost == 1-41.
answers(Vs, ( between(0, 3, N), length(Vs, N), circuit(Vs), label(Vs) ), [[], [1], [2, 1], [2, 3, 1], [3, 1, 2]]).
length(Vs, 3), Vs ins 0..3, serialized(Vs, [1, 2, 3]), answers(Vs, label(Vs), [[0, 1, 3], [2, 0, 3]]).
S in 0..1, T in 0..3, cumulative([task(S, 2, _, 1, _), task(T, 2, _, 1, _)]), has(T, 2..3).
disjoint2([r(X, 2, 0, 2), r(0, 2, 0, 2)]), X #>= 0, has(X, 2..sup).
lex_chain([[1, X], [1, 3]]), has(X, inf..3).
length(Vs, 3), automaton(Vs, [source(a), sink(c)], [arc(a, 0, a), arc(a, 1, b), arc(b, 0, a), arc(b, 1, c), arc(c, 0, c), arc(c, 1, c)]),
    answers(Vs, label(Vs), [[0, 1, 1], [1, 1, 0], [1, 1, 1]]).
automaton([5, 7, 9], Item, [1, 0, 1], [source(s), sink(s)], [arc(s, 0, s), arc(s, 1, s, [C + Item * Scale])], [C], [0], [Sum]),
    Scale = 2, Sum == 28.
transpose([[1, 2, 3], [4, 5, 6]], [[1, 4], [2, 5], [3, 6]]).
transpose([[]], []).
\+ transpose([[1, 2], [3]], _).

% Labelling.
order(Options, Pairs) :- X in 1..3, Y in 0..1, answers(X-Y, labeling(Options, [X, Y]), Pairs).
order([], [1-0, 1-1, 2-0, 2-1, 3-0, 3-1]).
order([down, enum], [3-1, 3-0, 2-1, 2-0, 1-1, 1-0]).
order([ff], [1-0, 2-0, 3-0, 1-1, 2-1, 3-1]).
order([min], [1-0, 2-0, 3-0, 1-1, 2-1, 3-1]).
order([max, down, bisect], [3-1, 3-0, 2-1, 2-0, 1-1, 1-0]).
[X, Y, Z] ins 0..1, Y + Z #=< 1, answers(X-Y, limit(3, labeling([ffc], [X, Y])), [0-0, 1-0, 0-1]).
[X, Y] ins 1..2, answers(X-Y, labeling([max(X), min(Y)], [X, Y]), [2-1, 2-2, 1-1, 1-2]).
X in -2..2, answers(X, labeling([min(X * X)], [X]), [0, -1, 1, -2, 2]).
X in 0..1000000000000, once(labeling([max(X)], [X])), X == 1000000000000.
X in 0..100000, once(labeling([min(abs(X - 77777)), enum], [X])), X == 77777.
[X, Y, Z] ins 1..2, all_different([X, Y, Z]), \+ labeling([min(X)], [X, Y, Z]).
X in 1..2, call_cleanup(indomain(X), Done = true), X == 2, Done == true.

% Reflection.
X in 1 \/ 3..4, fd_var(X), fd_inf(X, 1), fd_sup(X, 4), fd_size(X, 3).
fd_dom(X, inf..sup), fd_size(X, sup), fd_inf(X, inf), fd_sup(X, sup), \+ fd_var(X), \+ fd_var(3).
fd_dom(3, 3..3), fd_size(3, 1).
X #\= _, X #< _, fd_degree(X, 2).
list_to_fdset([3, 1, 2, 7], Set), X in_set Set, fd_set(X, Own), fdset_to_list(Own, [1, 2, 3, 7]), fdset_to_range(Own, 1..3 \/ 7).
range_to_fdset(1..3 \/ 7, A), range_to_fdset(3..sup, B), is_fdset(A), \+ is_fdset(a), fdset_intersect(A, B),
    fdset_intersection(A, B, Both), fdset_to_list(Both, [3, 7]), fdset_subset(Both, A), \+ fdset_eq(Both, A),
    fdset_subtract(A, B, Rest), fdset_interval(Rest, 1, 2), fdset_disjoint(Rest, B), fdset_union([Rest, Both], A),
    fdset_complement(B, Others), fdset_min(Others, inf), fdset_max(Others, 2), fdset_size(Others, sup).
empty_fdset(None), fdset_size(None, 0), fdset_add_element(None, 4, One), fdset_singleton(One, 4),
    fdset_del_element(One, 4, None), \+ fdset_parts(None, _, _, _), empty_interval(sup, 3), \+ empty_interval(3, 3).
list_to_fdset([1, 3, 4], Set), fdset_parts(Set, 1, 1, Rest), fdset_parts(Again, 1, 1, Rest), fdset_eq(Set, Again).

% Residual goals.
X #> 3, shows(X, [X in 4..sup]).
X #= Y + 2, shows(X-Y, [Y + 2 #= X]).
X #< Y, shows(X-Y, [X #< Y]).
X + Y #= 10, X in 0..3, shows(X-Y, [X in 0..3, X + Y #= 10, Y in 7..10]).
X #= 3 #<==> B, shows(X-B, [X #= 3 #<==> B, B in 0..1]).
all_different([X, Y]), shows(X-Y, [all_different([X, Y])]).
zcompare(Order, X, Y), shows(X-Y-Order, [zcompare(Order, X, Y)]).
X #\= Y, Y = 1, shows(X, [X in inf..0 \/ 2..sup]).

% Other users of variables.
X in 1..5, Y in 4..9, X = Y, has(X, 4..5).
X in 1..3, Y in 3..9, X = Y, X == 3.
\+ ( X #< Y, [X, Y] = [2, 1] ).
X in 1..2, dif(X, 1), answers(X, indomain(X), [2]).
\+ ( dif(X, Y), X #= Y ).
freeze(Y, Seen = Y), Y #= X + 1, X = 1, Seen == 2.
freeze(Y, Seen = Y), X in 1..2, X = Y, X #> 1, Seen == 2.
[X, Y] ins 1..3, freeze(X, Y #> X), answers(X-Y, label([X, Y]), [1-2, 1-3, 2-3]).
findall(X-Y, ( X #= Y + 1, Y in 1..3 ), [A-B]), B = 2, A == 3.
X in 1..9, X #\= 5, copy_term(X, Y), Y #\= 4, has(X, 1..4 \/ 6..9), has(Y, 1..3 \/ 6..9).
X #= Y + 1, Y in 1..1000, Y #\= 500, garbage_collect, ( Y #> 499, garbage_collect, fail ; has(X, 2..500 \/ 502..1001) ).
X #= Y + 1, unify_with_occurs_check(f(X, Z), f(3, g(Y))), Z == g(2).
X in 1..3, \+ X \= 2, X \= 4.

% Bad input.
label([_]) raises instantiation_error.
X #> 0, catch(label([X]), error(instantiation_error, context(label/1, Remark)), true), sub_atom(Remark, _, _, _, 'X in 1..9').
X in 1..3, ( labeling([min(_)], [X]) raises instantiation_error ).
label([a]) raises type_error(integer, a).
label(a) raises type_error(list, a).
label([1|_]) raises instantiation_error.
labeling([fast], []) raises domain_error(labeling_option, fast).
labeling([ff, ff], []) raises domain_error(nonrepeating_labeling_options, _).
labeling([up, down], []) raises domain_error(consistent_labeling_options, _).
_ #= a raises type_error(integer, a).
_ #< 1.5 raises type_error(integer, 1.5).
_ #= 1 / 2 raises domain_error(clpfd_expression, 1 / 2).
X in 1..3, ( X = a raises type_error(integer, a) ).
a in 1..3 raises type_error(integer, a).
_ in 1..a raises domain_error(clpfd_domain, 1..a).
_ in 1.._ raises instantiation_error.
_ ins 1..2 raises instantiation_error.
_ #<==> 2 raises domain_error(clpfd_reifiable_expression, 2).
all_different([a]) raises type_error(integer, a).
sum([_], foo, 3) raises domain_error(scalar_product_relation, foo).
chain([], #\=) raises domain_error(chain_relation, #\=).
global_cardinality([], [1-_, 1-_]) raises domain_error(gcc_unique_key_pairs, _).
cumulative([job]) raises type_error(task, job).
fd_inf(a, _) raises type_error(integer, a).

% A wrong parity fails at once, however wide the domains.
call_with_inference_limit(\+ ( [X, Y] ins 0..1000000000, 2*X #= 2*Y + Z, Z = 1 ), 5000, !).
call_with_inference_limit(\+ ( [X, Y] ins 0..1000000000, 3*X - 6*Y #= Z, Z in 1..2, label([Z]) ), 5000, !).

% Counting down a list costs the same at every level, and still runs backwards.
counted([], Zero) :- Zero = 0.
counted([_|Items], N) :- N #> 0, N #= M + 1, counted(Items, M).
counting_cost(Length, Cost) :-
    length(List, Length), statistics(inferences, Before), counted(List, Length0), statistics(inferences, After),
    Length0 == Length, Cost is After - Before.
counting_cost(500, Short), counting_cost(5000, Long), Long < 12 * Short.
once(counted(List, 300)), length(List, 300).
