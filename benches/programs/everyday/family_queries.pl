% Size: 20000
% A first course's family relations, asked in every direction of a large family.
:- dynamic(parent/2).
:- dynamic(female/1).

name_of(I, Name) :- atomic_list_concat([person, I], Name).

build(N) :-
    forall(between(2, N, I),
           ( P is (I + 1) // 3, name_of(P, Parent), name_of(I, Child), assertz(parent(Parent, Child)),
             ( I mod 2 =:= 0 -> assertz(female(Child)) ; true ) )).

sibling(A, B) :- parent(P, A), parent(P, B), A \== B.
aunt(Aunt, Child) :- parent(P, Child), sibling(P, Aunt), female(Aunt).
cousin(A, B) :- parent(P, A), sibling(P, Q), parent(Q, B).
ancestor(A, D) :- parent(A, D).
ancestor(A, D) :- parent(P, D), ancestor(A, P).

relatives(Person, Count) :-
    ( setof(R, ( aunt(R, Person) ; cousin(Person, R) ; ancestor(R, Person) ), Rs) -> length(Rs, Count) ; Count = 0 ).

run(N) :-
    build(N),
    aggregate_all(sum(Count), ( parent(_, Person), relatives(Person, Count) ), Total),
    write(Total), nl.
