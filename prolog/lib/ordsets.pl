% Sets as lists in the standard order of terms, without duplicates.

:- module(ordsets,
          [ is_ordset/1, list_to_ord_set/2, ord_empty/1, ord_memberchk/2,
            ord_add_element/3, ord_insert/3, ord_del_element/3, ord_selectchk/3,
            ord_union/2, ord_union/3, ord_union/4, ord_intersection/2, ord_intersection/3,
            ord_intersection/4, ord_intersect/2, ord_intersect/3, ord_disjoint/2,
            ord_subtract/3, ord_symdiff/3, ord_subset/2, ord_seteq/2
          ]).

is_ordset(Term) :- is_list(Term), sort(Term, Sorted), Sorted == Term.

list_to_ord_set(List, Set) :- sort(List, Set).

ord_empty([]).

ord_seteq(Xs, Ys) :- Xs == Ys.

ord_memberchk(X, [Y|Ys]) :-
    compare(Order, X, Y), ( Order == (>) -> ord_memberchk(X, Ys) ; Order == (=) ).

ord_add_element(Set0, X, Set) :- union_with(Set0, X, [], Set).
ord_insert(Set0, X, Set) :- union_with(Set0, X, [], Set).

ord_del_element(Set0, X, Set) :- ord_subtract(Set0, [X], Set).

ord_selectchk(X, Set0, Set) :-
    (   nonvar(Set0) -> taken(Set0, X, Set)
    ;   \+ ord_memberchk(X, Set), ord_add_element(Set, X, Set0)
    ).

% X may be partly unbound: it takes the first element that it does not follow, or none.
taken([Y|Ys], X, Rest) :- ( X @> Y -> Rest = [Y|More], taken(Ys, X, More) ; X = Y, Rest = Ys ).

ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

ord_union([], Ys, Ys).
ord_union([X|Xs], Ys, Union) :- union_with(Ys, X, Xs, Union).

union_with([], X, Xs, [X|Xs]).
union_with([Y|Ys], X, Xs, Union) :-
    compare(Order, X, Y),
    (   Order == (<) -> Union = [X|More], union_with(Xs, Y, Ys, More)
    ;   Order == (>) -> Union = [Y|More], union_with(Ys, X, Xs, More)
    ;   Union = [X|More], ord_union(Xs, Ys, More)
    ).

ord_union(Xs, Ys, Union, New) :- ord_union(Xs, Ys, Union), ord_subtract(Ys, Xs, New).

ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- foldl(ord_intersection, Sets, Set, Common).

ord_intersection([], _, []).
ord_intersection([X|Xs], Ys, Common) :- common_with(Ys, X, Xs, Common).

common_with([], _, _, []).
common_with([Y|Ys], X, Xs, Common) :-
    compare(Order, X, Y),
    (   Order == (<) -> common_with(Xs, Y, Ys, Common)
    ;   Order == (>) -> common_with(Ys, X, Xs, Common)
    ;   Common = [X|More], ord_intersection(Xs, Ys, More)
    ).

ord_intersection(Xs, Ys, Common, Rest) :-
    ord_intersection(Xs, Ys, Common), ord_subtract(Ys, Xs, Rest).

ord_intersect(Xs, Ys, Common) :- ord_intersection(Xs, Ys, Common).

ord_intersect(Xs, Ys) :- \+ ord_disjoint(Xs, Ys).

ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).

ord_subtract([], _, []).
ord_subtract([X|Xs], Ys, Rest) :- subtract_from(Ys, X, Xs, Rest).

subtract_from([], X, Xs, [X|Xs]).
subtract_from([Y|Ys], X, Xs, Rest) :-
    compare(Order, X, Y),
    (   Order == (<) -> Rest = [X|More], ord_subtract(Xs, [Y|Ys], More)
    ;   Order == (>) -> subtract_from(Ys, X, Xs, Rest)
    ;   ord_subtract(Xs, Ys, Rest)
    ).

ord_symdiff(Xs, Ys, Difference) :-
    ord_subtract(Xs, Ys, OnlyXs),
    ord_subtract(Ys, Xs, OnlyYs),
    ord_union(OnlyXs, OnlyYs, Difference).

ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
