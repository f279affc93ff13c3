% Association lists, ordered sets, records and random choices.

det((empty_assoc(A), put_assoc(k, A, 1, B), put_assoc(k, B, 2, C), get_assoc(k, C, V))), V == 2.
\+ (empty_assoc(A), get_assoc(k, A, _)).
get_assoc(k, _, _) raises instantiation_error.
put_assoc(k, foo, v, _) raises type_error(assoc, foo).
det((list_to_assoc([b-2, a-1, c-3], A), assoc_to_list(A, L))), L == [a-1, b-2, c-3].
det((list_to_assoc([b-2, a-1], A), assoc_to_keys(A, K), assoc_to_values(A, V))),
    K-V == [a, b]-[1, 2].
list_to_assoc([a-1, a-2], _) raises domain_error(unique_key_pairs, _).
ord_list_to_assoc([b-1, a-2], _) raises domain_error(key_ordered_pairs, _).
answers(K-V, (list_to_assoc([b-2, a-1, c-3], A), gen_assoc(K, A, V)), [a-1, b-2, c-3]).
list_to_assoc([b-2, a-1, c-3], A), min_assoc(A, a, 1), max_assoc(A, c, 3).
det((list_to_assoc([a-1], A), get_assoc(a, A, Old, B, 2), get_assoc(a, B, New))), Old-New == 1-2.
det((list_to_assoc([a-1, b-2], A), map_assoc(succ, A, B), assoc_to_values(B, V))), V == [2, 3].
\+ (list_to_assoc([a-1, b-x], A), map_assoc(integer, A)).
det((list_to_assoc([a-1, b-2, c-3], A), del_min_assoc(A, a, 1, B), del_max_assoc(B, c, 3, C),
    assoc_to_list(C, L))), L == [b-2].
\+ (list_to_assoc([a-1], A), del_assoc(b, A, _, _)).
\+ is_assoc(t(a, 1, =, t(b, 1, =, t, t), t)).
forall(between(0, 20, N), ( findall(I-I, between(1, N, I), P), list_to_assoc(P, A), is_assoc(A) )).

% Random insertions and deletions keep the tree balanced, and its keys those of a set.
toggle(Key, Tree0-Set0, Tree-Set) :-
    (   del_assoc(Key, Tree0, _, Tree) -> ord_del_element(Set0, Key, Set)
    ;   put_assoc(Key, Tree0, x, Tree), ord_add_element(Set0, Key, Set)
    ),
    is_assoc(Tree),
    assoc_to_keys(Tree, Set).
set_random(seed(1)), length(Keys, 600), maplist(random_between(1, 40), Keys),
    empty_assoc(Empty), foldl(toggle, Keys, Empty-[], _).

is_ordset([a, b]), \+ is_ordset([b, a]), \+ is_ordset([a, a]), ord_empty([]).
det(list_to_ord_set([b, a, b], S)), S == [a, b].
det((ord_memberchk(b, [a, b, c]), \+ ord_memberchk(b, [a, c]))).
det((ord_add_element([a, c], b, S), ord_insert(S, b, T))), T == [a, b, c].
det(ord_del_element([a, b, c], b, S)), S == [a, c].
det(ord_selectchk(b, [a, b], S)), S == [a].
det(ord_union([a, c, d], [b, c, e], S)), S == [a, b, c, d, e].
det(ord_union([[b], [a, b], [c]], S)), S == [a, b, c].
det(ord_union([a, b], [b, c], S, New)), S-New == [a, b, c]-[c].
det(ord_intersection([a, c, d], [b, c, d, e], S)), S == [c, d].
det(ord_intersection([[a, b, c], [b, c], [a, c]], S)), S == [c].
det(ord_intersection([a, b], [b, c], S, D)), S-D == [b]-[c].
ord_intersect([a, b], [b]), ord_disjoint([a], [b]), \+ ord_disjoint([a, b], [b]).
det(ord_subtract([a, b, c, e], [b, d, e], S)), S == [a, c].
det(ord_symdiff([a, b], [b, c], S)), S == [a, c].
ord_subset([b], [a, b]), \+ ord_subset([a, c], [a, b]), ord_seteq([a], [a]).

det((gensym(node, A), gensym(node, B), reset_gensym(node), gensym(node, C))),
    [A, B, C] == [node1, node2, node1].
answers(V, (recordz(key, 1), recorda(key, 0), recordz(key, 2, R), erase(R), recorded(key, V)),
    [0, 1]).
recordz(f(1), x, R), recorded(f(2), V, S), instance(R, W).
recordz(gone, x, R), erase(R), erase(R) raises existence_error(db_reference, _).
recordz(_, x) raises instantiation_error.
det((flag(count, A, A + 2), flag(count, B, B))), A-B == 0-2.
det((bb_put(key, 1), \+ \+ bb_b_put(key, 2), bb_get(key, V))), V == 1.
\+ bb_get(unset, _).

det((set_random(seed(7)), random(X), set_random(seed(7)), random(Y))), X == Y, X >= 0, X < 1.
det(setof(X, I^(between(1, 200, I), random_between(1, 3, X)), S)), S == [1, 2, 3].
det(setof(X, I^(between(1, 200, I), random(1, 3, X)), S)), S == [1, 2].
det(setof(X, I^(between(1, 200, I), random_member(X, [a, b])), S)), S == [a, b].
\+ random_between(2, 1, _).
\+ random_member(_, []).
det((random_select(X, [a, b, c], R), msort([X|R], L))), L == [a, b, c].
det((numlist(1, 30, L), random_permutation(L, P), msort(P, S))), S == L, P \== L.
det((randset(5, 5, S), randseq(3, 1000000000, Q))), S == [1, 2, 3, 4, 5], is_set(Q), length(Q, 3).
maybe(1.0), \+ maybe(0, 5).

% Priority queues.
use_module(library(heaps)), empty_heap(H), heap_size(H, 0), \+ get_from_heap(H, _, _, _).
list_to_heap([2-b, 3-c, 1-a], H), min_of_heap(H, 1, a, 2, b), det(get_from_heap(H, 1, a, Rest)),
    singleton_heap(One, 2, b), merge_heaps(Rest, One, Both), heap_to_list(Both, [2-b, 2-b, 3-c]).
list_to_heap([2-b, 3-c, 1-a], H), delete_from_heap(H, P, b, Rest), P == 2, heap_size(Rest, 2),
    heap_to_list(Rest, [1-a, 3-c]), \+ delete_from_heap(H, _, d, _).
findall(P-x, ( between(1, 500, N), P is N * 37 mod 101 ), Pairs),
    list_to_heap(Pairs, H), heap_to_list(H, Sorted), msort(Pairs, Sorted).
list_to_heap([a], _) raises type_error(pair, a).
