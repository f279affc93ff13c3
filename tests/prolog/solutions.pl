% bagof/3, setof/3, aggregation, solution sequences and lambdas.

:- forall(member(F, [age(ann, 7), age(bob, 5), age(cy, 7), age(di, 9)]), assertz(F)).

answers(A-L, bagof(N, age(N, A), L), [5-[bob], 7-[ann, cy], 9-[di]]).
det(bagof(N, A^age(N, A), L)), L == [ann, bob, cy, di].
det(bagof(N, user:(A^age(N, A)), L)), L == [ann, bob, cy, di].
det(bagof(N, A^(user:age(N, A)), L)), L == [ann, bob, cy, di].
det(setof(A, N^age(N, A), L)), L == [5, 7, 9].
det(setof(A-Ns, setof(N, age(N, A), Ns), L)), L == [5-[bob], 7-[ann, cy], 9-[di]].
det(bagof(X, member(X-Y, [1-a, 2-a]), L)), Y-L == a-[1, 2].
answers(Y-L, bagof(X, A^B^C^member(X-Y, [1-f(A, A), 2-f(B, C), 3-f(C, C), 4-f(A, B)]), L),
    [f(P, P)-[1, 3], f(_, _)-[2, 4]]).
setof(X, member(X, [U, V]), L), U = 1, V = 2, msort(L, [1, 2]).
bagof(X, member(X, [1]), [_|a]) raises type_error(list, _).
setof(_, _, _) raises instantiation_error.
det(aggregate_all(count, bagof(X, ( between(1, 5000, X), K is X mod 2500 ), _), N)), N == 2500.
det(aggregate_all(count, bagof(X, M^V^( between(1, 4000, X), M is X mod 2000, K = f(V, M) ), _), N)),
    N == 2000.
findall(X, _^member(X, [1]), _) raises existence_error(procedure, (^)/2).

det(aggregate_all(count, age(_, _), N)), N == 4.
det(aggregate_all(count, fail, N)), N == 0.
det(aggregate_all(sum(A * 2), age(_, A), S)), S == 56.
det(aggregate_all(max(A), age(_, A), M)), M == 9.
det(aggregate_all(min(A - 1), age(_, A), M)), M == 4.
det(aggregate_all(max(N), age(N, _), M)), M == di.
det(aggregate_all(max(A, N), age(N, A), M)), M == max(9, di).
det(aggregate_all(min(A, N), ( age(N, A), A > 5 ), M)), M == min(7, ann).
\+ aggregate_all(max(_), fail, _).
det(aggregate_all(bag(A), age(_, A), L)), L == [7, 5, 7, 9].
det(aggregate_all(set(A), age(_, A), L)), L == [5, 7, 9].
det(aggregate_all(r(count, max(A), sum(A)), age(_, A), R)), R == r(4, 9, 28).
det(aggregate_all(count, A, age(_, A), N)), N == 3.
aggregate_all(_, true, _) raises instantiation_error.
aggregate_all(most, true, _) raises domain_error(aggregate_template, most).
answers(A-C, aggregate(count, N^age(N, A), C), [5-1, 7-2, 9-1]).
det(aggregate(sum(A), A, N^age(N, A), S)), S == 21.
foreach(member(X, [1, 2]), dif(X, Y)), \+ Y = 2, Y = 3.
det(countall(age(_, 7), N)), N == 2.

answers(X, limit(2, between(1, inf, X)), [1, 2]).
\+ limit(0, true).
det(limit(1, member(_, [a, b]))).
answers(X, offset(2, between(1, 4, X)), [3, 4]).
answers(X-N, call_nth(member(X, [a, b]), N), [a-1, b-2]).
det(call_nth(between(5, inf, X), 3)), X == 7.
\+ call_nth(true, 0).
call_nth(true, -1) raises domain_error(not_less_than_zero, -1).
call_nth(true, a) raises type_error(integer, a).
answers(X, distinct(member(X, [b, a, b, c, a])), [b, a, c]).
answers(X, distinct(X, member(X, [f(_), f(_), g(A, A), g(_, _)])), [f(_), g(B, B), g(_, _)]).
det(aggregate_all(count, distinct(K, ( between(1, 2000, X), K is X mod 700 )), N)), N == 700.
answers(N, order_by([desc(A), asc(N)], age(N, A)), [di, ann, cy, bob]).
order_by([up(_)], true) raises domain_error(order_specifier, _).
answers(A-L, group_by(A, N, age(N, A), L), [5-[bob], 7-[ann, cy], 9-[di]]).

det(numlist(3, L)), L == [1, 2, 3].
answers(N, limit(3, gen_nat(N)), [0, 1, 2]).
answers(N, limit(3, gen_int(N)), [0, 1, -1]).
answers(x, repeat(2), [x, x]).

det(call([X, Y]>>(Y is X + 1), 1, R)), R == 2, var(X).
det((N = 5, maplist([X, Y]>>(Y is X + N), [1, 2], L))), L == [6, 7].
det(maplist({Z}/[X]>>(X = Z), [A, B])), A == B.
det(maplist([X]>>(X = _), [A, B])), A \== B.
det(call([X]>>plus(X), 1, 2, R)), R == 3.
call([_, _]>>true, 1) raises domain_error(lambda_parameters, _).
det(call({Z}/plus(1, 2, Z))), Z == 3.
det(maplist(\X^Y^(Y is X * 2), [1, 2], L)), L == [2, 4].
:- use_module(library(lambda)).
det(maplist(Z+\X^(X = Z), [A, B])), A == B.
Goal = _^Goal, catch(bagof(_, Goal, _), error(type_error(Type, _), _), true), Type == acyclic_term.

answers(L, findnsols(2, X, between(1, 4, X), L), [[1, 2], [3, 4]]).
answers(L, findnsols(2, X, ( member(X, [1, 2]) ; fail ), L), [[1, 2], []]).
answers(L, findnsols(2, X, member(X, [_, f(_), _, b, c]), L), [[_, f(_)], [_, b], [c]]).
answers(L, findnsols(0, X, member(X, [1]), L), [[]]).
findnsols(100, X, between(1, inf, X), L), !, var(X), numlist(1, 100, L).
findnsols(2, X, between(1, 9, X), [5, Y]), Y == 6.
det(findnsols(5, X, between(1, 3, X), [1, 2, 3])).
X = f(X), foreach(member(N, [1, 2]), ( X = f(_), N > 0 )).
