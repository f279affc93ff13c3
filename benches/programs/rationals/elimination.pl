% The determinant of the Hilbert matrix of order N, by Gaussian elimination. Size: 90.

run(N) :-
    findall(Row, ( between(1, N, I), findall(X, ( between(1, N, J), X is rdiv(1, I + J - 1) ), Row) ), Rows),
    determinant(Rows, 1, Determinant), Bits is msb(denominator(Determinant)), write(Bits), nl.

determinant([], Product, Product).
determinant([[Pivot|Row]|Rows], Product0, Product) :-
    maplist(reduce(Pivot, Row), Rows, Reduced), Product1 is Product0 * Pivot, determinant(Reduced, Product1, Product).

reduce(Pivot, Row, [First|Rest], Reduced) :- Scale is rdiv(First, Pivot), maplist(less(Scale), Row, Rest, Reduced).

less(Scale, X, Y, Z) :- Z is Y - Scale * X.
