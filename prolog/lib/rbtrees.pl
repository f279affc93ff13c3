% Red-black trees. A tree is t(Nil, Node). A node is Nil, or red/4 or black/4 of (Left, Key, Value,
% Right); Nil is black('', _, _, ''), as programs that print or store a tree expect.

:- module(rbtrees,
          [ rb_new/1, rb_empty/1, is_rbtree/1, rb_lookup/3, rb_in/3, rb_min/3, rb_max/3,
            rb_next/4, rb_previous/4, rb_insert/4, rb_insert_new/4, rb_update/4, rb_update/5,
            rb_apply/4, rb_delete/3, rb_delete/4, rb_del_min/4, rb_del_max/4,
            rb_visit/2, rb_keys/2, rb_size/2, rb_map/2, rb_map/3, rb_partial_map/4, rb_fold/4,
            rb_clone/3, list_to_rbtree/2, ord_list_to_rbtree/2
          ]).

:- meta_predicate(rb_apply(+, +, 2, -)).
:- meta_predicate(rb_map(+, 1)).
:- meta_predicate(rb_map(+, 2, -)).
:- meta_predicate(rb_partial_map(+, +, 2, -)).
:- meta_predicate(rb_fold(3, +, ?, ?)).

rb_new(t(Nil, Nil)) :- Nil = black('', _, _, '').

rb_empty(Tree) :- rb_new(Tree).

root(Tree, Nil, Root) :-
    ( nonvar(Tree), Tree = t(Nil, Root) -> true ; must_be(nonvar, Tree), type_error(rbtree, Tree) ).

% parts(+Node, -Colour, -Left, -Key, -Value, -Right): fails for Nil.
parts(red(L, K, V, R), red, L, K, V, R).
parts(black(L, K, V, R), black, L, K, V, R) :- L \== ''.

node(red, L, K, V, R, red(L, K, V, R)).
node(black, L, K, V, R, black(L, K, V, R)).

is_rbtree(Tree) :-
    acyclic_term(Tree),
    nonvar(Tree),
    Tree = t(_, Root),
    black_height(Root, black, _),
    rb_keys(Tree, Keys),
    is_ordset(Keys).

black_height(Node, Above, Height) :-
    nonvar(Node),
    (   parts(Node, Colour, L, _, _, R)
    ->  Above-Colour \== red-red,
        black_height(L, Colour, Below),
        black_height(R, Colour, Below),
        ( Colour == black -> Height is Below + 1 ; Height = Below )
    ;   Node = black(_, _, _, _), Height = 0
    ).

rb_lookup(Key, Value, Tree) :- root(Tree, _, Root), lookup(Root, Key, Value).

lookup(Node, Key, Value) :-
    parts(Node, _, L, K, V, R),
    compare(Order, Key, K),
    (   Order == (<) -> lookup(L, Key, Value)
    ;   Order == (>) -> lookup(R, Key, Value)
    ;   Value = V
    ).

rb_in(Key, Value, Tree) :- root(Tree, _, Root), entry(Root, Key, Value).

entry(Node, Key, Value) :-
    parts(Node, _, L, K, V, R),
    ( entry(L, Key, Value) ; Key = K, Value = V ; entry(R, Key, Value) ).

rb_min(Tree, Key, Value) :- root(Tree, _, Root), least(Root, K, V), Key-Value = K-V.
rb_max(Tree, Key, Value) :- root(Tree, _, Root), greatest(Root, K, V), Key-Value = K-V.

least(Node, Key, Value) :-
    parts(Node, _, L, K, V, _),
    ( least(L, Key, Value) -> true ; Key = K, Value = V ).
greatest(Node, Key, Value) :-
    parts(Node, _, _, K, V, R),
    ( greatest(R, Key, Value) -> true ; Key = K, Value = V ).

rb_next(Tree, Key, Next, Value) :-
    root(Tree, _, Root),
    after(Root, Key, none, Entry),
    Entry = Next-Value.
rb_previous(Tree, Key, Previous, Value) :-
    root(Tree, _, Root),
    before(Root, Key, none, Entry),
    Entry = Previous-Value.

% Nearest is the neighbour among the nodes above.
after(Node, Key, Nearest, Entry) :-
    parts(Node, _, L, K, V, R),
    compare(Order, Key, K),
    (   Order == (<) -> after(L, Key, K-V, Entry)
    ;   Order == (>) -> after(R, Key, Nearest, Entry)
    ;   least(R, Next, Value) -> Entry = Next-Value
    ;   Entry = Nearest
    ).

before(Node, Key, Nearest, Entry) :-
    parts(Node, _, L, K, V, R),
    compare(Order, Key, K),
    (   Order == (<) -> before(L, Key, Nearest, Entry)
    ;   Order == (>) -> before(R, Key, K-V, Entry)
    ;   greatest(L, Previous, Value) -> Entry = Previous-Value
    ;   Entry = Nearest
    ).

rb_update(Tree0, Key, Value, Tree) :- rb_update(Tree0, Key, _, Value, Tree).

rb_update(Tree0, Key, Old, New, t(Nil, Root)) :-
    root(Tree0, Nil, Root0),
    update(Root0, Key, Old, New, Root).

update(Node0, Key, Old, New, Node) :-
    parts(Node0, Colour, L, K, V, R),
    compare(Order, Key, K),
    (   Order == (<) -> node(Colour, L1, K, V, R, Node), update(L, Key, Old, New, L1)
    ;   Order == (>) -> node(Colour, L, K, V, R1, Node), update(R, Key, Old, New, R1)
    ;   Old = V, node(Colour, L, K, New, R, Node)
    ).

rb_apply(Tree0, Key, Goal, Tree) :- rb_update(Tree0, Key, Old, New, Tree), call(Goal, Old, New).

rb_insert(Tree0, Key, Value, Tree) :- inserted(Tree0, Key, Value, replace, Tree).

rb_insert_new(Tree0, Key, Value, Tree) :- inserted(Tree0, Key, Value, refuse, Tree).

inserted(Tree0, Key, Value, IfPresent, Tree) :-
    root(Tree0, Nil, Root0),
    insert(Root0, Key, Value, IfPresent, Root1),
    painted(Root1, black, Root),
    Tree = t(Nil, Root).

insert(Node0, Key, Value, IfPresent, Node) :-
    (   parts(Node0, Colour, L, K, V, R)
    ->  compare(Order, Key, K),
        (   Order == (<)
        ->  insert(L, Key, Value, IfPresent, L1), balanced(Colour, L1, K, V, R, Node)
        ;   Order == (>)
        ->  insert(R, Key, Value, IfPresent, R1), balanced(Colour, L, K, V, R1, Node)
        ;   IfPresent == replace, node(Colour, L, K, Value, R, Node)
        )
    ;   Node = red(Node0, Key, Value, Node0)
    ).

painted(red(L, K, V, R), Colour, Node) :- node(Colour, L, K, V, R, Node).
painted(black(L, K, V, R), Colour, Node) :- node(Colour, L, K, V, R, Node).

% A black node takes apart a red child that has a red child of its own.
balanced(red, L, K, V, R, red(L, K, V, R)).
balanced(black, L, K, V, R, Node) :-
    (   L = red(A, K1, V1, B), A = red(_, _, _, _)
    ->  painted(A, black, A1), Node = red(A1, K1, V1, black(B, K, V, R))
    ;   L = red(A, K1, V1, red(B, K2, V2, C))
    ->  Node = red(black(A, K1, V1, B), K2, V2, black(C, K, V, R))
    ;   R = red(red(A, K1, V1, B), K2, V2, C)
    ->  Node = red(black(L, K, V, A), K1, V1, black(B, K2, V2, C))
    ;   R = red(A, K1, V1, B), B = red(_, _, _, _)
    ->  painted(B, black, B1), Node = red(black(L, K, V, A), K1, V1, B1)
    ;   Node = black(L, K, V, R)
    ).

rb_delete(Tree0, Key, Tree) :- rb_delete(Tree0, Key, _, Tree).

rb_delete(Tree0, Key, Value, Tree) :-
    root(Tree0, Nil, Root0),
    remove(Root0, Key, Value, Root1, _),
    painted(Root1, black, Root),
    Tree = t(Nil, Root).

rb_del_min(Tree0, Key, Value, Tree) :- rb_min(Tree0, Key, Value), rb_delete(Tree0, Key, Tree).
rb_del_max(Tree0, Key, Value, Tree) :- rb_max(Tree0, Key, Value), rb_delete(Tree0, Key, Tree).

% remove(+Node0, +Key, -Value, -Node, -Height): Height is `same`, or `short` of one black node.
remove(Node0, Key, Value, Node, Height) :-
    parts(Node0, Colour, L, K, V, R),
    compare(Order, Key, K),
    (   Order == (<)
    ->  remove(L, Key, Value, L1, Below), after_left(Below, Colour, L1, K, V, R, Node, Height)
    ;   Order == (>)
    ->  remove(R, Key, Value, R1, Below), after_right(Below, Colour, L, K, V, R1, Node, Height)
    ;   Value = V,
        (   least(R, NextKey, NextValue)
        ->  remove(R, NextKey, _, R1, Below),
            after_right(Below, Colour, L, NextKey, NextValue, R1, Node, Height)
        ;   Colour == red -> Node = L, Height = same
        ;   blackened(L, Node, Height)
        )
    ).

% A red root makes up for a missing black node.
blackened(red(L, K, V, R), black(L, K, V, R), same).
blackened(black(L, K, V, R), black(L, K, V, R), short).

% The other side is shortened to match, by painting its root red.
after_left(same, Colour, L, K, V, R, Node, same) :- node(Colour, L, K, V, R, Node).
after_left(short, Colour, L, K, V, R, Node, Height) :-
    (   R = red(A, K1, V1, B)
    ->  after_left(short, red, L, K, V, A, Inner, _), Node = black(Inner, K1, V1, B), Height = same
    ;   painted(R, red, R1),
        balanced(black, L, K, V, R1, Joined),
        settled(Colour, Joined, Node, Height)
    ).

after_right(same, Colour, L, K, V, R, Node, same) :- node(Colour, L, K, V, R, Node).
after_right(short, Colour, L, K, V, R, Node, Height) :-
    (   L = red(A, K1, V1, B)
    ->  after_right(short, red, B, K, V, R, Inner, _), Node = black(A, K1, V1, Inner), Height = same
    ;   painted(L, red, L1),
        balanced(black, L1, K, V, R, Joined),
        settled(Colour, Joined, Node, Height)
    ).

settled(red, Node, Node, same).
settled(black, Joined, Node, Height) :- blackened(Joined, Node, Height).

rb_visit(Tree, Pairs) :- root(Tree, _, Root), pairs(Root, Pairs, []).

pairs(Node, Pairs, Tail) :-
    (   parts(Node, _, L, K, V, R) -> pairs(L, Pairs, [K-V|Middle]), pairs(R, Middle, Tail)
    ;   Pairs = Tail
    ).

rb_keys(Tree, Keys) :- rb_visit(Tree, Pairs), pairs_keys(Pairs, Keys).

rb_size(Tree, Size) :- rb_visit(Tree, Pairs), length(Pairs, Size).

rb_fold(Goal, Tree, V0, V) :- rb_visit(Tree, Pairs), foldl(Goal, Pairs, V0, V).

rb_map(Tree, Test) :-
    rb_visit(Tree, Pairs),
    pairs_values(Pairs, Values),
    maplist(Test, Values).

rb_map(Tree0, Goal, t(Nil, Root)) :- root(Tree0, Nil, Root0), map(Root0, Goal, Root).

map(Node0, Goal, Node) :-
    (   parts(Node0, Colour, L0, K, V0, R0)
    ->  node(Colour, L, K, V, R, Node), call(Goal, V0, V), map(L0, Goal, L), map(R0, Goal, R)
    ;   Node = Node0
    ).

rb_partial_map(Tree0, Keys, Goal, Tree) :- foldl(apply_if_present(Goal), Keys, Tree0, Tree).

apply_if_present(Goal, Key, Tree0, Tree) :-
    ( rb_lookup(Key, _, Tree0) -> once(rb_apply(Tree0, Key, Goal, Tree)) ; Tree = Tree0 ).

rb_clone(Tree, Clone, Pairs) :- rb_map(Tree, unrelated, Clone), rb_visit(Clone, Pairs).

unrelated(_, _).

list_to_rbtree(Pairs, Tree) :-
    must_be(list(pair), Pairs),
    sort(1, @<, Pairs, Sorted),
    ord_list_to_rbtree(Sorted, Tree).

ord_list_to_rbtree(Pairs, Tree) :-
    must_be(list(pair), Pairs),
    length(Pairs, Size),
    Full is msb(Size + 1),
    rb_new(t(Nil, _)),
    build(Size, Full, Nil, Pairs, [], Root),
    Tree = t(Nil, Root).

% The full levels are black, and the one below them is red.
build(0, _, Nil, Pairs, Pairs, Nil) :- !.
build(Size, Full, Nil, Pairs0, Pairs, Node) :-
    LeftSize is Size // 2,
    RightSize is Size - LeftSize - 1,
    Below is Full - 1,
    build(LeftSize, Below, Nil, Pairs0, [K-V|Pairs1], L),
    build(RightSize, Below, Nil, Pairs1, Pairs, R),
    ( Full > 0 -> Node = black(L, K, V, R) ; Node = red(L, K, V, R) ).
