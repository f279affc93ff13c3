% Options: --dialect=swi
% Prints: circle(point(1,2),5)
% The name of a record may be the type of another record's field.
:- use_module(library(record)).
:- record point(x:integer=0, y:integer=0).
:- record circle(centre:point, radius:integer=1).

main :-
    make_point([x(1), y(2)], Centre),
    make_circle([centre(Centre), radius(5)], Circle),
    print(Circle), nl.
