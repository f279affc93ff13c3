% The steady temperatures of an N by N plate, from one equation for each point, exactly. Size: 18.
:- use_module(library(clpq)).

run(N) :-
    length(Inner, N), maplist(row(N), Inner), Width is N + 2,
    length(Hot, Width), maplist(=(100), Hot), length(Cold, Width), maplist(=(0), Cold),
    append([Hot|Inner], [Cold], Rows), rows(Rows),
    Middle is N // 2, nth0(Middle, Inner, Row), nth1(Middle, Row, Temperature), format('~1f~n', [Temperature]).

row(N, [0|Row]) :- length(Points, N), append(Points, [0], Row).

rows([_, _]) :- !.
rows([Above, Row, Below|Rows]) :- points(Above, Row, Below), rows([Row, Below|Rows]).

points([_, _], _, _) :- !.
points([_, Up|Above], [Left, Point, Right|Row], [_, Down|Below]) :-
    { 4 * Point = Up + Down + Left + Right }, points([Up|Above], [Point, Right|Row], [Down|Below]).
