% Judges the solver on random models: by generate and test, and by the domains of another solver.

:- ensure_loaded(models).

% Labelling gives just the solutions. So it does on a copy, and after the residual goals.
agrees_with_search(Scale, First, Last) :-
    findall(Found, ( between(First, Last, Seed), same_solutions(Seed, Scale, Found) ), Counts),
    include(<(0), Counts, Solvable),
    length(Solvable, Count),
    Count * 5 > Last - First.

same_solutions(Seed, Scale, Count) :-
    model(Seed, Scale, Vars, Values, Goals),
    findall(Vars, ( maplist(member, Vars, Values), maplist(holds, Goals) ), Expected),
    length(Expected, Count),
    pick([leftmost, ff, ffc, min, max], Selection), pick([up, down], Order),
    pick([step, enum, bisect], Branching),
    Options = [Selection, Order, Branching],
    forall(member(Way, [plain, options(Options), copied, residual, bound(Values)]),
           (   catch(findall(Found, solution(Way, Vars, Goals, Found), All), Error, All = [Error]),
               ( Way = options(_) -> msort(All, Sorted) ; Sorted = All ),
               Sorted == Expected
           ->  true
           ;   print(wrong(Seed, Scale, Way, Vars, Goals)), nl
           )).

solution(Way, Vars, Goals, Found) :- maplist(post, Goals), solved(Way, Vars, Found).

solved(plain, Vars, Vars) :- label(Vars).
solved(options(Options), Vars, Vars) :- labeling(Options, Vars).
solved(copied, Vars, Copy) :- copy_term(Vars, Copy), \+ \+ ignore(label(Vars)), label(Copy).
solved(residual, Vars, Copy) :- copy_term(Vars, Copy, Goals), maplist(call, Goals), label(Copy).
solved(bound(Values), Vars, Vars) :- same_length(Vars, Tuple), maplist(member, Tuple, Values), Vars = Tuple.

% The solver leaves no value that the other has removed, unless that was part of a solution.
prunes_as_much(File) :-
    read_file_to_terms(File, Results, []),
    exclude([_-Found]>>(Found == error), Results, Usable),
    length(Results, Total), length(Usable, Count), Count * 10 > Total * 8,
    forall(member(Seed-Theirs, Usable),
           (   domains(Seed, Ours), ( within(Ours, Theirs) ; loses_solution(Seed, Theirs) ) -> true
           ;   open_model(Seed, Vars, _, Goals), domains(Seed, Ours),
               print(weaker(Seed, Vars, Goals, Ours, Theirs)), nl
           )).

within(failed, _).
within(Ours, Theirs) :- Theirs \== failed, maplist([A, B]>>( \+ ( X in A, #\ X in B ) ), Ours, Theirs).

loses_solution(Seed, Theirs) :-
    open_model(Seed, Vars, Values, Goals),
    maplist(member, Vars, Values),
    maplist(holds, Goals),
    \+ maplist(lies_in, Vars, Theirs).

% The meaning of each constraint on known values.
holds(X = Y) :- !, X == Y.
holds(( zcompare(_, X, Y), _ = Order )) :- !, compare(Order, X, Y).
holds(all_different(Xs)) :- !, sort(Xs, Set), same_length(Xs, Set).
holds(all_distinct(Xs)) :- !, holds(all_different(Xs)).
holds(sum(Xs, Name, Y)) :- !, sum_list(Xs, Sum), related(Name, Sum, Y).
holds(scalar_product(Factors, Xs, Name, Y)) :- !,
    maplist([A, B, C]>>(C is A * B), Factors, Xs, Products), holds(sum(Products, Name, Y)).
holds(element(Index, Xs, Y)) :- !, nth1(Position, Xs, Y), Position == Index, !.
holds(tuples_in([Xs], Rows)) :- !, memberchk(Xs, Rows).
holds(global_cardinality(Xs, Pairs)) :- !,
    forall(member(X, Xs), memberchk(X-_, Pairs)),
    forall(member(Key-Count, Pairs), ( include(==(Key), Xs, Same), length(Same, Found), Found = Count )).
holds(circuit(Xs)) :- !,
    length(Xs, Count), numlist(1, Count, Nodes), msort(Xs, Nodes),
    foldl(visit(Xs), Nodes, Visited, 1, _), msort(Visited, Nodes).
holds(cumulative(Tasks, [limit(Limit)])) :- !,
    forall(member(task(Time, Duration, _, Use, _), Tasks),
           ( Duration > 0, Use >= 0,
             aggregate_all(sum(U), ( member(task(S, D, _, U, _), Tasks), S =< Time, Time < S + D ), Sum),
             Sum =< Limit )).
holds(serialized(Starts, Durations)) :- !,
    pairs_keys_values(Tasks, Starts, Durations),
    forall(two(Tasks, S-D, T-E), apart(S, D, T, E)).
holds(disjoint2(Rectangles)) :- !,
    forall(two(Rectangles, r(X, W, Y, H), r(X2, W2, Y2, H2)), ( apart(X, W, X2, W2) ; apart(Y, H, Y2, H2) )).
holds(lex_chain(Lists)) :- !, msort(Lists, Lists).
holds(chain(Xs, Name)) :- !, forall(two(Xs, X, Y), related(Name, X, Y)).
holds(automaton(Xs, [source(Source), sink(Sink)], Arcs)) :- !, once(foldl(move(Arcs), Xs, Source, Sink)).
holds(Formula) :- truth(Formula, Truth), Truth == 1.

visit(Successors, _, Next, Node, Next) :- nth1(Node, Successors, Next).
move(Arcs, Symbol, From, To) :- member(arc(From, Symbol, To), Arcs).
two(Items, X, Y) :- append(_, [X|Later], Items), member(Y, Later).
apart(S, D, T, E) :- ( S + D =< T ; T + E =< S ).

% It fails if a truth value is neither 0 nor 1.
truth(N, N) :- integer(N), !, between(0, 1, N).
truth(#\ P, Truth) :- !, truth(P, A), Truth is 1 - A.
truth(Formula, Truth) :-
    Formula =.. [Name, P, Q],
    (   memberchk(Name-Value, [(#\)-xor(A, B), (#/\)-min(A, B), (#\/)-max(A, B), (#<==>)-(1 - xor(A, B)),
                               (#==>)-max(1 - A, B), (#<==)-max(A, 1 - B)])
    ->  truth(P, A), truth(Q, B), Truth is Value
    ;   Name == (in) -> ( lies_in(P, Q) -> Truth = 1 ; Truth = 0 )
    ;   value(P, X), value(Q, Y), related(Name, X, Y) -> Truth = 1
    ;   Truth = 0
    ).

lies_in(X, Left \/ Right) :- !, ( lies_in(X, Left) -> true ; lies_in(X, Right) ).
lies_in(X, Low..High) :- !, ( Low == inf -> true ; Low =< X ), ( High == sup -> true ; X =< High ).
lies_in(X, X).

related(Name, X, Y) :-
    memberchk(Name-Test, [(#=)-(=:=), (#\=)-(=\=), (#<)-(<), (#>)-(>), (#=<)-(=<), (#>=)-(>=)]),
    call(Test, X, Y).

% It fails where the expression is undefined.
value(Expression, Value) :- catch(Value is Expression, error(_, _), fail), integer(Value).
