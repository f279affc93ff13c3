% Calling a closure on the elements of lists.

:- module(apply,
          [ maplist/2, maplist/3, maplist/4, maplist/5, maplist/6, maplist/7, foldl/4, foldl/5,
            foldl/6, foldl/7, scanl/4, scanl/5, scanl/6, include/3, exclude/3, partition/4,
            partition/5, convlist/3, apply/2, scanl/7
          ]).
:- autoload_from(scanl/7).

:- meta_predicate(maplist(1, ?)).
:- meta_predicate(maplist(2, ?, ?)).
:- meta_predicate(maplist(3, ?, ?, ?)).
:- meta_predicate(maplist(4, ?, ?, ?, ?)).
:- meta_predicate(maplist(5, ?, ?, ?, ?, ?)).
:- meta_predicate(maplist(6, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(foldl(3, ?, ?, ?)).
:- meta_predicate(foldl(4, ?, ?, ?, ?)).
:- meta_predicate(foldl(5, ?, ?, ?, ?, ?)).
:- meta_predicate(foldl(6, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(scanl(3, ?, ?, ?)).
:- meta_predicate(scanl(4, ?, ?, ?, ?)).
:- meta_predicate(scanl(5, ?, ?, ?, ?, ?)).
:- meta_predicate(scanl(6, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(include(1, ?, ?)).
:- meta_predicate(exclude(1, ?, ?)).
:- meta_predicate(partition(1, ?, ?, ?)).
:- meta_predicate(partition(2, ?, ?, ?, ?)).
:- meta_predicate(convlist(2, ?, ?)).
:- meta_predicate(apply(:, ?)).

maplist(G, As) :- map(As, G).
maplist(G, As, Bs) :- map(As, Bs, G).
maplist(G, As, Bs, Cs) :- map(As, Bs, Cs, G).
maplist(G, As, Bs, Cs, Ds) :- map(As, Bs, Cs, Ds, G).
maplist(G, As, Bs, Cs, Ds, Es) :- map(As, Bs, Cs, Ds, Es, G).
maplist(G, As, Bs, Cs, Ds, Es, Fs) :- map(As, Bs, Cs, Ds, Es, Fs, G).

map([], _).
map([A|As], G) :- call(G, A), map(As, G).

map([], [], _).
map([A|As], [B|Bs], G) :- call(G, A, B), map(As, Bs, G).

map([], [], [], _).
map([A|As], [B|Bs], [C|Cs], G) :- call(G, A, B, C), map(As, Bs, Cs, G).

map([], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], G) :- call(G, A, B, C, D), map(As, Bs, Cs, Ds, G).

map([], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], G) :-
    call(G, A, B, C, D, E),
    map(As, Bs, Cs, Ds, Es, G).

map([], [], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], G) :-
    call(G, A, B, C, D, E, F),
    map(As, Bs, Cs, Ds, Es, Fs, G).

foldl(G, As, V0, V) :- fold(As, G, V0, V).
foldl(G, As, Bs, V0, V) :- fold(As, Bs, G, V0, V).
foldl(G, As, Bs, Cs, V0, V) :- fold(As, Bs, Cs, G, V0, V).
foldl(G, As, Bs, Cs, Ds, V0, V) :- fold(As, Bs, Cs, Ds, G, V0, V).

fold([], _, V, V).
fold([A|As], G, V0, V) :- call(G, A, V0, V1), fold(As, G, V1, V).

fold([], [], _, V, V).
fold([A|As], [B|Bs], G, V0, V) :- call(G, A, B, V0, V1), fold(As, Bs, G, V1, V).

fold([], [], [], _, V, V).
fold([A|As], [B|Bs], [C|Cs], G, V0, V) :- call(G, A, B, C, V0, V1), fold(As, Bs, Cs, G, V1, V).

fold([], [], [], [], _, V, V).
fold([A|As], [B|Bs], [C|Cs], [D|Ds], G, V0, V) :-
    call(G, A, B, C, D, V0, V1),
    fold(As, Bs, Cs, Ds, G, V1, V).

scanl(G, As, V, [V|Vs]) :- scan(As, G, V, Vs).
scanl(G, As, Bs, V, [V|Vs]) :- scan(As, Bs, G, V, Vs).
scanl(G, As, Bs, Cs, V, [V|Vs]) :- scan(As, Bs, Cs, G, V, Vs).
scanl(G, As, Bs, Cs, Ds, V, [V|Vs]) :- scan(As, Bs, Cs, Ds, G, V, Vs).

scan([], _, _, []).
scan([A|As], G, V0, [V|Vs]) :- call(G, A, V0, V), scan(As, G, V, Vs).

scan([], [], _, _, []).
scan([A|As], [B|Bs], G, V0, [V|Vs]) :- call(G, A, B, V0, V), scan(As, Bs, G, V, Vs).

scan([], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], G, V0, [V|Vs]) :- call(G, A, B, C, V0, V), scan(As, Bs, Cs, G, V, Vs).

scan([], [], [], [], _, _, []).
scan([A|As], [B|Bs], [C|Cs], [D|Ds], G, V0, [V|Vs]) :-
    call(G, A, B, C, D, V0, V),
    scan(As, Bs, Cs, Ds, G, V, Vs).

include(Test, List, Passed) :- passing(List, Test, Passed).

passing([], _, []).
passing([X|Xs], Test, Passed) :-
    ( call(Test, X) -> Passed = [X|More] ; Passed = More ),
    passing(Xs, Test, More).

exclude(Test, List, Failed) :- split(List, Test, _, Failed).

partition(Test, List, Passed, Failed) :- split(List, Test, Passed, Failed).

split([], _, [], []).
split([X|Xs], Test, Passed, Failed) :-
    (   call(Test, X)
    ->  Passed = [X|More], split(Xs, Test, More, Failed)
    ;   Failed = [X|More], split(Xs, Test, Passed, More)
    ).

partition(Compare, List, Less, Equal, Greater) :- split(List, Compare, Less, Equal, Greater).

split([], _, [], [], []).
split([X|Xs], Compare, Less, Equal, Greater) :-
    call(Compare, X, Order),
    (   Order == (<) -> Less = [X|More], split(Xs, Compare, More, Equal, Greater)
    ;   Order == (=) -> Equal = [X|More], split(Xs, Compare, Less, More, Greater)
    ;   Order == (>) -> Greater = [X|More], split(Xs, Compare, Less, Equal, More)
    ;   must_be(oneof([<, =, >]), Order)
    ).

convlist(G, Xs, Ys) :- convert(Xs, G, Ys).

convert([], _, []).
convert([X|Xs], G, Ys) :-
    ( call(G, X, Y) -> Ys = [Y|More] ; Ys = More ),
    convert(Xs, G, More).

apply(Closure, Arguments) :-
    must_be(list, Arguments),
    Goal =.. [call, Closure|Arguments],
    call(Goal).
