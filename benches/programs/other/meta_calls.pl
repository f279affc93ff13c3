% Size: 4000
% Closures through call/N and the list library, and goals built at run time, N times over.
run(N) :- numlist(1, 100, List), rounds(N, List, 0, Sum), write(Sum), nl.

rounds(0, _, Sum, Sum) :- !.
rounds(N, List, Sum0, Sum) :-
    maplist(compose(add(N), times(3)), List, Mapped),
    include(even, Mapped, Evens),
    foldl(add, Evens, Sum0, Sum1),
    forall(member(X, List), holds(between(1, 100), X)),
    apply_each(List, Sum1, Sum2),
    Sum3 is Sum2 mod 1000003,
    M is N - 1,
    rounds(M, List, Sum3, Sum).

apply_each([], Sum, Sum).
apply_each([X|Xs], Sum0, Sum) :-
    Add =.. [add, X, Sum0, Sum1],
    Goal = ( even(X) -> Add ; Sum1 = Sum0 ),
    call(Goal),
    apply_each(Xs, Sum1, Sum).

compose(F, G, X, Z) :- call(G, X, Y), call(F, Y, Z).
holds(Test, X) :- \+ \+ call(Test, X).
add(A, B, C) :- C is A + B.
times(A, B, C) :- C is A * B.
even(X) :- X mod 2 =:= 0.
