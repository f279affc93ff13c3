% N rounds of sums, products and comparisons of small fractions. Size: 500000.

run(N) :- count(N, 0, Count), write(Count), nl.

count(0, Count, Count) :- !.
count(I, Count0, Count) :-
    A is rdiv(I mod 97 + 1, I mod 89 + 2), B is rdiv(I mod 13 + 1, I mod 7 + 3),
    ( A * B + A > B + 1 -> Count1 is Count0 + 1 ; Count1 = Count0 ),
    Next is I - 1, count(Next, Count1, Count).
