% Constraints on the truth of constraints.

#\ P :- reify(P, 0).
P #\ Q :- reify(P #\ Q, 1).
P #/\ Q :- reify(P #/\ Q, 1).
P #==> Q :- reify(P #==> Q, 1).
P #<== Q :- reify(Q #==> P, 1).
P #<==> Q :- leaf(P, Truth), leaf(Q, Truth), reify(P, Truth), reify(Q, Truth).

P #\/ Q :-
    (   values(P #\/ Q, X, Domain) -> X in Domain
    ;   nonvar(P), nonvar(Q), comparison(P, _, _, _), comparison(Q, _, _, _) -> '$fd_either'(P, Q)
    ;   reify(P #\/ Q, 1)
    ).

% values(+Formula, ?X, -Domain): the formula only lists values of one variable.
values(Formula, X, Domain) :- nonvar(Formula), listed(Formula, X, Domain).

listed(P #\/ Q, X, Left \/ Right) :- values(Q, X, Right), values(P, X, Left).
listed(A #= B, X, N) :- ( integer(A) -> N = A, same(B, X) ; integer(B), N = B, same(A, X) ).
listed(A in Domain, X, Domain) :- same(A, X).

% X is unbound at first, and from then on the variable, which is constrained.
same(A, X) :- var(A), ( fd_var(X) -> A == X ; A in inf..sup, X = A ).

reify(Formula, Truth) :-
    (   var(Formula) -> Formula = Truth, Truth in 0..1
    ;   connective(Formula, Table, P, Q)
    ->  leaf(P, Left), leaf(Q, Right),
        '$fd_post'(boolean, Table, [Left, Right, Truth]),
        reify(P, Left), reify(Q, Right)
    ;   comparison(Formula, _, _, _) -> '$fd_reify'(Formula, Truth)
    ;   other(Formula, Goal, Truth) -> call(Goal)
    ;   domain_error(clpfd_reifiable_expression, Formula)
    ).

% A variable is its own truth value.
leaf(Formula, Truth) :- ( var(Formula) -> Truth = Formula ; true ).

% The truth table has the value for P and Q in bit 2 * P + Q.
connective(P #/\ Q, 0b1000, P, Q).
connective(P #\/ Q, 0b1110, P, Q).
connective(P #\ Q, 0b0110, P, Q).
connective(P #<==> Q, 0b1001, P, Q).
connective(P #==> Q, 0b1011, P, Q).
connective(Q #<== P, 0b1011, P, Q).
connective(#\ P, 0b0110, P, 1).

comparison(X #= Y, #=, X, Y).
comparison(X #\= Y, #\=, X, Y).
comparison(X #=< Y, #=<, X, Y).
comparison(X #>= Y, #>=, X, Y).
comparison(X #< Y, #<, X, Y).
comparison(X #> Y, #>, X, Y).

other(0, Truth = 0, Truth).
other(1, Truth = 1, Truth).
other(?(B), ( B in 0..1, B = Truth ), Truth).
other(#(B), ( B in 0..1, B = Truth ), Truth).
other(X in Domain, '$fd_reify_in'(X, Domain, Truth), Truth).
other(X in_set Set, '$fd_reify_in'(X, Set, Truth), Truth).
other(tuples_in(Tuples, Rows), reify_tuples(Tuples, Rows, Truth), Truth).

reify_tuples(Tuples, Rows, Truth) :-
    must_be(list(list), Tuples),
    must_be(list(list(integer)), Rows),
    foldl(and_some_row(Rows), Tuples, 1, Formula),
    reify(Formula, Truth).

and_some_row(Rows, Tuple, Others, Others #/\ Some) :- foldl(or_row(Tuple), Rows, 0, Some).

or_row(Tuple, Row, Others, Others #\/ Same) :-
    ( foldl(and_equal, Tuple, Row, 1, All) -> Same = All ; Same = 0 ).

and_equal(X, N, Others, Others #/\ #(X) #= N).

zcompare(Order, X, Y) :-
    (   integer(X), integer(Y), var(Order) -> compare(Order, X, Y)
    ;   nonvar(Order) -> ordered(Order, X, Y)
    ;   await_order(Order, [X-Y]), '$fd_post'(order, Order, [X, Y])
    ).

ordered(Order, X, Y) :-
    (   Order == (<) -> #(X) #< #(Y)
    ;   Order == (>) -> #(X) #> #(Y)
    ;   Order == (=), #(X) #= #(Y)
    ).

% An unknown order has an attribute: the list of the pairs that it compares.
await_order(Order, Pairs) :-
    \+ fd_var(Order),
    ( get_attr(Order, '$clpfd', Others) -> append(Pairs, Others, All) ; All = Pairs ),
    put_attr(Order, '$clpfd', All).

bound_order(Pairs, Order) :-
    ( var(Order) -> await_order(Order, Pairs) ; all_ordered(Pairs, Order) ).

all_ordered([], _).
all_ordered([X-Y|Pairs], Order) :- ordered(Order, X, Y), all_ordered(Pairs, Order).
