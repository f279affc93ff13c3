% The blackboard, on top of the global variables, and counting solutions.

:- module(iso_ext, [bb_put/2, bb_b_put/2, bb_get/2, countall/2]).

:- meta_predicate(countall(0, ?)).

bb_put(Key, Value) :- nb_setval(Key, Value).

bb_b_put(Key, Value) :- b_setval(Key, Value).

bb_get(Key, Value) :- catch(b_getval(Key, Value), error(existence_error(_, _), _), fail).

countall(Goal, Count) :- can_be(not_less_than_zero, Count), aggregate_all(count, Goal, Count).
