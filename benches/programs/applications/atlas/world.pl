% The facts: countries on a grid, with their cities, and rivers that wander across it.
:- module(world, [create_world/0, named/1, statistics_of/3]).

:- dynamic country/1, city/1, river/1, continent/1, coastal/1, borders/2, inside/2, flows/2.
:- dynamic area/2, population/2, capital/2, course/2, square/3.

stems([ba, dor, kel, mi, nor, os, pel, ru, sa, tor, ul, ve]).
endings([land, mark, ia, stan, gard, onia, esse, avia, heim, ora]).

create_world :-
    nb_setval(world_seed, 7),
    forall(member(C, [norvia, austra, orienta, occida]), assertz(continent(C))),
    stems(Stems),
    endings(Endings),
    forall(( nth0(X, Stems, Stem), nth0(Y, Endings, Ending) ), add_country(Stem, Ending, X, Y)),
    forall(( square(A, X, Y), step(X, Y, X1, Y1), square(B, X1, Y1) ), assertz(borders(A, B))),
    forall(( member(Stem, Stems), member(Ending, [on, ube, ine]) ), add_river(Stem, Ending)).

draw(Limit, Value) :-
    nb_getval(world_seed, Seed0),
    Seed is (Seed0 * 1103515245 + 12345) mod 2147483648,
    nb_setval(world_seed, Seed),
    Value is (Seed >> 8) mod Limit.

add_country(Stem, Ending, X, Y) :-
    atom_concat(Stem, Ending, Name),
    assertz(country(Name)),
    assertz(square(Name, X, Y)),
    Quarter is X // 6 + 2 * (Y // 5),
    findall(C, continent(C), Continents),
    nth0(Quarter, Continents, Continent),
    assertz(inside(Name, Continent)),
    ( ( X mod 11 =:= 0 ; Y mod 9 =:= 0 ) -> assertz(coastal(Name)) ; true ),
    draw(2000, Area), assertz(area(Name, Area)),
    draw(90000, People), assertz(population(Name, People)),
    draw(4, Extra),
    forall(( nth0(I, [ton, burg, ford, wick], Suffix), I =< Extra ), add_city(Name, Suffix)).

add_city(Country, Suffix) :-
    atom_concat(Country, Suffix, Name),
    assertz(city(Name)),
    assertz(inside(Name, Country)),
    draw(5000, People), assertz(population(Name, People)),
    ( capital(Country, _) -> true ; assertz(capital(Country, Name)) ).

add_river(Stem, Ending) :-
    atom_concat(Stem, Ending, Name),
    assertz(river(Name)),
    draw(12, X), draw(10, Y), draw(14, Steps),
    wander(Steps, Name, X, Y),
    aggregate_all(count, flows(Name, _), Count),
    draw(100, Rest),
    Length is 100 * Count + Rest,
    assertz(course(Name, Length)).

wander(Steps, River, X, Y) :-
    Steps >= 0, square(Country, X, Y), !,
    ( flows(River, Country) -> true ; assertz(flows(River, Country)) ),
    findall(X1-Y1, step(X, Y, X1, Y1), Moves),
    draw(4, I),
    nth0(I, Moves, X2-Y2),
    Left is Steps - 1,
    wander(Left, River, X2, Y2).
wander(_, _, _, _).

step(X, Y, X1, Y) :- ( X1 is X - 1 ; X1 is X + 1 ).
step(X, Y, X, Y1) :- ( Y1 is Y - 1 ; Y1 is Y + 1 ).

within(X, Y) :- nonvar(X), !, inside(X, Z), ( Y = Z ; within(Z, Y) ).
within(X, Y) :- inside(Z, Y), ( X = Z ; inside(X, Z) ).

named(X) :- ( country(X) ; city(X) ; river(X) ; continent(X) ), !.

% A relation's size, and about how many values each argument takes.
statistics_of(area, 120, [120, 120]).
statistics_of(borders, 440, [120, 120]).
statistics_of(capital, 120, [120, 120]).
statistics_of(city, 300, [300]).
statistics_of(coastal, 40, [120]).
statistics_of(continent, 4, [4]).
statistics_of(country, 120, [120]).
statistics_of(course, 36, [36, 36]).
statistics_of(flows, 160, [36, 100]).
statistics_of(population, 420, [420, 420]).
statistics_of(river, 36, [36]).
statistics_of(within, 720, [420, 60]).
