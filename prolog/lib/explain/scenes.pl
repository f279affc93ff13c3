% Gives the snapshots of blame.pl their names again, and accounts for the clauses that were not entered.

% sections(+Levels, +Caller, -Sections): a section is gap(Count), or section(Home, Goal, Names,
% Attempts, Cut, Verdicts). Caller is query(Goal, _, Names), and hands its names down.
sections([], _, []).
sections([gap(Count)|Levels], _, [gap(Count)|Sections]) :- sections(Levels, query(_, _, []), Sections).
sections([level(Home, Snapshot, Attempts, Cut)|Levels], Caller, Sections0) :-
    named_copy(Snapshot, Copy, Copy, Caller, Inherited),
    '$name_variables'(Copy, Inherited, Names, _),
    (   Attempts = [attempt(Where, _, _, _, _)|_]
    ->  scene(Where, query(Copy, _, Inherited), _, Inner, Goal)
    ;   Inner = []
    ),
    (   Attempts = [attempt(where(query, _, _), _, _, _, call)], is_one_call(Home, Copy)
    ->  Sections0 = Sections
    ;   verdicts(Home, Copy, Attempts, Cut, Verdicts),
        Sections0 = [section(Home, Copy, Names, Attempts, Cut, Verdicts)|Sections]
    ),
    sections(Levels, query(Goal, _, Inner), Sections).

is_one_call(M, Goal) :-
    goal_kind(Goal, M, Kind),
    (   ( Kind = call(Home, Inner) ; Kind = in(Home, Inner) ) -> is_one_call(Home, Inner)
    ;   ( Kind = program(_, _) ; Kind = tabled(_, _) )
    ).

% named_copy(+Snapshot, -Copy, ?Head, +Caller, -Names): Head is the part of Copy that Caller called.
named_copy(Snapshot, Copy, Head, query(Called0, _, Names0), Names) :-
    copy_term(Snapshot, Copy-Omitted),
    copy_term_nat(Called0-Names0, Called-Names1),
    ( unify_with_occurs_check(Called, Head) -> Known = Names1 ; Known = [] ),
    foldl(ellipsis, Omitted, Known, All),
    '$name_variables'([], All, Names, _).

ellipsis(Variable, Names, ['…' = Variable|Names]).

% scene(+Where, +Caller, -Bindings, -Names, -Goal): Bindings has the clause's own variables.
scene(where(Ref, _, Snapshot), Caller, Bindings, Names, Goal) :-
    named_copy(Snapshot, state(Head, Variables, _, Goal), Head, Caller, Inherited),
    (   Ref == query
    ->  Caller = query(Body, _, Asked),
        copy_term_nat(Body-Asked, Instance-Own),
        ignore(unify_with_occurs_check(Instance, Head)),
        Written = Own
    ;   remembered_spellings(Ref, Variables, Spellings),
        namings(Spellings, Variables, '', Own),
        include(is_written(Spellings), Own, Written)
    ),
    maplist(distinguished(Inherited), Own, Added),
    append(Inherited, Added, Known),
    exclude(is_unasked, Written, Shown),
    include(has_value, Shown, Valued),
    exclude(has_value, Inherited, Unbound),
    maplist(distinguished(Unbound), Valued, Bindings),
    '$name_variables'(Goal-Bindings, Known, Names, _).

is_written(Spellings, Name = _) :- memberchk(written(Name), Spellings).

has_value(_ = Value) :- nonvar(Value).

distinguished(Taken, Name0 = Variable, Name = Variable) :-
    (   memberchk(Name0 = Other, Taken), Other \== Variable
    ->  once(( between(1, inf, Number),
               subscript(Number, Suffix),
               atom_concat(Name0, Suffix, Name),
               \+ is_among(Taken, Name = _) ))
    ;   Name = Name0
    ).

% Verdicts has Verdict-Clause for each clause with no attempt: clash(Argument), cycle(Argument),
% `excluded` by the cut, `forgotten` among many attempts, or `unexplained`.
verdicts(Home, Goal, Attempts, Cut, Verdicts) :-
    (   Attempts = [attempt(where(query, _, _), _, _, _, _)] -> Verdicts = []
    ;   '$stored_clauses'(Home, Goal, all, Clauses),
        convlist(verdict(Goal, Attempts, Cut), Clauses, Verdicts)
    ).

verdict(Goal, Attempts, Cut, Clause, Verdict-Clause) :-
    Clause = clause(Number, _, Head, _),
    \+ memberchk(attempt(where(ref(_, _, Number, _), _, _), _, _, _, _), Attempts),
    findall(Found,
            ( obstacle(Goal, Head, Obstacle),
              Obstacle =.. [Kind, [Argument|_]|_],
              Found =.. [Kind, Argument] ), Obstacles),
    (   Obstacles = [Verdict] -> true
    ;   Cut = cut(ref(_, _, Cutter, _), _, _), Number > Cutter -> Verdict = excluded
    ;   most_attempts(Most), length(Attempts, Most) -> Verdict = forgotten
    ;   Verdict = unexplained
    ).
