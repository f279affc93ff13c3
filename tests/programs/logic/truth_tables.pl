% library(clpb) against truth tables. check(From, To) prints each seed on which they disagree, and
% then how many problems had a solution.

:- use_module(library(clpb)).

check(From, To) :-
    aggregate_all(count, ( between(From, To, Seed), outcome(Seed, solved) ), Solved), print(Solved), nl.

outcome(Seed, Outcome) :-
    set_random(seed(Seed)), length(Vars, 5), random_between(1, 4, Count), length(Steps, Count), maplist(step(Vars), Steps),
    findall(Vars, ( maplist(bit, Vars), maplist(is_met, Steps) ), Models),
    expression(2, Vars, Question), length(Weights, 3), maplist(random_between(-3, 3), Weights),
    copy_term(Vars-Question, Table),
    (   maplist(call, Steps)
    ->  forall(( member(Check, [bindings, labeling, count, truth, maximum, drawn, residuals]),
                 \+ agrees(Check, Vars, Models, Question, Table, Weights) ),
               ( print(wrong(Seed, Check)), nl )),
        Outcome = solved
    ;   ( Models == [] -> true ; print(wrong(Seed, failed)), nl ), Outcome = refuted
    ).

bit(0).
bit(1).

step(Vars, Step) :-
    random_between(1, 8, Choice), maplist(pick(Vars), [A, B, C, D]), random_between(0, 1, Bit), expression(3, Vars, Expression),
    ( Choice == 1 -> Step = (A = B) ; Choice == 2 -> Step = ([A, C] = [Bit, D]) ; Step = sat(Expression) ).

pick(List, Element) :- random_member(Element, List).

expression(Depth, Vars, Expression) :-
    random_between(0, 13, Choice), Deeper is Depth - 1,
    (   ( Depth == 0 ; Choice == 0 ) -> ( maybe(0.05) -> pick([0, 1], Expression) ; pick(Vars, Expression) )
    ;   maplist(expression(Deeper, Vars), [A, B, C]), random_between(0, 3, K), expression(Deeper, [Bound|Vars], Body),
        nth1(Choice, [~A, A + B, A * B, A # B, A =:= B, A =\= B, A =< B, A >= B, A < B, +[A, B, C], *([A, B]),
                      card([K, 3-4], [A, B, C]), Bound ^ Body], Expression)
    ).

is_met(A = B) :- A == B.
is_met(sat(Expression)) :- value(Expression, 1).

value(Expression, Value) :-
    (   integer(Expression) -> Found = Expression
    ;   Expression = Var ^ Body -> ( \+ ( bit(Var), value(Body, 1) ) -> Found = 0 ; Found = 1 )
    ;   Expression = card([K, _], List) -> maplist(value, List, Bits), sum_list(Bits, Sum), ( memberchk(Sum, [K, 3]) -> Found = 1 ; Found = 0 )
    ;   Expression = +List -> maplist(value, List, Bits), max_list(Bits, Found)
    ;   Expression = *(List) -> maplist(value, List, Bits), min_list(Bits, Found)
    ;   Expression = ~A -> value(A, X), Found is 1 - X
    ;   Expression =.. [Name, A, B], value(A, X), value(B, Y),
        ( memberchk(Name-Test, [(+)-(X + Y > 0), (*)-(X * Y > 0), (#)-(X =\= Y)]) -> true ; Test =.. [Name, X, Y] ),
        ( Test -> Found = 1 ; Found = 0 )
    ),
    Value = Found.

% A variable is bound if it has one value, and two are one if they are always equal.
agrees(bindings, Vars, Models, _, _, _) :-
    forall(( nth1(I, Vars, X), nth1(J, [0, 1|Vars], Y) ),
           (   forall(member(Model, Models), ( nth1(I, Model, Bit), nth1(J, [0, 1|Model], Bit) )) -> X == Y ; X \== Y )).
agrees(labeling, Vars, Models, _, _, _) :- findall(Vars, labeling(Vars), Found), msort(Found, Models).
agrees(count, [A, B, C|_], Models, _, _, _) :-
    setof([X, Y, Z], Rest ^ member([X, Y, Z|Rest], Models), Projected), length(Projected, Count), sat_count(+[1, A, B, C], Count).
agrees(truth, _, Models, Question, Row-Copy, _) :-
    findall(Value, ( member(Row, Models), value(Copy, Value) ), Values), sort(Values, Distinct),
    ( taut(Question, Truth) -> Distinct == [Truth] ; Distinct == [0, 1] ).
agrees(maximum, [A, B, C|_], Models, _, _, [U, V, W]) :-
    setof(Sum-[X, Y, Z], Rest ^ ( member([X, Y, Z|Rest], Models), Sum is U * X + V * Y + W * Z ), Sums),
    last(Sums, Best-_), findall(Best-Bits, member(Best-Bits, Sums), Expected),
    findall(Most-[A, B, C], weighted_maximum([U, V, W], [A, B, C], Most), Found), msort(Found, Expected).
agrees(drawn, Vars, Models, _, _, [Seed|_]) :- random_labeling(Seed, Vars), ground(Vars), memberchk(Vars, Models).
agrees(residuals, Vars, Models, _, _, _) :-
    copy_term(Vars, Copy, Goals), findall(Copy, ( maplist(bit, Copy), maplist(is_met, Goals) ), Models).
