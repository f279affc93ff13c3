% library(clpq) and library(clpr) against Fourier-Motzkin elimination. check(From, To) prints each
% seed on which they disagree, and then how many systems had a solution.
%
% A row is Relation-[Constant, A, B, C, D]: that combination of four variables is =, >=, > or =\= 0.

:- use_module(library(clpq)).

check(From, To) :-
    aggregate_all(count, ( between(From, To, Seed), outcome(Seed, solved) ), Solved), print(Solved), nl.

outcome(Seed, Outcome) :-
    set_random(seed(Seed)), random_between(2, 8, Count), length(Rows, Count), foldl(random_row, Rows, [], _),
    random_row(Relation-Question, [], _), length(Vars, 4),
    (   is_feasible(Rows) -> Outcome = solved ; Outcome = refuted ),
    forall(( member(Check, [feasible, floats, bindings, infimum, entailed, projection, copy, integers]),
             ( Outcome == solved ; Check == feasible ), \+ agrees(Check, Rows, Vars, Relation-Question) ),
           ( print(wrong(Seed, Check)), nl )).

% Some rows cancel earlier ones, to make implied equations.
random_row(Relation-Row, Earlier, [Row|Earlier]) :-
    random_member(Relation, [>=, >=, >=, >=, >=, >=, >=, >, =, =\=]),
    (   Earlier = [_|_], maybe(0.25)
    ->  random_member(A, Earlier), random_member(B, Earlier), maplist(combination(-1, -1), A, B, Row)
    ;   random_between(-3, 6, Constant), length(Factors, 4), maplist(random_factor, Factors), Row = [Constant|Factors]
    ).

random_factor(Factor) :- random_member(Factor, [0, 0, 0, 0, 1, 1, -1, -1, 2, -3]).

combination(K, L, A, B, C) :- C is K * A + L * B.

% The oracle.

is_feasible(Rows) :-
    partition(is_disequation, Rows, Apart, Convex), has_point(Convex),
    forall(member(_-Row, Apart), ( negated(Row, Negated), ( has_point([(>)-Row|Convex]) ; has_point([(>)-Negated|Convex]) ) )).

is_disequation((=\=)-_).

negated(Row, Negated) :- maplist(combination(-1, 0), Row, Row, Negated).

has_point(Rows) :- foldl(eliminate, [2, 3, 4, 5], Rows, Constants), forall(member(Relation-[Value|_], Constants), holds(Relation, Value)).

holds(Relation, Value) :- ( Relation == (=) -> Value =:= 0 ; call(Relation, Value, 0) ).

eliminate(At, Rows, Others) :-
    (   select((=)-Pivot, Rows, Rest), nth1(At, Pivot, P), P =\= 0
    ->  findall(Relation-New, ( member(Relation-Row, Rest), nth1(At, Row, Q), maplist(combination(1, rdiv(-Q, P)), Row, Pivot, New) ), All)
    ;   findall(Relation-New,
                (   member(Relation-New, Rows), nth1(At, New, 0)
                ;   member(R1-Up, Rows), nth1(At, Up, P), P > 0, member(R2-Down, Rows), nth1(At, Down, Q), Q < 0,
                    maplist(combination(rdiv(1, P), rdiv(-1, Q)), Up, Down, New), ( R1 == (>) -> Relation = (>) ; Relation = R2 )
                ),
                All)
    ),
    sort(All, Others).

% The objective is a fifth variable, which is left when the others are gone.
infimum(Rows, Objective, Infimum) :-
    findall(Relation-Wide, ( member(Relation-Row, Rows), Relation \== (=\=), append(Row, [0], Wide) ), Widened),
    append(Objective, [-1], Definition), foldl(eliminate, [2, 3, 4, 5], [(=)-Definition|Widened], Bounds),
    aggregate_all(max(Bound), ( member(Relation-[C, _, _, _, _, K], Bounds), ( K > 0 ; K < 0, Relation == (=) ), Bound is rdiv(-C, K) ), Infimum).

opposite((>=)-Row, (>)-Negated) :- negated(Row, Negated).
opposite((>)-Row, (>=)-Negated) :- negated(Row, Negated).
opposite((=)-Row, (=\=)-Row).
opposite((=\=)-Row, (=)-Row).

% The solver.

constraint(Vars, Relation-Row, Constraint) :- expression(Vars, Row, Sum), Constraint =.. [Relation, Sum, 0].

expression([W, X, Y, Z], [K, A, B, C, D], K + A * W + B * X + C * Y + D * Z).

% An equation between two variables is made by unifying them.
post(Library, Vars, Row) :-
    (   Row = (=)-[0|Factors], msort(Factors, [-1, 0, 0, 1]) -> nth1(I, Factors, 1), nth1(J, Factors, -1), nth1(I, Vars, X), nth1(J, Vars, Y),
        ( ( var(X) ; var(Y) ) -> X = Y ; Library:{X = Y} )
    ;   constraint(Vars, Row, Constraint), Library:{Constraint}
    ).

agrees(feasible, Rows, Vars, _) :- ( maplist(post(clpq, Vars), Rows) -> is_feasible(Rows) ; \+ is_feasible(Rows) ).
agrees(floats, Rows, Vars, _-Objective) :-
    maplist(post(clpr, Vars), Rows), expression(Vars, Objective, Sum),
    ( infimum(Rows, Objective, Exact) -> clpr:inf(Sum, Near), abs(Near - Exact) < 1.0e-9 ; \+ clpr:inf(Sum, _) ),
    length(Twins, 4), maplist(post(clpq, Twins), Rows), expression(Twins, Objective, Twin),
    ( minimize(Twin) -> clpr:minimize(Sum) ; \+ clpr:minimize(Sum) ),
    maplist([X, Y]>>( var(Y) -> var(X) ; abs(X - Y) < 1.0e-9 ), Vars, Twins).
agrees(bindings, Rows, Vars, _) :-
    maplist(post(clpq, Vars), Rows),
    forall(( nth1(I, Vars, Var), nth1(I, Unit, 1, [0, 0, 0]), negated([0|Unit], Negated) ),
           ( infimum(Rows, [0|Unit], Low), infimum(Rows, Negated, High), Low =:= -High -> Var == Low ; var(Var) )).
agrees(infimum, Rows, Vars, _-Objective) :-
    maplist(post(clpq, Vars), Rows), expression(Vars, Objective, Sum),
    (   infimum(Rows, Objective, Least)
    ->  inf(Sum, Least), Objective = [Constant|Factors], Shifted is Constant - Least,
        ( is_feasible([(=)-[Shifted|Factors]|Rows]) -> minimize(Sum), entailed(Sum = Least) ; \+ minimize(Sum) )
    ;   \+ inf(Sum, _)
    ).
agrees(entailed, Rows, Vars, Question) :-
    maplist(post(clpq, Vars), Rows), constraint(Vars, Question, Constraint), opposite(Question, Opposite),
    ( is_feasible([Opposite|Rows]) -> \+ entailed(Constraint) ; entailed(Constraint) ).
agrees(projection, Rows, [X, Y|Others], _) :-
    maplist(post(clpq, [X, Y|Others]), Rows), term_variables(X-Y, Free), dump(Free, Names, Dumped),
    copy_term_nat(Free-X-Y, Names-U-V),
    forall(( member(A, [-3, -1, 0, 1, 2]), member(B, [-2, 0, 1, 3]), NotA is -A, NotB is -B ),
           (   is_feasible([(=)-[NotA, 1, 0, 0, 0], (=)-[NotB, 0, 1, 0, 0]|Rows]) -> U-V = A-B, maplist({}, Dumped)
           ;   \+ ( U-V = A-B, maplist({}, Dumped) )
           )),
    \+ ( select(Inequality, Dumped, Rest), \+ Inequality = (_ =\= _), exclude(subsumes_term(_ =\= _), Rest, Convex),
         maplist({}, Convex), entailed(Inequality) ).
agrees(copy, Rows, Vars, Question) :-
    findall(Vars, maplist(post(clpq, Vars), Rows), [Copy]),
    ( post(clpq, Copy, Question) -> is_feasible([Question|Rows]) ; \+ is_feasible([Question|Rows]) ).
agrees(integers, Rows, Vars, _-Objective) :-
    expression(Vars, Objective, Sum), maplist(constraint(Vars), Rows, Constraints),
    findall(Value, ( maplist(between(-1, 1), Vars), forall(member(C, Constraints), ( C =.. [R, Left, _], holds(R, Left) )), Value is Sum ), Values),
    (   maplist({}, Constraints), maplist(is_small, Vars), bb_inf(Vars, Sum, Least) -> min_list(Values, Least) ; Values == [] ).

is_small(X) :- { X > -2, X =< 3 / 2 }.
