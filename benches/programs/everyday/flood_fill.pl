% Size: 4000
% Loads a map of about N characters as cell/2 facts, and counts its regions by retracting them.
:- dynamic(cell/2).

row(Side, Y, Row) :-
    findall(Char, ( between(1, Side, X), K is (X // 5 + Y // 3 + X * Y // 97) mod 3, nth0(K, ['.', '#', '~'], Char) ), Chars),
    atomic_list_concat(Chars, Row).

load(Rows) :-
    forall(( nth1(Y, Rows, Row), atom_chars(Row, Chars), nth1(X, Chars, Char) ), assertz(cell(X-Y, Char))).

beside(X-Y, X1-Y) :- ( X1 is X + 1 ; X1 is X - 1 ).
beside(X-Y, X-Y1) :- ( Y1 is Y + 1 ; Y1 is Y - 1 ).

fill([], _, Area, Area).
fill([Place|Places], Char, Area0, Area) :-
    findall(Next, ( beside(Place, Next), retract(cell(Next, Char)) ), New, Places),
    Area1 is Area0 + 1,
    fill(New, Char, Area1, Area).

regions([Area|Areas]) :- retract(cell(Place, Char)), !, fill([Place], Char, 0, Area), regions(Areas).
regions([]).

run(N) :-
    Side is truncate(sqrt(N)), numlist(1, Side, Ys), maplist(row(Side), Ys, Rows),
    load(Rows), regions(Areas), length(Areas, Count), max_list(Areas, Largest), write(Count-Largest), nl.
