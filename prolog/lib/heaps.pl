% Priority queues, least first in the standard order.
%
% A heap is heap(Size, Tree). The tree is a pairing heap: `empty`, or node(Priority, Key, Trees).

:- module(heaps,
          [ empty_heap/1, singleton_heap/3, heap_size/2, add_to_heap/4, get_from_heap/4,
            delete_from_heap/4, min_of_heap/3, min_of_heap/5, merge_heaps/3,
            list_to_heap/2, heap_to_list/2, is_heap/1
          ]).
:- autoload_from(is_heap/1).

empty_heap(heap(0, empty)).

is_heap(Term) :-
    acyclic_term(Term),
    subsumes_term(heap(_, _), Term),
    Term = heap(Size, Tree),
    ( Tree == empty -> Count = 0 ; ordered(_, Tree, 0, Count) ),
    Size == Count.

% No priority in the tree precedes Least, which at the root is a variable.
ordered(Least, Tree, Count0, Count) :-
    nonvar(Tree),
    Tree = node(Priority, _, Trees),
    ( var(Least) -> true ; Least @=< Priority ),
    is_list(Trees),
    Count1 is Count0 + 1,
    foldl(ordered(Priority), Trees, Count1, Count).

singleton_heap(heap(1, node(Priority, Key, [])), Priority, Key).

heap_size(heap(Size, _), Size).

add_to_heap(Heap0, Priority, Key, Heap) :-
    singleton_heap(One, Priority, Key),
    merge_heaps(Heap0, One, Heap).

get_from_heap(heap(Size0, node(Priority, Key, Trees)), Priority, Key, heap(Size, Tree)) :-
    Size is Size0 - 1,
    meld_pairs(Trees, [], Pairs),
    foldl(meld, Pairs, empty, Tree).

delete_from_heap(Heap0, Priority, Key, Heap) :-
    get_from_heap(Heap0, Least, First, Rest),
    (   Least-First = Priority-Key -> Heap = Rest
    ;   delete_from_heap(Rest, Priority, Key, Others), add_to_heap(Others, Least, First, Heap)
    ).

min_of_heap(heap(_, node(Priority, Key, _)), Priority, Key).

min_of_heap(Heap, Priority1, Key1, Priority2, Key2) :-
    get_from_heap(Heap, Priority1, Key1, Rest),
    min_of_heap(Rest, Priority2, Key2).

merge_heaps(heap(Size1, Tree1), heap(Size2, Tree2), heap(Size, Tree)) :-
    Size is Size1 + Size2,
    meld(Tree1, Tree2, Tree).

list_to_heap(Pairs, Heap) :- must_be(list(pair), Pairs), foldl(add_pair, Pairs, heap(0, empty), Heap).

add_pair(Priority-Key, Heap0, Heap) :- add_to_heap(Heap0, Priority, Key, Heap).

heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Key, Rest)
    ->  Pairs = [Priority-Key|More], heap_to_list(Rest, More)
    ;   empty_heap(Heap), Pairs = []
    ).

meld(empty, Tree, Melded) :- !, Melded = Tree.
meld(Tree, empty, Melded) :- !, Melded = Tree.
meld(Left, Right, Melded) :-
    Left = node(P, K, Lefts),
    Right = node(Q, L, Rights),
    ( P @< Q -> Melded = node(P, K, [Right|Lefts]) ; Melded = node(Q, L, [Left|Rights]) ).

% Melds neighbours, and gives the results last first.
meld_pairs([], Pairs, Pairs).
meld_pairs([Tree|Trees], Pairs0, Pairs) :-
    (   Trees = [Next|Rest] -> meld(Tree, Next, Pair), meld_pairs(Rest, [Pair|Pairs0], Pairs)
    ;   Pairs = [Tree|Pairs0]
    ).
