% Size: 25000
% Reads puzzle input line by line, and takes it apart with split_string/4.
input(N, Text) :-
    with_output_to(string(Text),
                   forall(between(1, N, I),
                          ( R is I mod 15, G is I * 7 mod 16, B is I * 3 mod 17,
                            format("Game ~d: ~d red, ~d green; ~d blue, ~d red~n", [I, R, G, B, G]) ))).

lines(Stream, Lines) :-
    read_line_to_string(Stream, Line),
    ( Line == end_of_file -> Lines = [] ; Lines = [Line|Rest], lines(Stream, Rest) ).

game(Line, game(Id, Draws)) :-
    split_string(Line, ":", " ", [Title, Body]),
    split_string(Title, " ", "", [_, Digits]), number_string(Id, Digits),
    split_string(Body, ";,", " ", Parts), maplist(draw, Parts, Draws).

draw(Part, Colour-Count) :-
    split_string(Part, " ", "", [Digits, Name]), number_string(Count, Digits), atom_string(Colour, Name).

possible(game(_, Draws)) :-
    forall(member(Colour-Count, Draws), ( memberchk(Colour-Most, [red-12, green-13, blue-14]), Count =< Most )).

run(N) :-
    input(N, Text), open_string(Text, Stream), lines(Stream, Lines), close(Stream),
    maplist(game, Lines, Games), include(possible, Games, Possible),
    foldl([game(Id, _), S0, S]>>(S is S0 + Id), Possible, 0, Sum), write(Sum), nl.
