% Programs with reset/3 and shift/1, each followed by `case(Goal)` facts whose goals must succeed.

:- discontiguous(case/1).

% The balls that Goal shifts, in order.
balls(Goal, Balls) :-
    reset(Goal, Ball, Rest),
    ( Rest == 0 -> Balls = [] ; Balls = [Ball|More], balls(Rest, More) ).

sum([], 0).
sum([X|Xs], Sum) :- shift(X), sum(Xs, Rest), Sum is Rest + X.

case(( det(reset(true, Ball, Rest)), var(Ball), Rest == 0, \+ reset(fail, _, _) )).
case(( det(balls(sum([1, 2.5, 3], Sum), Balls)), Balls-Sum == [1, 2.5, 3]-6.5 )).
case(( det(balls(( shift(a), maplist(shift, [b, c]), shift(d) ), Balls)), Balls == [a, b, c, d] )).
case(gives(Balls, balls(( member(X, [a, b]), shift(X), shift(c) ), Balls), [[a, c], [b, c]])).

% Which reset/3 takes a ball.

case(( reset(( reset(( shift(outer), shift(inner(X)) ), inner(Y), Inner), Y = 1, call(Inner) ), outer, Rest),
       var(X), call(Rest), X == 1 )).
case(raises(shift(a), existence_error(reset, a))).
case(raises(reset(shift(a), b, _), existence_error(reset, a))).
case(raises(( reset(member(_, [1, 2]), _, _), shift(a) ), existence_error(reset, a))).
case(( freeze(Ball, Woken = yes), reset(shift(a), Ball, _), Woken == yes )).

% A continuation is a term like any other.

double(Out) :- shift(ask(X)), Twice is 2 * X, label(Twice, Label), Out = Label.
label(N, n(N)).

:- dynamic(kept/3).

case(( reset(double(Out), ask(X), Rest), gives(Out, ( member(X, [1, 2]), call(Rest) ), [n(2), n(4)]) )).
case(( reset(double(Out), ask(X), Rest), copy_term(X-Out-Rest, 1-A-First), copy_term(X-Out-Rest, 2-B-Second),
       call(First), call(Second), A-B == n(2)-n(4) )).
case(( assertz(( brief(Out) :- shift(ask(X)), atom_concat(X, '!', Out), true )),
       \+ \+ ( reset(brief(Out), ask(X), Rest), assertz(kept(X, Out, Rest)) ),
       abolish(brief/1), garbage_collect, retract(kept(hi, Said, Later)), call(Later), Said == 'hi!' )).
case(( reset(sum([1, 2], _), _, call_continuation([Frame])), Frame =.. [Name, Seal|Terms],
       forall(( select(Term, Terms, other, Changed), nonvar(Term) ; Changed = [] ),
              ( Forged =.. [Name, Seal|Changed], raises(call_continuation([Forged]), type_error(continuation, _)) )) )).
case(( raises(call_continuation([a]), type_error(continuation, a)), raises(call_continuation(_), instantiation_error) )).

% Cuts.

first(X) :- member(X, [1, 2, 3]), shift(X), X > 1, !.
first(none).
branch(X, Y) :- ( shift(X), X > 0 -> Y = then ; Y = else ).
copied(Y) :- ( shift_for_copy(a) -> Y = then ; Y = else ).
soft(Y) :- ( shift(a), member(Y, [1, 2]) *-> true ; Y = else ).

case(gives(X, balls(first(X), _), [2])).
case(( gives(Y, balls(branch(1, Y), _), [then]), gives(Y, balls(branch(0, Y), _), [else]), det(balls(branch(1, _), _)) )).
case(( \+ balls(\+ shift(a), _), gives(Y, balls(soft(Y), _), [1, 2]) )).
case(gives(Y, balls(copied(Y), _), [else, then])).
% A copy, or a call from within a condition, a catch or findall/3, cuts only what it has made itself.
case(( findall(Y-Rest, once(reset(branch(1, Y), _, Rest)), [Z-Copy]), gives(K-Z, ( member(K, [a, b]), call(Copy) ), [a-then, b-then]) )).
case(forall(member(Around, [once(Rest), catch(Rest, _, true), findall(Y, Rest, [then]), \+ \+ Rest, ( Rest, ! )]),
            aggregate_all(count, ( reset(branch(1, Y), _, Rest), ( Rest == 0 -> true ; call(Around) ) ), 2))).

% Exceptions and cleanups.

guarded(Caught) :- catch(( shift(a), shift(b), throw(inner) ), Caught, shift(c)).

case(( det(balls(guarded(Caught), Balls)), Caught-Balls == inner-[a, b, c] )).
case(( catch(( reset(( member(_, [1, 2]), catch(( member(_, [1, 2]), shift(a) ), _, fail) ), _, _), throw(outer) ), Ball, true),
       Ball == outer )).
case(( nb_setval(ticks, 0), reset(call_cleanup(shift(a), tick), _, Rest), nb_getval(ticks, 0),
       call(Rest), nb_getval(ticks, 1) )).

% What cannot be left.

:- table leaves/1, yields/1.
leaves(X) :- shift(X).
yields(0).
yields(N) :- balls(( shift(a), yields(M), shift(M) ), [a, K]), K < 3, N is K + 1.

case(raises(reset(findall(_, shift(a), _), _, _), permission_error(shift_through, aggregation, a))).
case(raises(reset(aggregate_all(count, shift(a), _), _, _), permission_error(shift_through, aggregation, a))).
case(raises(reset(( freeze(X, shift(a)), X = 1, tick ), _, _), permission_error(shift_through, coroutine, a))).
case(raises(reset(call_with_inference_limit(shift(a), 99, _), _, _), permission_error(shift_through, limit, a))).
case(raises(reset(leaves(a), _, _), existence_error(reset, a))).
case(gives(N, yields(N), [0, 1, 2, 3])).
case(( findall(Balls, balls(( yields(N), N > 1, shift(N) ), Balls), All), msort(All, [[2], [3]]) )).
