% Conditions whose last argument is their truth value, so that a choice on them stays logical.

:- module(reif,
          [ if_/3, (=)/3, dif/3, (',')/3, (;)/3, cond_t/3,
            tfilter/3, tpartition/4, memberd_t/3, tmember/2, tmember_t/3
          ]).

:- meta_predicate(if_(1, 0, 0)).
:- meta_predicate(','(1, 1, ?)).
:- meta_predicate(;(1, 1, ?)).
:- meta_predicate(cond_t(1, 0, ?)).
:- meta_predicate(tfilter(2, ?, ?)).
:- meta_predicate(tpartition(2, ?, ?, ?)).
:- meta_predicate(tmember(2, ?)).
:- meta_predicate(tmember_t(2, ?, ?)).

if_(Condition, Then, Else) :-
    call(Condition, Truth),
    (   Truth == true -> call(Then)
    ;   Truth == false -> call(Else)
    ;   must_be(boolean, Truth)
    ).

=(X, Y, Truth) :-
    (   X == Y -> Truth = true
    ;   X \= Y -> Truth = false
    ;   Truth = true, X = Y
    ;   Truth = false, dif(X, Y)
    ).

dif(X, Y, Truth) :- if_(X = Y, Truth = false, Truth = true).

','(A, B, Truth) :- if_(A, call(B, Truth), Truth = false).

;(A, B, Truth) :- if_(A, Truth = true, call(B, Truth)).

cond_t(Condition, Then, Truth) :- if_(Condition, ( call(Then), Truth = true ), Truth = false).

tfilter(Test, List, Passed) :- split(List, Test, Passed, _).

tpartition(Test, List, Passed, Failed) :- split(List, Test, Passed, Failed).

split([], _, [], []).
split([X|Xs], Test, Passed0, Failed0) :-
    if_(call(Test, X),
        ( Passed0 = [X|Passed], Failed0 = Failed ),
        ( Passed0 = Passed, Failed0 = [X|Failed] )),
    split(Xs, Test, Passed, Failed).

memberd_t(X, List, Truth) :- some(List, =(X), Truth).

tmember(Test, [X|Xs]) :- if_(call(Test, X), true, tmember(Test, Xs)).

tmember_t(Test, List, Truth) :- some(List, Test, Truth).

some([], _, false).
some([X|Xs], Test, Truth) :- if_(call(Test, X), Truth = true, some(Xs, Test, Truth)).
