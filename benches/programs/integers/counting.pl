% Size: 400
% Catalan numbers by their convolution, and the largest entry in row 2N of Pascal's triangle.
run(N) :-
    catalan(N, [1], [Last|_]), Rows is 2 * N, pascal(Rows, [1], Row), largest(Row, 0, Middle),
    Ratio is Middle // Last, write(Ratio), nl.

catalan(0, Cs, Cs) :- !.
catalan(N, Cs0, Cs) :- reverse(Cs0, Rs), dot(Cs0, Rs, 0, C), M is N - 1, catalan(M, [C|Cs0], Cs).

dot([], [], Sum, Sum).
dot([X|Xs], [Y|Ys], Sum0, Sum) :- Sum1 is Sum0 + X * Y, dot(Xs, Ys, Sum1, Sum).

pascal(0, Row, Row) :- !.
pascal(N, Row0, Row) :- sums(Row0, 0, Row1), M is N - 1, pascal(M, Row1, Row).

sums([], Last, [Last]).
sums([X|Xs], Before, [Sum|Sums]) :- Sum is Before + X, sums(Xs, X, Sums).

largest([], Max, Max).
largest([X|Xs], Max0, Max) :- ( X > Max0 -> largest(Xs, X, Max) ; largest(Xs, Max0, Max) ).
