% Huge, deep, shared and cyclic terms get an answer or an error.

doubled(N, Name, Leaf, Term) :-
    ( N =:= 0 -> Term = Leaf ; Next =.. [Name, Leaf, Leaf], M is N - 1, doubled(M, Name, Next, Term) ).
nested(N, Side, Leaf, Term) :-
    ( N =:= 0 -> Term = Leaf ; ( Side == left -> Next = Leaf + 1 ; Next = 1 + Leaf ), M is N - 1, nested(M, Side, Next, Term) ).
growing(Atom) :- atom_concat(Atom, Atom, Longer), growing(Longer).

forall(member(E, [7^(7^(7^7)), 1 << (1 << 40), 2^(2^62), 3^(10^30)]), (_ is E raises resource_error(memory))).
doubled(200, +, 1, E), E =:= 2^200.
doubled(200, *, 3, E), _ is E raises resource_error(memory).
nested(100000, left, 0, L), nested(100000, right, 0, R), L =:= 100000, R =:= 100000.
E = 1 + E, _ is E raises type_error(acyclic_term, _).
doubled(200, f, X, T), copy_term(T, C), C =@= T, term_variables(T, [X]), subsumes_term(C, T),
    acyclic_term(T), msort([T, T], [_, _]), numbervars(T, 0, 1), ground(T), term_hash(T, H), integer(H).
doubled(200, f, a, T), term_to_atom(T, _) raises resource_error(memory).
doubled(200, f, a, T), with_output_to(atom(_), write(T)) raises resource_error(memory).
doubled(200, f, a, T), open(endless, write, S), catch(call_with_time_limit(0.05, write(S, T)), Ball, true), close(S), Ball == time_limit_exceeded.
length(_, 10000000000) raises resource_error(memory).
tab(10000000000000) raises resource_error(memory).
format(atom(_), '~10000000000000c', [97]) raises resource_error(memory).
format(atom(_), '~t~10000000000000|', []) raises resource_error(memory).
format(atom(_), '~10000000000000f', [1.0]) raises resource_error(memory).
L = [a|L], forall(member(G, [atom_chars(_, L), sort(L, _), keysort(L, _), atomic_list_concat(L, _), _ =.. L,
                             string_length(L, _), op(200, xfx, L), write_term(a, L), format(L, [])]),
                  (G raises type_error(list, _))).
T = f(T), term_to_atom(T, A), atom(A), copy_term(T, C), C == T.
findall(T, ( between(1, 60, I), K is I * 7 mod 5, J is I mod 3, T = f(U, K), U = f(T, J) ), Ts), msort(Ts, Sorted), length(Sorted, 60).
growing(a) raises resource_error(memory).
