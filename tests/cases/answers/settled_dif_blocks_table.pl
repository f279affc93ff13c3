% Options: --dialect=swi
% Prints: [1,2]
% A dif/2 that has been decided does not keep its other variable out of a tabled call.
:- table size/1.
size(1).
size(2).

main :-
    dif(box(Colour, Size), box(red, 1)),
    Colour = blue,
    findall(Size, size(Size), Sizes),
    msort(Sizes, Sorted), print(Sorted), nl.
