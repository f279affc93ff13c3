% Why two terms do not unify. The terms here have no constraints, and the work binds them.

% As =/2, but the occurs check never throws.
unifies(S, T) :- ( current_prolog_flag(occurs_check, false) -> S = T ; unify_with_occurs_check(S, T) ).

% obstacle(+S, +T, -Obstacle): unifies from left to right as far as clash(Path, Left, Right) or
% cycle(Path, Variable, Term). Path has the argument taken at each level. Fails if there is none.
obstacle(S, T, Obstacle) :- \+ unifies(S, T), obstacle(S, T, [], 1000, Obstacle).

% The fuel ends a descent into two cyclic terms.
obstacle(S, T, Above, Fuel, Obstacle) :-
    (   Fuel > 0, compound(S), compound(T), functor(S, Name, Arity), functor(T, Name, Arity)
    ->  first_misfit(1, S, T, Index, Left, Right),
        Less is Fuel - 1,
        obstacle(Left, Right, [Index|Above], Less, Obstacle)
    ;   reverse(Above, Path),
        (   var(S) -> Obstacle = cycle(Path, S, T)
        ;   var(T) -> Obstacle = cycle(Path, T, S)
        ;   Obstacle = clash(Path, S, T)
        )
    ).

first_misfit(From, S, T, Index, Left, Right) :-
    arg(From, S, A),
    arg(From, T, B),
    (   unifies(A, B) -> Next is From + 1, first_misfit(Next, S, T, Index, Left, Right)
    ;   Index = From, Left = A, Right = B
    ).

% In the words of `herbrand unify`.
obstacle_words(Names, Obstacle, Text) :-
    (   Obstacle = clash(Path, S, T)
    ->  maplist(symbol_words(Names), [S, T], [Left, Right]),
        (   compound(S), compound(T), functor(S, Name, Arity), functor(T, Name, Arity)
        ->  words('the two ~q terms differ far inside', [Name/Arity], Text)
        ;   path_words(Path, Where), words('~w clashes with ~w~w', [Left, Right, Where], Text)
        )
    ;   cycle_words(Names, Obstacle, Text)
    ).

% Lists and operators are shown as they are typed.
symbol_words(Names0, Term, Text) :-
    (   compound(Term), Term \= [_|_], functor(Term, Name, Arity), \+ ( Arity =< 2, current_op(_, _, Name) )
    ->  words('~q/~d', [Name, Arity], Text)
    ;   '$name_variables'(Term, Names0, Names, _), term_words(Names, Term, Text)
    ).

path_words(Path, Text) :-
    (   Path == [] -> Text = ''
    ;   length(Path, Depth), Depth > 8
    ->  Path = [First|_], words(' in argument ~d, ~d deep', [First, Depth], Text)
    ;   atomic_list_concat(Path, '.', Dotted), words(' at argument ~w', [Dotted], Text)
    ).

cycle_words(Names0, cycle(_, Variable, Term), Text) :-
    '$name_variables'(Term, Names0, Names, _),
    maplist(operand_words(Names), [Variable, Term], [Name, Value]),
    words('the occurs check refuses ~w = ~w, a cycle: ~w occurs in its own value', [Name, Value, Name],
          Text).

% The same with whole terms. Outer is the two terms that hold the obstacle.
misfit_words(Names0, Obstacle, Outer, Text) :-
    '$name_variables'(Outer, Names0, Names, _),
    (   Obstacle = clash(_, S, T)
    ->  maplist(term_words(Names), [S, T], [Left, Right]),
        (   Outer = A-B, A \== S
        ->  maplist(term_words(Names), [A, B], [Whole, Other]),
            words('~w clashes with ~w, in ~w and ~w', [Left, Right, Whole, Other], Text)
        ;   words('~w clashes with ~w', [Left, Right], Text)
        )
    ;   cycle_words(Names, Obstacle, Text)
    ).

% Pending has the constraints that stood on the variables of a unification that they made fail.
refusal_words(Names, Pending, Text) :-
    pending_words(Names, Pending, Goals),
    labelled('a constraint refuses the binding', Goals, Text).

constraints_words(Names, Pending, Text) :-
    pending_words(Names, Pending, Goals),
    words('the constraints are ~w', [Goals], Text).

% The domains come first, and are not crowded out by the other constraints.
pending_words(Names0, Pending, Text) :-
    partition(subsumes_term(in(_, _)), Pending, Domains, Others),
    '$name_variables'(Domains-Others, Names0, Names, _),
    abridged(goal_words(Names), Domains, 8, First),
    abridged(goal_words(Names), Others, 4, Second),
    exclude(==(''), [First, Second], Parts),
    atomic_list_concat(Parts, ', ', Text).

% Copies a term with its names, and gives the constraints that mention its variables.
constraints_on(Term, Names0, Copy, Names, Pending) :-
    constrained_copy(Term-Names0, Copy-Names, All),
    term_variables(Copy, Variables),
    include(mentions_any(Variables), All, Pending).

mentions_any(Variables, Goal) :- member(Variable, Variables), \+ free_of_var(Variable, Goal), !.

has_refused(refused(Before)) :- cycles_refused(Now), Now > Before.

cycles_refused(Count) :- statistics(occurs_cycles_refused, Count).
