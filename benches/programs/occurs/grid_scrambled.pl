% Size: 90000
% Links each cell of a square grid to its right and lower neighbours, in no particular order. The
% edges are stored facts. At the end it tries to close a cycle, which only the check refuses.
:- dynamic(edge/2).

run(N) :-
    Side is truncate(sqrt(N)), Size is Side * Side, Last is Size - 1,
    forall(( between(1, Last, I), neighbour(Side, Size, I, J) ), assertz(edge(I, J))),
    findall(Key-I, ( between(1, Last, I), Key is I * I * 7919 mod 1000003 ), Pairs),
    keysort(Pairs, Sorted),
    functor(Grid, grid, Size),
    link(Sorted, Grid),
    arg(1, Grid, First), arg(Size, Grid, Corner),
    ( Corner = First -> true ; true ),
    write(linked), nl.

neighbour(Side, _, I, J) :- I mod Side =\= 0, J is I + 1.
neighbour(Side, Size, I, J) :- J is I + Side, J =< Size.

link([], _).
link([_-I|Pairs], Grid) :-
    findall(J, edge(I, J), Js), maplist(cell(Grid), Js, Cells),
    Cell =.. [cell, I|Cells], cell(Grid, I, Cell),
    link(Pairs, Grid).

cell(Grid, I, Cell) :- arg(I, Grid, Cell).
