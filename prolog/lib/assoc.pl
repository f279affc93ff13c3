% Association lists as AVL trees. A tree is `t` or t(Key, Value, Balance, Left, Right), where
% Balance compares the height of Left with that of Right: <, = or >.

:- module(assoc,
          [ empty_assoc/1, is_assoc/1, get_assoc/3, get_assoc/5, put_assoc/4, gen_assoc/3,
            list_to_assoc/2, ord_list_to_assoc/2,
            assoc_to_list/2, assoc_to_keys/2, assoc_to_values/2,
            max_assoc/3, min_assoc/3, map_assoc/2, map_assoc/3,
            del_assoc/4, del_min_assoc/4, del_max_assoc/4
          ]).

:- meta_predicate(map_assoc(1, ?)).
:- meta_predicate(map_assoc(2, ?, ?)).

empty_assoc(t).

must_be_assoc(Tree) :-
    (   var(Tree) -> instantiation_error(Tree)
    ;   Tree = t(_, _, _, _, _) -> true
    ;   Tree == t -> true
    ;   type_error(assoc, Tree)
    ).

is_assoc(Tree) :-
    acyclic_term(Tree),
    height(Tree, _),
    pairs(Tree, Pairs, []),
    ascending_keys(Pairs).

height(Tree, Height) :-
    nonvar(Tree),
    (   Tree = t(_, _, Balance, Left, Right)
    ->  height(Left, L), height(Right, R),
        abs(L - R) =< 1,
        compare(Order, L, R), Order == Balance,
        Height is max(L, R) + 1
    ;   Tree == t, Height = 0
    ).

ascending_keys(Pairs) :- sort(1, @<, Pairs, Sorted), Sorted == Pairs.

get_assoc(Key, Tree, Value) :- must_be_assoc(Tree), lookup(Tree, Key, Value).

lookup(t(K, V, _, Left, Right), Key, Value) :-
    compare(Order, Key, K),
    (   Order == (<) -> lookup(Left, Key, Value)
    ;   Order == (>) -> lookup(Right, Key, Value)
    ;   Value = V
    ).

get_assoc(Key, Tree0, Old, Tree, New) :-
    get_assoc(Key, Tree0, Old), put_assoc(Key, Tree0, New, Tree).

gen_assoc(Key, Tree, Value) :-
    must_be_assoc(Tree),
    ( ground(Key) -> lookup(Tree, Key, Value) ; entry(Tree, Key, Value) ).

entry(t(K, V, _, Left, Right), Key, Value) :-
    (   entry(Left, Key, Value)
    ;   Key = K, Value = V
    ;   entry(Right, Key, Value)
    ).

put_assoc(Key, Tree0, Value, Tree) :-
    must_be_assoc(Tree0),
    insert(Tree0, Key, Value, Tree1, _),
    Tree = Tree1.

% insert(+Tree0, +Key, +Value, -Tree, -Change): Change is `grew` or `same`.
insert(t, Key, Value, t(Key, Value, =, t, t), grew).
insert(t(K, V, B, L, R), Key, Value, Tree, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  insert(L, Key, Value, L1, Below),
        (   Below == same -> Tree = t(K, V, B, L1, R), Change = same
        ;   tilt_left(B, K, V, L1, R, Tree), growth(B, Change)
        )
    ;   Order == (>)
    ->  insert(R, Key, Value, R1, Below),
        (   Below == same -> Tree = t(K, V, B, L, R1), Change = same
        ;   tilt_right(B, K, V, L, R1, Tree), growth(B, Change)
        )
    ;   Tree = t(K, Value, B, L, R), Change = same
    ).

growth(Balance, Change) :- ( Balance == (=) -> Change = grew ; Change = same ).

% tilt_left(+Balance, +K, +V, +L, +R, -Tree): the node after its left side has gained one level
% on its right side.
tilt_left(<, K, V, L, R, t(K, V, =, L, R)).
tilt_left(=, K, V, L, R, t(K, V, >, L, R)).
tilt_left(>, K, V, t(K1, V1, B1, L1, R1), R, Tree) :-
    rotate_right(B1, K1, V1, L1, R1, K, V, R, Tree).

tilt_right(>, K, V, L, R, t(K, V, =, L, R)).
tilt_right(=, K, V, L, R, t(K, V, <, L, R)).
tilt_right(<, K, V, L, t(K1, V1, B1, L1, R1), Tree) :-
    rotate_left(B1, K1, V1, L1, R1, K, V, L, Tree).

rotate_right(>, K1, V1, L1, R1, K, V, R, t(K1, V1, =, L1, t(K, V, =, R1, R))).
rotate_right(=, K1, V1, L1, R1, K, V, R, t(K1, V1, <, L1, t(K, V, >, R1, R))).
rotate_right(<, K1, V1, L1, t(K2, V2, B2, L2, R2), K, V, R,
             t(K2, V2, =, t(K1, V1, BL, L1, L2), t(K, V, BR, R2, R))) :-
    shared_out(B2, BL, BR).

rotate_left(<, K1, V1, L1, R1, K, V, L, t(K1, V1, =, t(K, V, =, L, L1), R1)).
rotate_left(=, K1, V1, L1, R1, K, V, L, t(K1, V1, >, t(K, V, <, L, L1), R1)).
rotate_left(>, K1, V1, t(K2, V2, B2, L2, R2), R1, K, V, L,
            t(K2, V2, =, t(K, V, BL, L, L2), t(K1, V1, BR, R2, R1))) :-
    shared_out(B2, BL, BR).

% In a double rotation the new root's old balance decides those of its two children.
shared_out(<, >, =).
shared_out(=, =, =).
shared_out(>, =, <).

del_assoc(Key, Tree0, Value, Tree) :-
    must_be_assoc(Tree0),
    remove(Tree0, Key, Value, Tree1, _),
    Tree = Tree1.

del_min_assoc(Tree0, Key, Value, Tree) :-
    min_assoc(Tree0, Key, _), del_assoc(Key, Tree0, Value, Tree).
del_max_assoc(Tree0, Key, Value, Tree) :-
    max_assoc(Tree0, Key, _), del_assoc(Key, Tree0, Value, Tree).

% remove(+Tree0, +Key, -Value, -Tree, -Change): Change is `shrank` or `same`.
remove(t(K, V, B, L, R), Key, Value, Tree, Change) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  remove(L, Key, Value, L1, Below),
        after_left(Below, B, K, V, L1, R, Tree, Change)
    ;   Order == (>)
    ->  remove(R, Key, Value, R1, Below),
        after_right(Below, B, K, V, L, R1, Tree, Change)
    ;   Value = V,
        (   min_assoc(R, NextKey, _)
        ->  remove(R, NextKey, NextValue, R1, Below),
            after_right(Below, B, NextKey, NextValue, L, R1, Tree, Change)
        ;   Tree = L, Change = shrank
        )
    ).

after_left(same, B, K, V, L, R, t(K, V, B, L, R), same).
after_left(shrank, B, K, V, L, R, Tree, Change) :-
    tilt_right(B, K, V, L, R, Tree), loss(Tree, Change).

after_right(same, B, K, V, L, R, t(K, V, B, L, R), same).
after_right(shrank, B, K, V, L, R, Tree, Change) :-
    tilt_left(B, K, V, L, R, Tree), loss(Tree, Change).

loss(t(_, _, Balance, _, _), Change) :- ( Balance == (=) -> Change = shrank ; Change = same ).

list_to_assoc(Pairs, Tree) :-
    must_be(list(pair), Pairs),
    sort(1, @<, Pairs, Sorted),
    (   same_length(Pairs, Sorted) -> from_sorted(Sorted, Tree)
    ;   domain_error(unique_key_pairs, Pairs)
    ).

ord_list_to_assoc(Pairs, Tree) :-
    must_be(list(pair), Pairs),
    (   ascending_keys(Pairs) -> from_sorted(Pairs, Tree)
    ;   domain_error(key_ordered_pairs, Pairs)
    ).

from_sorted(Pairs, Tree) :- length(Pairs, Size), build(Size, Pairs, [], _, Tree0), Tree = Tree0.

build(0, Pairs, Pairs, 0, t) :- !.
build(Size, Pairs0, Pairs, Height, t(Key, Value, Balance, Left, Right)) :-
    LeftSize is Size // 2,
    RightSize is Size - LeftSize - 1,
    build(LeftSize, Pairs0, [Key-Value|Pairs1], LeftHeight, Left),
    build(RightSize, Pairs1, Pairs, RightHeight, Right),
    compare(Balance, LeftHeight, RightHeight),
    Height is LeftHeight + 1.

assoc_to_list(Tree, Pairs) :- must_be_assoc(Tree), pairs(Tree, Pairs, []).
assoc_to_keys(Tree, Keys) :- assoc_to_list(Tree, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Tree, Values) :- assoc_to_list(Tree, Pairs), pairs_values(Pairs, Values).

pairs(t, Pairs, Pairs).
pairs(t(Key, Value, _, Left, Right), Pairs, Tail) :-
    pairs(Left, Pairs, [Key-Value|Middle]),
    pairs(Right, Middle, Tail).

min_assoc(t(K, V, _, Left, _), Key, Value) :-
    ( Left == t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).

max_assoc(t(K, V, _, _, Right), Key, Value) :-
    ( Right == t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

map_assoc(Test, Tree) :- assoc_to_values(Tree, Values), maplist(Test, Values).

map_assoc(Goal, Tree0, Tree) :- must_be_assoc(Tree0), map(Tree0, Goal, Tree).

map(t, _, t).
map(t(Key, V0, Balance, L0, R0), Goal, t(Key, V, Balance, L, R)) :-
    map(L0, Goal, L),
    call(Goal, V0, V),
    map(R0, Goal, R).
