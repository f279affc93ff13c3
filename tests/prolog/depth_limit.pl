% call_with_depth_limit/3.

count(0) :- true.
count(s(N)) :- count(N).
first(X) :- member(X, [a, b]), !.
path(X, Y) :- path(X, Z), step(Z, Y).
path(X, Y) :- step(X, Y).
step(a, b) :- true.
step(b, c) :- true.
loop :- loop.
loops(List, Rest) :- loops(List, Rest).
depths(Goal, Limit, Expected) :- answers(Result, call_with_depth_limit(Goal, Limit, Result), Expected).

depths(true, 5, [1]), depths(( true, true ), 5, [1]), depths(fail, 5, []), depths(true, 0, [depth_limit_exceeded]).
depths(count(s(s(0))), 3, [3]), depths(count(s(s(0))), 2, [depth_limit_exceeded]), depths(count(s(a)), 5, []).
depths(count(_), 3, [1, 2, 3, depth_limit_exceeded]).
depths(member(_, [a, b, c]), 9, [2, 3, 4]).
depths(\+ count(s(s(0))), 2, [3]).
depths(call(count, s(0)), 5, [3]), depths(call(count(s(0))), 5, [2]).
answers(X, call_with_depth_limit(first(X), 5, _), [a]).
setof(Y, R^( call_with_depth_limit(path(a, Y), 6, R), integer(R) ), [b, c]).
forall(member(Goal, [loop, once(loop), catch(loop, _, true), maplist(call, [loop]), bagof(x, y^loop, _), phrase(loops, _)]),
       depths(Goal, 20, [depth_limit_exceeded])).
depths(( append(_, _, _), fail ), 20, [depth_limit_exceeded]).
catch(call_with_depth_limit(throw(up), 5, _), Ball, true), Ball == up.
call_with_depth_limit(no_such_predicate, 5, _) raises existence_error(procedure, _).
call_with_depth_limit(_, 5, _) raises instantiation_error.
call_with_depth_limit(true, deep, _) raises type_error(integer, deep).
depths(maplist([_]>>loop, [a]), 20, [depth_limit_exceeded]).
depths(( freeze(X, loop), X = 1 ), 20, [depth_limit_exceeded]).
answers(K-Vs, call_with_depth_limit(bagof(V, member(K-V, [a-1, b-2, a-3]), Vs), 9, _), [a-[1, 3], b-[2]]).
call_with_depth_limit(maplist([_, _]>>true, [a]), 9, _) raises domain_error(lambda_parameters, [_, _]>>_).
