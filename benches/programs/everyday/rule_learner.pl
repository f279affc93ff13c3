% Size: 5000
% Asserts N candidate rules in turn, scores each on the examples, and erases it by its reference.
:- dynamic(animal/4).
:- dynamic(guess/1).
:- dynamic(best/2).

legs(Animal, Legs) :- animal(Animal, Legs, _, _).
weight(Animal, Weight) :- animal(Animal, _, Weight, _).

candidate(I, (guess(A) :- legs(A, Legs), Legs >= Least, weight(A, Weight), Weight < Most)) :-
    Least is I mod 7, Most is I * 13 mod 101.

score(Rule, Score) :-
    setup_call_cleanup(assertz(Rule, Reference),
                       aggregate_all(count, ( animal(A, _, _, Kind), ( guess(A) -> Kind == pet ; Kind == wild ) ), Score),
                       erase(Reference)).

try(I) :-
    candidate(I, Rule), score(Rule, Score),
    ( best(_, Record), Record >= Score -> true ; retractall(best(_, _)), assertz(best(I, Score)) ).

run(N) :-
    forall(between(1, 60, A),
           ( Legs is A mod 4 * 2, Weight is A * 37 mod 100,
             ( Legs >= 4, Weight < 45 -> Kind = pet ; Kind = wild ),
             assertz(animal(A, Legs, Weight, Kind)) )),
    forall(between(1, N, I), try(I)),
    best(Winner, Score), write(Winner-Score), nl.
