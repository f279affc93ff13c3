% The tableau: the simplex method with bounded variables, after Dutertre and de Moura.
%
%   column(Id, Row, Lower, Upper, Real, Delta, Users, Role, Handle, Waiting)
%
% A basic column has row(Constant, Terms), with a t(Id, Coefficient, Column) for each column that it
% depends on, highest Id first. Those are not basic: their Row is `free`, and their Users include
% the handle of each row that has them. A handle is a variable whose attribute leads back to its
% column, so that no term is cyclic. Role is named(Var), `slack`, or `nonzero` for a disequation.
% A bound is `none` or bound(Value, Relation), where Relation is >= or >.
%
% Every column has the value Real + Delta * d, for an infinitesimal d, and keeps at least d from
% each of its bounds. Where no such point exists but a boundary point does, the bounds in the way
% are implied equations, and are solved as such. So a variable with one possible value always has
% a constant row, and a disequation need only be tested when its own row is constant.

% Arithmetic. A float that is all but cancelled is zero, and floats that are close are equal.

plus_product(A, K, B, Sum) :-
    Exact is A + K * B,
    (   float(Exact), Margin is A * 1.0e-11,
        ( Margin > 0 -> Exact < Margin, Exact + Margin > 0 ; Exact > Margin, Exact + Margin < 0 )
    ->  Sum = 0.0
    ;   Sum = Exact
    ).

quotient(A, B, Quotient) :- ( ( float(A) ; float(B) ) -> Quotient is A / B ; Quotient is rdiv(A, B) ).

% Root is the X for which Constant + Factor * X is 0.
root(Constant, Factor, Root) :- Negated is 0 - Constant, quotient(Negated, Factor, Root).

order(A, B, Order) :-
    (   ( float(A) ; float(B) )
    ->  Gap is A - B, ( A > 1 -> Margin is A * 1.0e-10 ; A < -1 -> Margin is A * -1.0e-10 ; Margin = 1.0e-10 ),
        ( Gap > Margin -> Order = (>) ; Gap + Margin < 0 -> Order = (<) ; Order = (=) )
    ;   A < B -> Order = (<)
    ;   A > B -> Order = (>)
    ;   Order = (=)
    ).

order(Real1, Delta1, Real2, Delta2, Order) :-
    order(Real1, Real2, First), ( First == (=) -> order(Delta1, Delta2, Order) ; Order = First ).

holds(Relation, Value) :- order(Value, 0, Order), allows(Relation, Order).

allows(=, =).
allows(=\=, Order) :- Order \== (=).
allows(>=, Order) :- Order \== (<).
allows(>, >).

% Rows.

new_column(Agenda, Role, Column) :-
    Agenda = agenda(Domain, State, _, _), State = state(Token, Last), Id is Last + 1, '$assign'(2, State, Id),
    Column = column(Id, free, none, none, 0, 0, [], Role, Handle, []),
    put_attr(Handle, '$clpqr/solver', handle(Domain, Token, Column)).

new_row(Constant0, Terms0, Role, Agenda, Column) :-
    expand(Terms0, Constant0, Constant, Terms), new_column(Agenda, Role, Column), make_basic(Column, Constant, Terms).

make_basic(Column, Constant, Terms) :-
    '$assign'(2, Column, row(Constant, Terms)), '$assign'(7, Column, []),
    arg(9, Column, Handle), enrol(Terms, Handle, Constant, Real, 0, Delta), set_value(Column, Real, Delta).

% Makes Handle a user of each term's column, and adds up their values.
enrol([], _, Real, Real, Delta, Delta).
enrol([t(_, Factor, Column)|Terms], Handle, Real0, Real, Delta0, Delta) :-
    Column = column(_, _, _, _, OwnReal, OwnDelta, Users, _, _, _), '$assign'(7, Column, [Handle|Users]),
    ( OwnReal == 0 -> Real1 = Real0 ; plus_product(Real0, Factor, OwnReal, Real1) ),
    ( OwnDelta == 0 -> Delta1 = Delta0 ; plus_product(Delta0, Factor, OwnDelta, Delta1) ),
    enrol(Terms, Handle, Real1, Real, Delta1, Delta).

set_value(Column, Real, Delta) :- '$assign'(5, Column, Real), '$assign'(6, Column, Delta).

% Rewrites terms, in any order, as a row.
expand(Terms0, Constant0, Constant, Terms) :-
    unfold(Terms0, Constant0, Constant, Free),
    ( Free = [_] -> Terms = Free ; sort(1, @>=, Free, Sorted), gather(Sorted, Terms) ).

unfold([], Constant, Constant, []).
unfold([Term|Terms], Constant0, Constant, Free) :-
    Term = t(_, Factor, Column), arg(2, Column, Row),
    (   Row = row(Own, Others) -> plus_product(Constant0, Factor, Own, Constant1), scale(Others, Factor, none, Free, Rest)
    ;   Constant1 = Constant0, Free = [Term|Rest]
    ),
    unfold(Terms, Constant1, Constant, Rest).

gather([], []).
gather([Term|Sorted], Terms) :-
    Term = t(Id, Factor, Column),
    (   Sorted = [t(Next, Other, _)|Later], Next == Id
    ->  plus_product(Factor, 1, Other, Sum), gather([t(Id, Sum, Column)|Later], Terms)
    ;   Factor =:= 0 -> gather(Sorted, Terms)
    ;   Terms = [Term|Rest], gather(Sorted, Rest)
    ).

% In these two, User is the handle of the row that is being made, or `none`.
scale([], _, _, Rest, Rest).
scale([t(Id, Factor, Column)|Terms], Scale, User, [t(Id, Product, Column)|Scaled], Rest) :-
    Product is Scale * Factor, add_user(User, Column), scale(Terms, Scale, User, Scaled, Rest).

% Sum is Terms + Scale * Others.
add_scaled([], Scale, Others, User, Sum) :- scale(Others, Scale, User, Sum, []).
add_scaled([Term|Terms], Scale, Others, User, Sum) :-
    (   Others = [t(OtherId, B, Column)|Later]
    ->  Term = t(Id, A, _),
        (   Id > OtherId -> Sum = [Term|Rest], add_scaled(Terms, Scale, Others, User, Rest)
        ;   Id < OtherId
        ->  Product is Scale * B, add_user(User, Column), Sum = [t(OtherId, Product, Column)|Rest],
            add_scaled([Term|Terms], Scale, Later, User, Rest)
        ;   C is A + Scale * B,
            (   ( C == 0 ; float(C), plus_product(A, Scale, B, Rounded), Rounded =:= 0 )
            ->  add_scaled(Terms, Scale, Later, User, Sum)
            ;   Sum = [t(Id, C, Column)|Rest], add_scaled(Terms, Scale, Later, User, Rest)
            )
        )
    ;   Sum = [Term|Terms]
    ).

add_user(User, Column) :- ( User == none -> true ; arg(7, Column, Users), '$assign'(7, Column, [User|Users]) ).

% Factor is 0 if the terms do not have that column.
coefficient([], _, 0).
coefficient([t(Own, Found, _)|Terms], Id, Factor) :-
    ( Own > Id -> coefficient(Terms, Id, Factor) ; Own =:= Id -> Factor = Found ; Factor = 0 ).

without([Term|Terms], Id, Others) :-
    ( arg(1, Term, Id) -> Others = Terms ; Others = [Term|Rest], without(Terms, Id, Rest) ).

% Each row that has a column, once, as Coefficient-Column.
dependents(Column, Rows) :-
    Column = column(Id, _, _, _, _, _, Users, _, _, _),
    (   Users == [] -> Rows = []
    ;   sort(Users, Distinct), dependents(Distinct, Id, Current, Rows), '$assign'(7, Column, Current)
    ).

dependents([], _, [], []).
dependents([Handle|Handles], Id, Current, Rows) :-
    get_attr(Handle, '$clpqr/solver', Attribute), arg(3, Attribute, User), arg(2, User, Row),
    ( Row = row(_, Terms) -> coefficient(Terms, Id, Factor) ; Factor = 0 ),
    (   Factor == 0 -> dependents(Handles, Id, Current, Rows)
    ;   Current = [Handle|Kept], Rows = [Factor-User|Rest], dependents(Handles, Id, Kept, Rest)
    ).

% Constraints. Each leaves on the agenda the columns that repair/1 must look at.

add_constraint(Relation, Constant0, Terms0, Agenda) :-
    expand(Terms0, Constant0, Constant, Terms),
    (   Terms == [] -> holds(Relation, Constant)
    ;   Relation == (=)
    ->  Terms = [First|_], easiest(Terms, First, Easiest), arg(2, Easiest, Own),
        ( float(Own) -> ( Own > 0 -> Limit is 1.0e4 * Own ; Limit is -1.0e4 * Own ),
            steadiest(Terms, Limit, Easiest, Term) ; Term = Easiest ),
        solve_for(Term, Constant, Terms, Agenda)
    ;   Relation == (=\=) -> new_column(Agenda, nonzero, Column), make_basic(Column, Constant, Terms)
    ;   ( Terms = [t(_, Factor, Column)] -> Offset = Constant ; Terms0 = [t(_, Factor, Column)], Offset = Constant0 )
    ->  root(Offset, Factor, Value), ( Factor > 0 -> Side = lower ; Side = upper ),
        add_bound(Side, bound(Value, Relation), Column, Agenda)
    ;   new_column(Agenda, slack, Column), make_basic(Column, Constant, Terms),
        add_bound(lower, bound(0, Relation), Column, Agenda)
    ).

fix(Column, Value, Agenda) :-
    arg(1, Column, Id), Constant is -Value, add_constraint(=, Constant, [t(Id, 1, Column)], Agenda).

% An equation is best solved for a column with no bounds, and with no rows to rewrite.
easiest([], Best, Best).
easiest([Term|Terms], Best0, Best) :-
    arg(3, Term, Column),
    (   \+ is_unbounded(Column) -> easiest(Terms, Best0, Best)
    ;   arg(7, Column, []) -> Best = Term
    ;   arg(3, Best0, Earlier), is_unbounded(Earlier) -> easiest(Terms, Best0, Best)
    ;   easiest(Terms, Term, Best)
    ).

% Dividing by a small float would magnify rounding errors, so a term beyond Limit takes its place.
steadiest([], _, Best, Best).
steadiest([Term|Terms], Limit, Best0, Best) :-
    arg(2, Term, Factor), ( Factor > 0 -> Size = Factor ; Size is 0 - Factor ),
    ( Size > Limit -> steadiest(Terms, Size, Term, Best) ; steadiest(Terms, Limit, Best0, Best) ).

is_unbounded(column(_, _, none, none, _, _, _, _, _, _)).

% side(?Side, ?Position, ?Opposite, ?Sign): a column has the bound at Position, and must keep Sign * d
% from it.
side(lower, 3, 4, 1).
side(upper, 4, 3, -1).

add_bound(Side, Bound, Column, Agenda) :-
    side(Side, Position, Opposite, Sign), Bound = bound(Value, Relation),
    arg(Position, Column, Old), arg(Opposite, Column, Facing), arg(2, Column, Row),
    (   Row = row(Constant, []) -> is_within(Bound, Sign, Constant)
    ;   Old = bound(OldValue, _), \+ is_stricter(Bound, Sign, OldValue) -> true
    ;   Facing = bound(Limit, _), signed_order(Sign, Limit, Value, Order), Order \== (>)
    ->  Order == (=), Relation == (>=), fix(Column, Value, Agenda)
    ;   '$assign'(Position, Column, Bound),
        (   \+ is_outside(Column, Side) -> true
        ;   Row == free -> move(Column, Value, Sign, Agenda)
        ;   touch(Column, Agenda)
        )
    ).

signed_order(Sign, A, B, Order) :- ( Sign > 0 -> order(A, B, Order) ; order(B, A, Order) ).

is_stricter(Bound, Sign, Value) :- \+ is_within(Bound, Sign, Value).

is_within(none, _, _).
is_within(bound(Limit, Relation), Sign, Value) :- signed_order(Sign, Value, Limit, Order), allows(Relation, Order).

% How a column's value stands to the nearest that one of its bounds allows: > is further inside.
slack(Column, Side, Order) :-
    Column = column(_, _, Lower, Upper, Real, Delta, _, _, _, _),
    (   Side == lower -> ( Lower = bound(Value, _) -> order(Real, Delta, Value, 1, Order) ; Order = (>) )
    ;   Upper = bound(Value, _) -> order(Value, -1, Real, Delta, Order)
    ;   Order = (>)
    ).

is_outside(Column, Side) :- slack(Column, Side, Order), Order == (<).

touch(Column, Agenda) :-
    ( is_unbounded(Column) -> true ; arg(3, Agenda, Touched), '$assign'(3, Agenda, [Column|Touched]) ).

% Gives a column that is not basic a new value.
move(Column, Real, Delta, Agenda) :-
    change(Column, Real, Delta, RealStep, DeltaStep), set_value(Column, Real, Delta),
    dependents(Column, Rows), shift_all(Rows, RealStep, DeltaStep, Agenda).

change(column(_, _, _, _, OldReal, OldDelta, _, _, _, _), Real, Delta, RealStep, DeltaStep) :-
    RealStep is Real - OldReal, DeltaStep is Delta - OldDelta.

shift_all([], _, _, _).
shift_all([Factor-Column|Rows], RealStep, DeltaStep, Agenda) :-
    shift(Column, Factor, RealStep, DeltaStep, Agenda), shift_all(Rows, RealStep, DeltaStep, Agenda).

shift(Column, Factor, RealStep, DeltaStep, Agenda) :-
    Column = column(_, _, _, _, Real0, Delta0, _, _, _, _),
    ( RealStep == 0 -> true ; plus_product(Real0, Factor, RealStep, Real), '$assign'(5, Column, Real) ),
    ( DeltaStep == 0 -> true ; plus_product(Delta0, Factor, DeltaStep, Delta), '$assign'(6, Column, Delta) ),
    touch(Column, Agenda).

% Solves Constant + Terms = 0 for one of the terms, and takes its column out of every row.
solve_for(t(Id, Factor, Column), Constant0, Terms0, Agenda) :-
    quotient(-1, Factor, Scale), root(Constant0, Factor, Constant),
    without(Terms0, Id, Others), ( Scale == 1 -> Terms = Others ; scale(Others, Scale, none, Terms, []) ),
    dependents(Column, Rows), Column = column(_, _, _, _, OldReal, OldDelta, _, _, _, _),
    make_basic(Column, Constant, Terms),
    ( Terms == [] -> settle(Column, Constant, Agenda) ; touch(Column, Agenda) ),
    (   Rows == [] -> true
    ;   arg(5, Column, Real), arg(6, Column, Delta), RealStep is Real - OldReal, DeltaStep is Delta - OldDelta,
        substitute(Rows, Id, Constant, Terms, RealStep, DeltaStep, Agenda)
    ).

substitute([], _, _, _, _, _, _).
substitute([Factor-User|Rows], Id, Constant, Terms, RealStep, DeltaStep, Agenda) :-
    arg(2, User, Row), Row = row(Own0, Old), arg(9, User, Handle),
    without(Old, Id, Others), add_scaled(Others, Factor, Terms, Handle, New),
    plus_product(Own0, Factor, Constant, Own), '$assign'(2, User, row(Own, New)),
    ( New == [] -> settle(User, Own, Agenda) ; shift(User, Factor, RealStep, DeltaStep, Agenda) ),
    substitute(Rows, Id, Constant, Terms, RealStep, DeltaStep, Agenda).

% The column's row has become the constant Value.
settle(Column, Value, Agenda) :-
    Column = column(_, _, Lower, Upper, _, _, _, Role, _, _),
    (   Lower == none, Upper == none -> true
    ;   is_within(Lower, 1, Value), is_within(Upper, -1, Value), '$assign'(3, Column, none), '$assign'(4, Column, none)
    ),
    set_value(Column, Value, 0),
    (   Role = named(Var) -> arg(4, Agenda, Fixed), '$assign'(4, Agenda, [Var-Value|Fixed])
    ;   Role == nonzero -> holds(=\=, Value)
    ;   true
    ).

% A basic column takes the given value, and changes places with the column of one of its terms.
pivot(Basic, Term, Real, Delta, Agenda) :-
    Basic = column(Id, row(Constant, Terms), _, _, _, _, _, _, _, _),
    '$assign'(2, Basic, free), set_value(Basic, Real, Delta),
    add_scaled(Terms, -1, [t(Id, 1, Basic)], none, Equation),
    solve_for(Term, Constant, Equation, Agenda).

% Brings every column within its bounds. Taking the lowest Ids, which is Bland's rule, makes it end.
repair(Agenda) :-
    arg(3, Agenda, Touched),
    (   Touched == [] -> true
    ;   sort(1, @<, Touched, Sorted), repair(Sorted, Agenda)
    ).

repair([], Agenda) :- '$assign'(3, Agenda, []).
repair([Column|Columns], Agenda) :-
    (   ( is_outside(Column, lower) -> Side = lower ; is_outside(Column, upper), Side = upper )
    ->  '$assign'(3, Agenda, Columns), bring_within(Column, Side, Agenda), repair(Agenda)
    ;   repair(Columns, Agenda)
    ).

bring_within(Column, Side, Agenda) :-
    side(Side, Position, _, Sign), arg(Position, Column, bound(Value, _)), arg(2, Column, row(_, Terms)),
    entering(Terms, Sign, lowest, none, Term),
    (   Term \== none -> pivot(Column, Term, Value, Sign, Agenda)
    ;   arg(5, Column, Real), order(Real, Value, =), touch(Column, Agenda), fix_at_bounds(Terms, Sign, Agenda)
    ).

fix_at_bounds([], _, _).
fix_at_bounds([t(_, Factor, Column)|Terms], Sign, Agenda) :-
    side_towards(Factor, Sign, Side), side(Side, Position, _, _), arg(Position, Column, bound(Value, _)),
    fix(Column, Value, Agenda), fix_at_bounds(Terms, Sign, Agenda).

% The bound that a term's column moves towards, if it is to move the row in the direction of Sign.
side_towards(Factor, Sign, Side) :-
    ( Factor > 0 -> ( Sign > 0 -> Side = upper ; Side = lower ) ; Sign > 0 -> Side = lower ; Side = upper ).

% A term that can move its row in the direction of Sign, or `none`. One with no bounds comes first,
% since it never leaves the basis again. Among the rest, Rule takes the `lowest` Id or the `steepest`.
entering([], _, _, Best, Best).
entering([Term|Terms], Sign, Rule, Best0, Best) :-
    Term = t(_, Factor, Column),
    (   is_unbounded(Column) -> Best = Term
    ;   side_towards(Factor, Sign, Side), slack(Column, Side, Order),
        (   Order == (>), \+ ( Rule == steepest, Best0 = t(_, Other, _), abs(Other) > abs(Factor) )
        ->  entering(Terms, Sign, Rule, Term, Best)
        ;   entering(Terms, Sign, Rule, Best0, Best)
        )
    ).

% Moves to a point at which a column with no bounds of its own is least. Fails if there is none.
minimise(Objective, Agenda) :- minimise(Objective, steepest, Agenda), '$assign'(3, Agenda, []).

% A step that gains nothing may be part of a cycle, so the next follows Bland's rule.
minimise(Objective, Rule, Agenda) :-
    arg(2, Objective, row(_, Terms)), entering(Terms, -1, Rule, none, Term),
    (   Term = t(Id, Factor, Column)
    ->  ( Factor > 0 -> Direction = -1 ; Direction = 1 ),
        dependents(Column, Rows), first_stop([1-Column|Rows], Direction, none, Stop),
        Stop = stop(RealStep, DeltaStep, Own-Blocker, Value, Sign),
        (   arg(1, Blocker, Id) -> move(Column, Value, Sign, Agenda)
        ;   pivot(Blocker, t(Id, Own, Column), Value, Sign, Agenda)
        ),
        ( order(RealStep, DeltaStep, 0, 0, =) -> Next = lowest ; Next = steepest ),
        minimise(Objective, Next, Agenda)
    ;   true
    ).

% The row that meets a bound first as a column moves in Direction, and how far that column gets.
first_stop([], _, Stop, Stop).
first_stop([Row|Rows], Direction, Stop0, Stop) :-
    Row = Factor-Column, side_towards(Factor, Direction, Side), side(Side, Position, _, Sign), arg(Position, Column, Bound),
    (   Bound = bound(Value, _)
    ->  Column = column(Id, _, _, _, Real, Delta, _, _, _, _), Rate is Factor * Direction,
        Gap is Value - Real, quotient(Gap, Rate, RealStep),
        (   Stop0 = stop(Shortest, _, _, _, _), order(RealStep, Shortest, >) -> Stop1 = Stop0
        ;   DeltaGap is Sign - Delta, quotient(DeltaGap, Rate, DeltaStep),
            (   Stop0 = stop(BestReal, BestDelta, _-Other, _, _), order(RealStep, DeltaStep, BestReal, BestDelta, Order),
                ( Order == (>) ; Order == (=), arg(1, Other, OtherId), OtherId < Id )
            ->  Stop1 = Stop0
            ;   Stop1 = stop(RealStep, DeltaStep, Row, Value, Sign)
            )
        )
    ;   Stop1 = Stop0
    ),
    first_stop(Rows, Direction, Stop1, Stop).
