% The goals that stand for a constrained variable. src/libraries/fd/reflection.rs describes each propagator.

% A constraint says by itself that its variables are integers. The order of zcompare/3 needs no
% goal of its own.
attribute_goals(X) -->
    (   { '$fd_take_pending'(X, Pending, Shown) }
    ->  { fd_dom(X, Domain) },
        ( { Domain == inf..sup, Shown == true } -> [] ; [X in Domain] ),
        pending_goals(Pending)
    ;   []
    ).

pending_goals([]) --> [].
pending_goals([Description|Pending]) -->
    ( { goal(Description, Goal), \+ ground(Goal) } -> [Goal] ; [] ),
    pending_goals(Pending).

goal(linear(Relation, Constant, Terms, Truth), Goal) :-
    split_terms(Terms, Positive, Negative),
    (   Terms = [Factor * _|_], Factor < 0
    ->  converse(Relation, Name), Offset is -Constant,
        sides(Negative, Offset, Positive, Left, Right)
    ;   Name = Relation, sides(Positive, Constant, Negative, Left, Right)
    ),
    comparison(Formula, Name, Left, Right),
    with_truth(Truth, Formula, Goal).
goal(is(N, [X, Truth, WhenEqual]), Formula #<==> Truth) :-
    ( WhenEqual == 1 -> Formula = (X #= N) ; Formula = (X #\= N) ).
goal(member(Domain, [X, Truth]), X in Domain #<==> Truth).
goal(boolean(Table, [P, Q, Truth]), Goal) :-
    connective(Formula, Table, P, Q),
    with_truth(Truth, Formula, Goal).
goal(order(Order, [X, Y]), zcompare(Order, X, Y)) :- var(Order).
goal(function(Name/Arity, [X, Y, Z]), Expression #= Z) :-
    ( Arity == 1 -> Expression =.. [Name, X] ; Expression =.. [Name, X, Y] ).
goal(all_different(_, Xs), all_different(Xs)) :- term_variables(Xs, [_, _|_]).
goal(all_distinct(_, Xs), all_distinct(Xs)).
goal(circuit(_, Xs), circuit(Xs)).
goal(element(_, [Index, X|Xs]), element(Index, Xs, X)).
goal(tuples_in(Rows, Xs), tuples_in([Xs], Relation)) :- maplist(row, Relation, Rows).
goal(global_cardinality(Keys, Operands), global_cardinality(Xs, Pairs)) :-
    pairs_keys_values(Pairs, Keys, Counts),
    append(Counts, Xs, Operands).
goal(apart(_, [S, D, T, U, E, V]), S + D #=< T #\/ U + E #=< V).
goal(apart(_, [X, W, X2, _, W2, _, Y, H, Y2, _, H2, _]),
     disjoint2([r(X, W, Y, H), r(X2, W2, Y2, H2)])).
goal(cumulative(Limit, Operands), cumulative(Tasks, [limit(Limit)])) :- as_tasks(Operands, Tasks).

with_truth(Truth, Formula, Goal) :- ( Truth == 1 -> Goal = Formula ; Goal = (Formula #<==> Truth) ).

as_tasks([], []).
as_tasks([S, D, E, Use|Operands], [task(S, D, E, Use, _)|Tasks]) :- as_tasks(Operands, Tasks).

converse(#=, #=).
converse(#\=, #\=).
converse(#=<, #>=).
converse(#>, #<).

split_terms([], [], []).
split_terms([Factor * X|Terms], Positive0, Negative0) :-
    Size is abs(Factor),
    ( Size == 1 -> Term = X ; Term = Size * X ),
    (   Factor > 0 -> Positive0 = [Term|Positive], Negative0 = Negative
    ;   Positive0 = Positive, Negative0 = [Term|Negative]
    ),
    split_terms(Terms, Positive, Negative).

% The constant goes where it is positive, or alone on the right.
sides(Own, Constant, Others, Left, Right) :-
    (   Constant > 0, Others \== [] -> side(Own, Constant, Left), side(Others, 0, Right)
    ;   Opposite is -Constant, side(Own, 0, Left), side(Others, Opposite, Right)
    ).

side([], Constant, Constant).
side([Term|Terms], Constant, Side) :-
    total(Terms, Term, Sum),
    ( Constant == 0 -> Side = Sum ; Side = Sum + Constant ).
