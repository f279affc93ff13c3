% Sorting by a comparison predicate.

:- module(sort, [predsort/3, locale_sort/2]).
:- autoload_from(locale_sort/2).

:- meta_predicate(predsort(3, ?, ?)).

% There is one locale, which orders by code.
locale_sort(Atoms, Sorted) :- msort(Atoms, Sorted).

predsort(Compare, List, Sorted) :-
    must_be(list, List),
    length(List, Length),
    sort_prefix(Length, List, [], Compare, Result),
    !,
    Sorted = Result.

sort_prefix(0, Rest, Rest, _, []) :- !.
sort_prefix(1, [X|Rest], Rest, _, [X]) :- !.
sort_prefix(Length, List, Rest, Compare, Sorted) :-
    Half is Length // 2,
    OtherHalf is Length - Half,
    sort_prefix(Half, List, Middle, Compare, Xs),
    sort_prefix(OtherHalf, Middle, Rest, Compare, Ys),
    merge(Xs, Ys, Compare, Sorted).

merge([], Ys, _, Ys) :- !.
merge(Xs, [], _, Xs) :- !.
merge([X|Xs], [Y|Ys], Compare, Merged) :-
    call(Compare, Order, X, Y),
    step(Order, X, Xs, Y, Ys, Merged, Xs1, Ys1, More),
    !,
    merge(Xs1, Ys1, Compare, More).

step(<, X, Xs, Y, Ys, [X|More], Xs, [Y|Ys], More).
step(=, X, Xs, _, Ys, [X|More], Xs, Ys, More).
step(>, X, Xs, Y, Ys, [Y|More], [X|Xs], Ys, More).
