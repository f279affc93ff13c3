% Lists.

:- module(lists,
          [ append/2, append/3, prefix/2, member/2, memberchk/2,
            select/3, select/4, selectchk/3, selectchk/4, nextto/3, delete/3,
            nth0/3, nth1/3, nth0/4, nth1/4, last/2, same_length/2, proper_length/2,
            reverse/2, permutation/2, flatten/2, clumped/2, subseq/3,
            max_member/2, min_member/2, max_member/3, min_member/3,
            sum_list/2, sumlist/2, max_list/2, min_list/2, numlist/3,
            is_set/1, list_to_set/2, intersection/3, union/3, subset/2, subtract/3,
            suffix/2, sublist/2, transpose/2, list_max/2, list_min/2
          ]).

:- meta_predicate(max_member(2, ?, ?)).
:- meta_predicate(min_member(2, ?, ?)).

% Refuses a cyclic list, on which the caller would never end.
finite(List, Context) :-
    '$skip_list'(_, List, Tail),
    (   nonvar(Tail), Tail = [_|_]
    ->  throw(error(type_error(list, List), Context))
    ;   true
    ).

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- ( var(Zs) -> finite(Xs, append/3) ; true ), join(Xs, Ys, Zs).

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).

append(Lists, List) :- must_be(list, Lists), concatenate(Lists, List).

concatenate([], []).
concatenate([List|Lists], All) :- append(List, Rest, All), concatenate(Lists, Rest).

prefix(Prefix, List) :- append(Prefix, _, List).
suffix(Suffix, List) :- append(_, Suffix, List).

% Here and below, looking one element ahead leaves no choice point at the last one.
member(X, [Y|Ys]) :- member(Ys, Y, X).

member(_, X, X).
member([Y|Ys], _, X) :- member(Ys, Y, X).

% A built-in passes over the elements that plainly differ from X. Calling it costs more than
% comparing a few constants.
memberchk(X, List) :- ( atomic(X) -> search_start(List, X, 3) ; search_rest(List, X) ).

search_start([Y|Ys], X, Steps) :-
    (   X = Y -> true
    ;   Steps =:= 0 -> search_rest(Ys, X)
    ;   Left is Steps - 1, search_start(Ys, X, Left)
    ).

search_rest(List, X) :- '$skip_mismatches'(X, List, Rest), search(Rest, X, 100000).

% Only a long search pays for the test for a cycle.
search([Y|Ys], X, Steps) :-
    (   X = Y -> true
    ;   Steps =:= 0 -> search_long(Ys, X)
    ;   Left is Steps - 1, search(Ys, X, Left)
    ).

search_long(List, X) :- finite(List, memberchk/2), search(List, X, -1).

select(X, [Y|Ys], Rest) :- pick(Ys, Y, X, Rest).

pick(Ys, X, X, Ys).
pick([Z|Zs], Y, X, [Y|Rest]) :- pick(Zs, Z, X, Rest).

selectchk(X, List, Rest) :- select(X, List, Rest0), !, Rest = Rest0.

select(X, Xs, Y, Ys) :- replace(Xs, X, Y, Ys).

replace([X|Rest], X, Y, [Y|Rest]).
replace([Z|Xs], X, Y, [Z|Ys]) :- replace(Xs, X, Y, Ys).

selectchk(X, Xs, Y, Ys) :- replace(Xs, X, Y, Ys), !.

nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|List]) :- nextto(X, Y, List).

delete(List, Pattern, Rest) :- finite(List, delete/3), delete_all(List, Pattern, Rest).

delete_all([], _, []).
delete_all([X|Xs], Pattern, Rest) :-
    ( X \= Pattern -> Rest = [X|More] ; Rest = More ),
    delete_all(Xs, Pattern, More).

nth0(Index, List, X) :- nth(Index, 0, List, X).
nth1(Index, List, X) :- nth(Index, 1, List, X).

nth(Index, Base, List, X) :-
    (   var(Index) -> List = [Y|Ys], position(Ys, Y, X, Base, Index)
    ;   offset(Index, Base, Skip), element(Skip, List, X)
    ).

offset(Index, Base, Skip) :-
    (   integer(Index) -> Skip is Index - Base, Skip >= 0
    ;   type_error(integer, Index)
    ).

element(Skip, [Y|Ys], X) :-
    (   Skip =:= 0 -> X = Y
    ;   Left is Skip - 1, element(Left, Ys, X)
    ).

position(_, X, X, Index, Index).
position([Y|Ys], _, X, Here, Index) :-
    ( Here =:= 100000 -> finite(Ys, _) ; true ),
    Next is Here + 1,
    position(Ys, Y, X, Next, Index).

nth0(Index, List, X, Rest) :- nth(Index, 0, List, X, Rest).
nth1(Index, List, X, Rest) :- nth(Index, 1, List, X, Rest).

nth(Index, Base, List, X, Rest) :-
    (   var(Index) -> remove_any(List, X, Rest, Base, Index)
    ;   offset(Index, Base, Skip), remove_at(Skip, List, X, Rest)
    ).

remove_at(Skip, [Y|Ys], X, Rest) :-
    (   Skip =:= 0 -> X = Y, Rest = Ys
    ;   Left is Skip - 1, Rest = [Y|More], remove_at(Left, Ys, X, More)
    ).

remove_any([X|Rest], X, Rest, Index, Index).
remove_any([Y|Ys], X, [Y|Rest], Here, Index) :-
    Next is Here + 1,
    remove_any(Ys, X, Rest, Next, Index).

last(List, Last) :- finite(List, last/2), List = [X|Xs], last(Xs, X, Last).

last([], Last, Last).
last([X|Xs], _, Last) :- last(Xs, X, Last).

same_length(Xs, Ys) :- finite(Xs, same_length/2), in_step(Xs, Ys).

in_step([], []).
in_step([_|Xs], [_|Ys]) :- in_step(Xs, Ys).

proper_length(List, Length) :- '$skip_list'(Count, List, Tail), Tail == [], Length = Count.

reverse(List, Reversed) :-
    '$skip_list'(_, List, Tail),
    (   Tail == [] -> true
    ;   same_length(List, Reversed)
    ),
    reverse_onto(List, [], Reversed).

reverse_onto([], Reversed, Reversed).
reverse_onto([X|Xs], Seen, Reversed) :- reverse_onto(Xs, [X|Seen], Reversed).

permutation(Xs, Ys) :-
    must_be(list_or_partial_list, Xs),
    must_be(list_or_partial_list, Ys),
    in_step(Xs, Ys),
    permute(Xs, Ys).

permute([], []).
permute([X|Xs], [Y|Ys]) :- pick(Xs, X, Y, Rest), permute(Rest, Ys).

flatten(Tree, List) :- finite(Tree, flatten/2), leaves(Tree, Leaves, []), List = Leaves.

leaves(Tree, List, Tail) :-
    (   var(Tree) -> List = [Tree|Tail]
    ;   Tree == [] -> List = Tail
    ;   Tree = [First|Rest] -> leaves(First, List, Middle), leaves(Rest, Middle, Tail)
    ;   List = [Tree|Tail]
    ).

clumped(Items, Counts) :- finite(Items, clumped/2), clumps(Items, Counts).

clumps([], []).
clumps([X|Xs], [X-Count|Counts]) :- run_length(Xs, X, 1, Count, Rest), clumps(Rest, Counts).

run_length(List, X, Count0, Count, Rest) :-
    (   nonvar(List), List = [Y|Ys], X == Y
    ->  Count1 is Count0 + 1, run_length(Ys, X, Count1, Count, Rest)
    ;   Count = Count0, Rest = List
    ).

subseq([], [], []).
subseq([X|Xs], Chosen, [X|Rest]) :- subseq(Xs, Chosen, Rest).
subseq([X|Xs], [X|Chosen], Rest) :- subseq(Xs, Chosen, Rest).

sublist(Chosen, List) :- subseq(List, Chosen, _).

transpose(Rows, Columns) :-
    must_be(list(list), Rows),
    (   Rows = [First|_] -> foldl(column, First, Columns, Rows, Rests), maplist(=([]), Rests)
    ;   Columns = []
    ).

column(_, Column, Rows, Rests) :- maplist(first_and_rest, Rows, Column, Rests).

first_and_rest([X|Xs], X, Xs).

max_member(Max, List) :- max_member(@=<, Max, List).
min_member(Min, List) :- min_member(@=<, Min, List).

max_member(Order, Max, List) :-
    finite(List, max_member/3), List = [X|Xs], greatest(Xs, Order, X, Max).
min_member(Order, Min, List) :-
    finite(List, min_member/3), List = [X|Xs], least(Xs, Order, X, Min).

greatest([], _, Max, Max).
greatest([X|Xs], Order, Max0, Max) :-
    ( call(Order, X, Max0) -> greatest(Xs, Order, Max0, Max) ; greatest(Xs, Order, X, Max) ).

least([], _, Min, Min).
least([X|Xs], Order, Min0, Min) :-
    ( call(Order, Min0, X) -> least(Xs, Order, Min0, Min) ; least(Xs, Order, X, Min) ).

sum_list(Numbers, Sum) :- finite(Numbers, sum_list/2), sum(Numbers, 0, Sum).
sumlist(Numbers, Sum) :- sum_list(Numbers, Sum).

sum([], Sum, Sum).
sum([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, sum(Xs, Sum1, Sum).

max_list(Numbers, Max) :- finite(Numbers, max_list/2), Numbers = [X|Xs], maximum(Xs, X, Max).
min_list(Numbers, Min) :- finite(Numbers, min_list/2), Numbers = [X|Xs], minimum(Xs, X, Min).

list_max(Numbers, Max) :- max_list(Numbers, Max).
list_min(Numbers, Min) :- min_list(Numbers, Min).

maximum([], Max, Max).
maximum([X|Xs], Max0, Max) :- Max1 is max(Max0, X), maximum(Xs, Max1, Max).

minimum([], Min, Min).
minimum([X|Xs], Min0, Min) :- Min1 is min(Min0, X), minimum(Xs, Min1, Min).

numlist(Low, High, List) :-
    (   integer(Low), integer(High) -> Low =< High, count_up(Low, High, List)
    ;   must_be(integer, Low), must_be(integer, High)
    ).

count_up(Low, High, [Low|Rest]) :-
    (   Low =:= High -> Rest = []
    ;   Next is Low + 1, count_up(Next, High, Rest)
    ).

is_set(List) :- proper_length(List, Length), sort(List, Set), length(Set, Length).

% Sorting on the element keeps the first of each; sorting on the position restores the order.
list_to_set(List, Set) :-
    must_be(list, List),
    numbered(List, 0, Numbered),
    sort(2, @<, Numbered, Firsts),
    keysort(Firsts, InOrder),
    pairs_values(InOrder, Set).

numbered([], _, []).
numbered([X|Xs], N, [N-X|Pairs]) :- M is N + 1, numbered(Xs, M, Pairs).

intersection(Xs, Ys, Common) :- finite(Xs, intersection/3), present(Xs, Ys, Common).

present([], _, []).
present([X|Xs], Ys, Common) :-
    ( memberchk(X, Ys) -> Common = [X|More] ; Common = More ),
    present(Xs, Ys, More).

union(Xs, Ys, Union) :- finite(Xs, union/3), absent(Xs, Ys, Union, Ys).

subtract(Xs, Ys, Rest) :- finite(Xs, subtract/3), absent(Xs, Ys, Rest, []).

absent([], _, Tail, Tail).
absent([X|Xs], Ys, Rest, Tail) :-
    ( memberchk(X, Ys) -> Rest = More ; Rest = [X|More] ),
    absent(Xs, Ys, More, Tail).

subset(Xs, Ys) :- finite(Xs, subset/2), all_present(Xs, Ys).

all_present([], _).
all_present([X|Xs], Ys) :- memberchk(X, Ys), all_present(Xs, Ys).
