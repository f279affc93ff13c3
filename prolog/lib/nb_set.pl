% Sets that grow in place, and keep their elements on backtracking. Variants count as equal.
%
% A set is nb_set(Size, Root): a search tree of node(Element, Child, Child, Child, Child), in which
% the path to a node follows a hash of its element. An unbound child is empty.

:- module(nb_set,
          [ empty_nb_set/1, add_nb_set/2, add_nb_set/3, gen_nb_set/2, size_nb_set/2,
            nb_set_to_list/2
          ]).

empty_nb_set(Set) :-
    ( var(Set) -> functor(Set, nb_set, 2), nb_setarg(1, Set, 0) ; size_nb_set(Set, 0) ).

size_nb_set(Set, Size) :-
    (   Set = nb_set(Count, _), integer(Count) -> Size = Count
    ;   must_be(nonvar, Set), type_error(nb_set, Set)
    ).

add_nb_set(Element, Set) :- add_nb_set(Element, Set, _).

add_nb_set(Element, Set, IsNew) :-
    size_nb_set(Set, Size),
    copy_term_nat(Element, Plain),
    ( ground(Plain) -> term_hash(Plain, Hash) ; variant_hash(Plain, Hash) ),
    (   free_slot(2, Set, Hash, Plain, Slot, Parent)
    ->  IsNew = true,
        nb_setarg(Slot, Parent, node(Plain, _, _, _, _)),
        Larger is Size + 1,
        nb_setarg(1, Set, Larger)
    ;   IsNew = false
    ).

% Fails if the element is present.
free_slot(Slot0, Parent0, Hash, Element, Slot, Parent) :-
    arg(Slot0, Parent0, Node),
    (   var(Node) -> Slot = Slot0, Parent = Parent0
    ;   arg(1, Node, Other), Other \=@= Element,
        Next is 2 + (Hash /\ 3), Rest is Hash >> 2,
        free_slot(Next, Node, Rest, Element, Slot, Parent)
    ).

nb_set_to_list(Set, List) :-
    size_nb_set(Set, _),
    arg(2, Set, Root),
    elements(Root, Elements, []),
    sort(Elements, List).

elements(Node, List, Tail) :-
    (   var(Node) -> List = Tail
    ;   Node = node(Element, A, B, C, D),
        List = [Element|More],
        foldl(elements, [A, B, C, D], More, Tail)
    ).

gen_nb_set(Set, Element) :- nb_set_to_list(Set, List), member(Element, List).
