% Size: 60
% A production system that keeps its rules as data and its conclusions as fact/1.
:- dynamic(fact/1).
:- dynamic(agenda/1).

production([part(A, B)], within(A, B)).
production([within(A, B), part(B, C)], within(A, C)).
production([faulty(A), within(A, B)], suspect(B)).
production([suspect(A), within(A, B)], blames(B, A)).

learn(Fact) :- ( fact(Fact) -> true ; assertz(fact(Fact)), assertz(agenda(Fact)) ).

all_hold([]).
all_hold([Condition|Conditions]) :- fact(Condition), all_hold(Conditions).

saturate :-
    repeat,
    (   retract(agenda(Fact))
    ->  production(Conditions, Conclusion), select(Fact, Conditions, Others), all_hold(Others),
        learn(Conclusion),
        fail
    ;   !
    ).

run(N) :-
    forall(( between(1, N, Machine), between(1, 20, I) ),
           ( J is I + 1, learn(part(unit(Machine, I), unit(Machine, J))) )),
    forall(between(1, N, Machine), learn(faulty(unit(Machine, 5)))),
    saturate,
    aggregate_all(count, fact(_), Count), write(Count), nl.
