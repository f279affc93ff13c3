% Size: 8000
% Visits N positions of the eight puzzle, level by level, with those seen as lists in the database.
:- dynamic(seen/1).

neighbour(I, J) :- I mod 3 < 2, J is I + 1.
neighbour(I, J) :- I mod 3 > 0, J is I - 1.
neighbour(I, J) :- I < 6, J is I + 3.
neighbour(I, J) :- I > 2, J is I - 3.

move(Board, Next) :-
    nth0(Hole, Board, 0), neighbour(Hole, From), nth0(From, Board, Tile),
    maplist(swap(Tile), Board, Next).

swap(Tile, Old, New) :- ( Old == Tile -> New = 0 ; Old == 0 -> New = Tile ; New = Old ).

levels(Boards, Left, Depth, Result) :-
    (   ( Left =< 0 ; Boards == [] )
    ->  Result = Depth-Left
    ;   findall(Next, ( member(Board, Boards), move(Board, Next), \+ seen(Next), assertz(seen(Next)) ), New),
        length(New, Count), Left1 is Left - Count, Depth1 is Depth + 1,
        levels(New, Left1, Depth1, Result)
    ).

run(N) :- numlist(0, 8, Start), assertz(seen(Start)), levels([Start], N, 0, Result), write(Result), nl.
