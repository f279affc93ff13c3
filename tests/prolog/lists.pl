% Lists, closures over lists, sorting and pairs.

det(append([a], [b], L)), L == [a, b].
answers(X-Y, append(X, Y, [1, 2]), [[]-[1, 2], [1]-[2], [1, 2]-[]]).
det(append([[a], [], [b, c]], L)), L == [a, b, c].
append(_, _) raises instantiation_error.
answers(P, prefix(P, [a, b]), [[], [a], [a, b]]).
answers(X, member(X, [1, 2, 3]), [1, 2, 3]).
det(member(c, [a, b, c])).
det(memberchk(f(X), [g, f(1), f(2)])), X == 1.
det(memberchk(a, L)), L = [a|_].
\+ memberchk(z, [a, b]).
numlist(1, 100010, L), memberchk(100005, L).
answers(X-R, select(X, [a, b, c], R), [a-[b, c], b-[a, c], c-[a, b]]).
answers(L, select(x, L, [a]), [[x, a], [a, x]]).
answers(L, select(b, [a, b, b], x, L), [[a, x, b], [a, b, x]]).
det(selectchk(b, [a, b, c, b], L)), L == [a, c, b].
det(selectchk(b, [a, b, b], x, L)), L == [a, x, b].
answers(X-Y, nextto(X, Y, [1, 2, 3]), [1-2, 2-3]).
det(delete([f(1), g, f(2)], f(X), L)), L == [g], var(X).
det(nth0(1, [a, b, c], X)), X == b.
det(nth1(1, [a, b, c], X)), X == a.
\+ nth1(0, [a], _).
\+ nth0(-1, [a], _).
\+ nth0(3, [a, b, c], _).
nth0(a, [a], _) raises type_error(integer, a).
answers(I-X, nth1(I, [a, b], X), [1-a, 2-b]).
det(nth0(I, [a, b], b)), I == 1.
det(nth0(1, L, x)), L = [_, x|T], var(T).
det(nth0(1, [a, b, c], X, R)), X-R == b-[a, c].
det(nth1(2, L, x, [a, b])), L == [a, x, b].
answers(I-L, nth1(I, L, x, [a]), [1-[x, a], 2-[a, x]]).
det(last([1, 2, 3], X)), X == 3.
\+ last([], _).
det(same_length([a, b], L)), L = [_, _].
det(proper_length([a, b], N)), N == 2.
\+ proper_length([a|_], _).
det(reverse([1, 2, 3], L)), L == [3, 2, 1].
answers(L, reverse(L, [1, 2]), [[2, 1]]).
answers(P, permutation([1, 2, 3], P),
    [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]]).
answers(P, permutation(P, [1, 2]), [[1, 2], [2, 1]]).
permutation(a, _) raises type_error(list, a).
det(flatten([a, [b, [], [X, c]]], L)), L == [a, b, X, c].
det(flatten(a, L)), L == [a].
det(clumped([a, a, b, a], L)), L == [a-2, b-1, a-1].
answers(S-R, subseq([a, b], S, R), [[]-[a, b], [b]-[a], [a]-[b], [a, b]-[]]).
det(max_member(X, [1, b, f(a), a])), X == f(a).
det(min_member(X, [b, 1, a])), X == 1.
det(max_member(>=, X, [2, 1, 3])), X == 1.
det(min_member(>=, X, [2, 1, 3])), X == 3.
\+ max_member(_, []).
det((sum_list([1, 2.5], X), sumlist([], Y))), X-Y == 3.5-0.
det((max_list([1, 3, 2], X), min_list([2, 1, 3], Y))), X-Y == 3-1.
\+ max_list([], _).
det(numlist(1, 3, L)), L == [1, 2, 3].
\+ numlist(3, 1, _).
numlist(1, a, _) raises type_error(integer, a).
is_set([a, _, _]).
\+ is_set([a, b, a]).
det(list_to_set([c, X, a, c, X, 1, 1.0], S)), S == [c, X, a, 1, 1.0].
det(intersection([a, b, c], [c, a], L)), L == [a, c].
det(union([a, b], [b, c], L)), L == [a, b, c].
det(subtract([a, b, c, b], [b], L)), L == [a, c].
det(subset([a, c], [c, b, a])).

% Cyclic lists are refused.
L = [a|L], memberchk(b, L) raises type_error(list, _).
L = [a|L], append(L, [b], _) raises type_error(list, _).
L = [a|L], append([L], _) raises type_error(list, _).
L = [a|L], nth1(_, L, b) raises type_error(list, _).
L = [1|L], sum_list(L, _) raises type_error(list, _).
L = [1|L], last(L, _) raises type_error(list, _).
L = [1|L], reverse(L, _) raises type_error(list, _).
L = [1|L], subtract(L, [1], _) raises type_error(list, _).
L = [1|L], flatten(L, _) raises type_error(list, _).
L = [1|L], predsort(compare, L, _) raises type_error(list, _).

det(maplist(atom, [a, b])).
det(maplist(succ, [1, 2], L)), L == [2, 3].
maplist(succ, L, [2, 3]).
det(maplist(plus, [1, 2], [3, 4], L)), L == [4, 6].
det(maplist(nth0, [0], [[a, b]], X, R)), X-R == [a]-[[b]].
maplist(sub_atom, [abc], [1], [1], A, S).
maplist(call, [sub_atom], [abc], [1], [1], [1], [b]).
det(foldl(plus, [1, 2, 3], 0, S)), S == 6.
det(foldl([X, Y, A, B]>>(B is A + X * Y), [1, 2], [3, 4], 0, S)), S == 11.
det(foldl([X, Y, Z, A, [X-Y-Z|A]]>>true, [1], [2], [3], [], S)), S == [1-2-3].
det(scanl(plus, [1, 2, 3], 0, L)), L == [0, 1, 3, 6].
det(include(integer, [a, 1, b, 2], L)), L == [1, 2].
det(exclude(integer, [a, 1, b, 2], L)), L == [a, b].
det(partition(>(2), [1, 2, 3], I, E)), I-E == [1]-[2, 3].
det(partition([X, O]>>compare(O, X, 2), [3, 1, 2], L, E, G)), L-E-G == [1]-[2]-[3].
det(convlist([f(X), X]>>true, [f(1), g, f(2)], L)), L == [1, 2].
det(apply(plus(1), [2, X])), X == 3.
det(predsort(compare, [c, a, b, a], L)), L == [a, b, c].
det(predsort([O, A-_, B-_]>>compare(O, A, B), [2-a, 1-b, 2-c], L)), L == [1-b, 2-a].
\+ predsort([none, _, _]>>true, [a, b], _).

pairs_keys_values(P, [a, b], [1, 2]).
det((pairs_keys([a-1, b-2], K), pairs_values([a-1, b-2], V))), K-V == [a, b]-[1, 2].
det(group_pairs_by_key([a-1, a-2, b-3], G)), G == [a-[1, 2], b-[3]].
det(transpose_pairs([a-2, b-1], T)), T == [1-b, 2-a].
det(map_list_to_pairs(length, [[a], []], P)), P == [1-[a], 0-[]].

answers(S, suffix(S, [a, b]), [[a, b], [b], []]).
sublist([a, c], [a, b, c]), \+ sublist([c, a], [a, b, c]).
det(transpose([[1, 2, 3], [4, 5, 6]], Columns)), Columns == [[1, 4], [2, 5], [3, 6]].
transpose([], []), transpose([[], []], []), \+ transpose([[1], [2, 3]], _).
list_max([1, 3, 2], 3), list_min([2, 1, 3], 1).

% Compound keys that start with integers sort as any others do, and equal keys keep their order.
tuple(Shapes, Seed, Term) :-
    A is Seed * 7 mod 5 - 2, B is Seed * Seed mod 3, Shape is Seed mod Shapes, Big is 1 << 70,
    nth0(Shape, [f(A, B), f(A, x), f(A, Big), f(1.5, B), g(A, B), f(A), [A|B], A], Term).
ascending(Order, _-_, _-_) :- Order == (<), !.
ascending(=, _-I, _-J) :- I < J.
forall(between(1, 8, Shapes),
       ( findall(T-I, ( between(1, 200, I), tuple(Shapes, I, T) ), Pairs), keysort(Pairs, Sorted),
         length(Sorted, 200), forall(nextto(K-I, L-J, Sorted), ( compare(O, K, L), ascending(O, K-I, L-J) )),
         pairs_keys(Pairs, Keys), sort(0, @>, Keys, Down), predsort(compare, Keys, Up), reverse(Up, Down) )).

% memberchk/2 passes over only what cannot unify, and hides no error.
memberchk(k(2, X)-V, [a, 1.5, k(1, a)-1, k(2)-2, k(2, b)-3, k(2, c)-4]), X-V == b-3.
memberchk(_-2.5, [a-2.0, b-2.5]), Big is 2 ^ 70, Same is 2 ^ 70, memberchk(Big, [1.0, Same]).
atom_string(ab, S), atom_string(ab, T), atom_string(ac, U), memberchk(S, [U, T]), \+ memberchk(S, [U, ab]).
memberchk(f(g(h(i(1)))), [f(g(h(i(2)))), f(g(h(i(1))))]), memberchk(b, [a|T]), T = [B|_], B == b.
dif(X, 1), memberchk(k-X, [j-0, k-1, k-2]), X == 2.
setup_call_cleanup(set_prolog_flag(occurs_check, error), memberchk(X-a, [f(X)-b]), set_prolog_flag(occurs_check, false))
    raises occurs_check(_, _).
