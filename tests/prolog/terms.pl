f(a, B) =.. L, L == [f, a, B].
[a] =.. ['.', a, []].
T =.. ['.', a, []], T == [a].
T =.. [1.5], T == 1.5.
_ =.. _ raises instantiation_error.
_ =.. [f|_] raises instantiation_error.
_ =.. [_, a] raises instantiation_error.
_ =.. [] raises domain_error(non_empty_list, []).
_ =.. [f(a)] raises type_error(atomic, f(a)).
_ =.. [1, a] raises type_error(atom, 1).
_ =.. [f|a] raises type_error(list, [f|a]).
f(a) =.. foo raises type_error(list, foo).
compound_name_arguments(T, f, [a]), T == f(a), compound_name_arguments(T, f, [a]).
compound_name_arity(T, f, 2), T =@= f(_, _), compound_name_arity(T, f, 2).
compound_name_arity(a, _, _) raises type_error(compound, a).

copy_term(f(X, Y, X), C), C =@= f(X, Y, X), C \== f(X, Y, X).
put_attr(X, a, 1), copy_term(X, C), get_attr(C, a, 1), copy_term_nat(X, N), \+ attvar(N).
T = f(a), duplicate_term(T, C), setarg(1, C, b), T == f(a).
term_variables(f(X, g(Y, X), Z), L), L == [X, Y, Z].
term_variables(f(X), L, T), L == [X|T].
term_variables(f(_), [a|b]) raises type_error(list, [a|b]).
ground(f(a)), \+ ground([_]).
X = f(X), cyclic_term(X), \+ acyclic_term(X), ground(X).
X = [a|X], \+ is_list(X), \+ is_list([a|_]), is_list([]).
subsumes_term(f(_, _), f(Z, Z)), \+ subsumes_term(f(Z, Z), f(_, _)).
\+ subsumes_term(X, f(X)), \+ subsumes_term(g(X), X), \+ subsumes_term(f(X, Y), f(Y, X)).
subsumes_term(f(X), f(a)), var(X).
unifiable(f(X, Y), f(a, b), U), U == [Y = b, X = a].
freeze(X, fail), unifiable(X, a, [_]).
\+ unifiable(a, b, _).
?=(a, b), ?=(X, X), \+ ?=(X, a).
f(X, Y) =@= f(Y, X), f(X, X) \=@= f(X, Y).
T = f(X, _, X), numbervars(T, 3, End), End == 5, T == f('$VAR'(3), '$VAR'(4), '$VAR'(3)).
numbervars(_, a, _) raises type_error(integer, a).
term_hash(f(a, 1.5), H), term_hash(f(a, 1.5), H), term_hash(f(b, 1.5), G), G \== H.
term_hash(f(_), H), var(H).

det(length([a, b], N)), N == 2.
det(length(L, 2)), L =@= [_, _].
det(length([a|T], 1)), T == [].
\+ length([a, b|_], 1).
answers(T-N, limit(3, length([a|T], N)), [[]-1, [_]-2, [_, _]-3]).
length(_, -1) raises domain_error(not_less_than_zero, -1).
length(_, a) raises type_error(integer, a).
length([a|b], _) raises type_error(list, [a|b]).
\+ length([a, b|c], 1), L = [a|L], \+ length(L, 3), \+ length(L, 1000000000000).
length([a|b], 1) raises type_error(list, [a|b]).
sort([1, 2], @<, [f(g(1, b)), f(g(2, a))], [f(g(2, a)), f(g(1, b))]).
msort([b, a], 3) raises type_error(list, 3).
length(L, L) raises resource_error(_).
L = [a|L], length(L, _) raises type_error(list, _).

sort([c, 1, f(a), 2.0, b, 1, -3, X], L), L == [X, 2.0, -3, 1, b, c, f(a)].
msort([2, -1, 2, 0], [-1, 0, 2, 2]).
keysort([b-1, a-2, b-0, a-1], [a-2, a-1, b-1, b-0]).
keysort([2-a, -1-b, 2-c, -1-a], [-1-b, -1-a, 2-a, 2-c]).
sort(1, @>=, [f(1, a), f(2, b), f(1, c)], [f(2, b), f(1, a), f(1, c)]).
sort(1, @>, [f(a, 1), f(b, 2), f(a, 3)], [f(b, 2), f(a, 1)]).
sort(0, @>=, [a, c, b, c], [c, c, b, a]).
findall(f(K)-I, ( between(1, 500, I), K is I * 7919 mod 31 ), Pairs), keysort(Pairs, Sorted),
    findall(f(K)-I, ( between(0, 30, K), member(f(K)-I, Pairs) ), Sorted).
sort([a|_], _) raises instantiation_error.
sort(a, _) raises type_error(list, a).
sort([a], [a|b]) raises type_error(list, [a|b]).
keysort([_], _) raises instantiation_error.
keysort([a], _) raises type_error(pair, a).
keysort([a-1], [b|_]) raises type_error(pair, b).
answers(L, ( member(O, [<, =<, >, >=]), sort(0, O, [b, 1, b], L) ), [[1, b], [1, b, b], [b, 1], [b, b, 1]]).
sort(0, foo, [], _) raises domain_error(order, foo).
sort(2, @<, [f(a)], _) raises existence_error(argument, 2, f(a)).

% Results are unified under the occurs check.
:- set_prolog_flag(occurs_check, true).
\+ f(X) =.. [f, g(X)].
\+ X =.. [f, X].
\+ sort([f(X)], [X]).
\+ keysort([a-f(X)], [a-X]).
\+ term_variables(X, X).
\+ copy_term(f(X, g(X)), f(Y, Y)).
\+ unifiable(X, f(X), _).
\+ term_to_atom(f(Y, Y), 'f(X, g(X))').
:- set_prolog_flag(occurs_check, error).
X =.. [f, X] raises occurs_check(_, _).
\+ subsumes_term(X, f(X)).
T = f(_), same_term(T, T), same_term(1.5, 1.5), functor(A, f, 1), arg(1, A, a), \+ same_term(A, f(a)), \+ same_term(_, _).
forall(between(0, 12, N), ( length(As, N), T =.. [f|As], functor(T, f, N), T =.. [F|Bs], F-Bs == f-As )).
_ =.. [f, a|b] raises type_error(list, _).
_ =.. [f, a|_] raises instantiation_error.
\+ f(a) =.. [X|X].
findall(T, member(T, [f(a, g(1, b), h(c)), f(g(h(1))), f(X, g(X)), f(1.5, "s"), f(g(1), [a])]), Ts),
    Ts =@= [f(a, g(1, b), h(c)), f(g(h(1))), f(Y, g(Y)), f(1.5, "s"), f(g(1), [a])].
