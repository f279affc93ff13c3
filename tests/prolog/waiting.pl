% when/2 and dif/2 on wide terms and under the occurs check, and call_residue_vars/2.

with_check(Check, Goal) :-
    current_prolog_flag(occurs_check, Before),
    setup_call_cleanup(set_prolog_flag(occurs_check, Check), Goal, set_prolog_flag(occurs_check, Before)).
pending(Term, Count) :- copy_term(Term, _, Goals), length(Goals, Count).

% A clash at any position decides two lists, and every variable shows the goal that waits.
forall(( member(N, [1, 8, 9, 33]), between(1, N, I) ),
       ( length(As, N), length(Bs, N), when(?=(As, Bs), Woken = true), dif(As, Bs),
         nth1(I, As, A), nth1(I, Bs, B), pending(A, 2),
         A = 1, var(Woken), pending(B, 2), B = 2, Woken == true, pending(As-Bs, 0) )).
length(As, 50), length(Xs, 50), maplist(=(X), Xs),
    when(?=(As, Xs), Woken = true), As = [1|_], var(Woken), last(As, 2), Woken == true, var(X).
when((nonvar(_) ; ?=(f(X, _), f(1, 2))), Woken = true), X = 2, Woken == true.
when(((nonvar(X) ; nonvar(Y)), nonvar(Z)), write(once)), X = 1, Y = 1, pending(Z, 1), Z = 1 prints once.
when((nonvar(X) ; nonvar(Y)), true), X = 1, pending(Y, 0).

forall(member(Check, [true, error]),
       with_check(Check, ( dif(P, w(Q)), pending(P, 1), P = Q, pending(P, 0) ))).
with_check(true, ( dif(P, w(Q)), Q = g(P), pending(P, 0) )).
with_check(true, ( when(?=(P, w(Q)), Woken = true), Q = g(R), var(Woken), R = P, Woken == true )).
dif(P, w(Q)), P = Q, pending(P, 1).

% After each binding, the goal has run just if the terms are decided, and dif/2 shows just if not.
some_term(Vars, Term) :-
    random_member(X, Vars), random_member(Y, Vars),
    random_member(Term, [X, X, X, X, X, X, X, X, X, X, a, f(X), g(X, Y)]).
in_step([], _, _, _) :- true.
in_step([Left-Right|Pairs], Xs, Ys, Woken) :-
    ( Left = Right -> true ; true ),
    ( ?=(Xs, Ys) -> Woken == true, pending(Xs-Ys, 0) ; var(Woken), pending(Xs-Ys, 2) ),
    in_step(Pairs, Xs, Ys, Woken).
some_pair(Vars, Xs, Ys, Left-Right) :-
    (   random(3) =:= 0 -> random_member(Left, Vars), some_term(Vars, Right)
    ;   length(Xs, N), random_between(1, N, I), nth1(I, Xs, Left), nth1(I, Ys, Right)
    ).
set_random(seed(2)),
    forall(( member(Check, [false, true]), member(Width, [3, 14]), between(1, 12, _) ),
           ( length(Vars, 60), length(Xs, Width), length(Ys, Width), length(Pairs, 40),
             maplist(some_term(Vars), Xs), maplist(some_term(Vars), Ys),
             maplist(some_pair(Vars, Xs, Ys), Pairs),
             with_check(Check, ( Xs == Ys
                               ; when(?=(Xs, Ys), Woken = true), dif(Xs, Ys),
                                 in_step(Pairs, Xs, Ys, Woken)
                               )) )).

% The work for each binding does not grow with the width.
work(Width, Order, Calls) :-
    length(As, Width), length(Bs, Width), numlist(1, Width, Numbers),
    statistics(inferences, Before),
    when(?=(As, Bs), Woken = true),
    call(Order, As, Cs), call(Order, Bs, Ds), maplist(=, Cs, Numbers), maplist(=, Ds, Numbers),
    statistics(inferences, After),
    Woken == true,
    Calls is After - Before.
forall(( member(Check, [false, true]), member(Order, [=, reverse]) ),
       with_check(Check, ( work(30, Order, Few), work(300, Order, Many), Many < 11 * Few ))).

hidden :- dif(_, a), garbage_collect.
det(call_residue_vars(true, Vars)), Vars == [].
det(call_residue_vars(hidden, [Var])), \+ Var = a.
det(call_residue_vars(( freeze(X, true), dif(X, Y), put_attr(Z, colour, red) ), Vars)), Vars == [X, Y, Z].
call_residue_vars(( freeze(X, true), X = f(Y), put_attr(Y, colour, red), del_attr(Y, colour) ), []).
call_residue_vars(( dif(f(X, _), f(Y, _)), X = 1, Y = 2 ), []).
freeze(X, true), freeze(Y, true), call_residue_vars(( dif(X, a), var(Y) ), Vars), Vars == [X].
call_residue_vars(( dif(X, a), call_residue_vars(dif(Y, a), Inner), dif(Z, a) ), Outer),
    Inner-Outer == [Y]-[X, Y, Z].
answers(N, ( call_residue_vars(( dif(_, _) ; true ; hidden ), Vars), length(Vars, N) ), [2, 0, 1]).
call_residue_vars(catch(( hidden, throw(out) ), out, true), []).
call_residue_vars(_, _) raises instantiation_error.
