% Red-black trees, graphs, sets and tables.

tree(Tree) :- list_to_rbtree([c-3, a-1, b-2, e-5], Tree).
holds(Tree, Pairs) :- is_rbtree(Tree), rb_visit(Tree, Visited), same(Visited, Pairs).
twice(X, Y) :- Y is 2 * X.

rb_new(T), rb_empty(T), holds(T, []), rb_size(T, 0), \+ rb_min(T, _, _), \+ rb_del_max(T, _, _, _).
tree(T), holds(T, [a-1, b-2, c-3, e-5]), rb_keys(T, [a, b, c, e]), rb_size(T, 4), \+ rb_empty(T).
tree(T), det(rb_lookup(c, 3, T)), \+ rb_lookup(d, _, T), \+ rb_lookup(c, 4, T).
tree(T), answers(K-V, rb_in(K, V, T), [a-1, b-2, c-3, e-5]).
tree(T), det(rb_min(T, a, 1)), det(rb_max(T, e, 5)), \+ rb_min(T, b, _).
tree(T), answers(K-N-V, ( rb_in(K, _, T), rb_next(T, K, N, V) ), [a-b-2, b-c-3, c-e-5]).
tree(T), answers(K-P-V, ( rb_in(K, _, T), rb_previous(T, K, P, V) ), [b-a-1, c-b-2, e-c-3]).
tree(T), \+ rb_next(T, d, _, _), \+ rb_previous(T, d, _, _).
tree(T), det(rb_insert(T, b, x, U)), holds(U, [a-1, b-x, c-3, e-5]), \+ rb_insert_new(T, b, x, _).
tree(T), det(rb_insert_new(T, d, 4, U)), holds(U, [a-1, b-2, c-3, d-4, e-5]).
tree(T), det(rb_update(T, a, 1, x, U)), rb_update(U, e, y, W), holds(W, [a-x, b-2, c-3, e-y]).
tree(T), \+ rb_update(T, d, x, _), \+ rb_delete(T, d, _), \+ rb_apply(T, d, twice, _).
tree(T), rb_apply(T, c, twice, U), holds(U, [a-1, b-2, c-6, e-5]).
tree(T), det(rb_delete(T, b, 2, U)), holds(U, [a-1, c-3, e-5]).
tree(T), rb_del_min(T, a, 1, U), rb_del_max(U, e, 5, W), holds(W, [b-2, c-3]).
tree(T), rb_map(T, integer), \+ rb_map(T, atom), rb_map(T, twice, U), holds(U, [a-2, b-4, c-6, e-10]).
tree(T), rb_partial_map(T, [a, e], twice, U), holds(U, [a-2, b-2, c-3, e-10]).
tree(T), rb_fold([K-_, Ks, [K|Ks]]>>true, T, [], [e, c, b, a]).
tree(T), rb_clone(T, U, Pairs), same(Pairs, [a-_, b-_, c-_, e-_]), rb_visit(U, Own), Own == Pairs.
forall(between(1, 40, N), ( findall(K-K, between(1, N, K), Ps), ord_list_to_rbtree(Ps, T), holds(T, Ps) )).
\+ is_rbtree(foo).
rb_lookup(a, _, foo) raises type_error(rbtree, foo).

% Random changes keep the tree balanced, and in step with an association list.
changed(_, T0-A0, T-A) :-
    random_between(1, 60, K),
    (   maybe -> rb_insert(T0, K, K, T), put_assoc(K, A0, K, A)
    ;   del_assoc(K, A0, V, A) -> rb_delete(T0, K, V, T)
    ;   \+ rb_delete(T0, K, _), T-A = T0-A0
    ),
    assoc_to_list(A, Pairs),
    holds(T, Pairs).
set_random(seed(1)), numlist(1, 1500, Steps), rb_new(T), empty_assoc(A), foldl(changed, Steps, T-A, _).

graph([1-[3, 5], 2-[4], 3-[], 4-[5], 5-[]]) :- true.

graph(G), vertices_edges_to_ugraph([], [2-4, 1-5, 4-5, 1-3, 1-3], G).
vertices_edges_to_ugraph([b, a], [], [a-[], b-[]]).
graph(G), det(vertices(G, [1, 2, 3, 4, 5])), det(edges(G, [1-3, 1-5, 2-4, 4-5])).
graph(G), neighbours(1, G, [3, 5]), neighbors(3, G, []), \+ neighbours(9, G, _).
add_vertices([1-[3], 3-[]], [2, 1], [1-[3], 2-[], 3-[]]).
graph(G), del_vertices(G, [5, 2], [1-[3], 3-[], 4-[]]).
add_edges([1-[3], 3-[]], [3-1, 1-2], [1-[2, 3], 2-[], 3-[1]]).
graph(G), del_edges(G, [1-5, 2-4, 7-8], [1-[3], 2-[], 3-[], 4-[5], 5-[]]).
graph(G), transpose_ugraph(G, [1-[], 2-[], 3-[1], 4-[2], 5-[1, 4]]).
complement([1-[1, 2], 2-[], 3-[1]], [1-[3], 2-[1, 3], 3-[2]]).
compose([1-[2], 2-[3]], [2-[4], 3-[1, 2, 4]], [1-[4], 2-[1, 2, 4], 3-[]]).
ugraph_union([1-[2], 2-[3]], [2-[4], 3-[1]], [1-[2], 2-[3, 4], 3-[1]]).
connect_ugraph([1-[], 2-[]], 0, [0-[1, 2], 1-[], 2-[]]).
graph(G), reachable(2, G, [2, 4, 5]), \+ reachable(9, G, _).
transitive_closure([1-[2], 2-[1, 3], 3-[]], [1-[1, 2, 3], 2-[1, 2, 3], 3-[]]).
graph(G), det(top_sort(G, Sorted)), same(Sorted, [1, 3, 2, 4, 5]).
top_sort([a-[y, z], b-[x], x-[], y-[], z-[]], Sorted), same(Sorted, [a, z, y, b, x]).
\+ top_sort([a-[b], b-[a], c-[]], _).

empty_nb_set(S), forall(member(X, [b, a, b, c]), add_nb_set(X, S)), nb_set_to_list(S, [a, b, c]), size_nb_set(S, 3).
empty_nb_set(S), add_nb_set(f(_), S, true), add_nb_set(f(_), S, false), \+ add_nb_set(f(_), S, true).
empty_nb_set(S), add_nb_set(f(X, X), S), add_nb_set(f(_, _), S, true).
empty_nb_set(S), forall(between(1, 500, N), add_nb_set(N, S)), numlist(1, 500, All), answers(X, gen_nb_set(S, X), All).
empty_nb_set(S), \+ add_nb_set(a, S, false), size_nb_set(S, 0).

ht_new(T), ht_put(T, b, 1), ht_put(T, a, 2), ht_put(T, b, 3), ht_pairs(T, [a-2, b-3]), ht_size(T, 2), ht_keys(T, Ks), msort(Ks, [a, b]).
ht_new(T), ( ht_put(T, a, 1), fail ; \+ ht_get(T, a, _) ), ht_size(T, 0).
ht_pairs(T, [a-1]), \+ ht_put_new(T, a, 2), ht_update(T, a, 1, 5), ht_gen(T, a, 5), ht_del(T, a, 5), ht_size(T, 0).
ht_new(T), ht_put(T, a, New, 0, Old), Old == 0, New = 1, ht_put(T, a, 2, 0, 1), ht_is_hashtable(T).

oset_power([a, b, c], [[], [a], [a, b], [a, b, c], [a, c], [b], [b, c], [c]]).
oset_is([a, b]), oset_addel([a, c], b, [a, b, c]), oset_delel([a, b], a, [b]), oset_diff([a, b], [b], [a]).
oset_union([a], [b], [a, b]), oset_int([a, b], [b], [b]), oset_dunion([[b], [a]], [a, b]), oset_dint([[a, b], [b]], [b]).
ord_selectchk(2-X, [1-a, 2-b], Rest), X-Rest == b-[1-a].
list_to_heap([2-a, 1-b, 3-c], H), is_heap(H), \+ is_heap(foo), \+ is_heap(_).
