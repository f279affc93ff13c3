% Remembers, for each call that has had no answer, how far each of its clauses got. What is kept has
% a bounded size, however long the search and however large its terms.
%
%   box(State, Attempts, Cut)                       State is `closed` once no failure can matter
%   attempt(Where, Done, Score, LastCut, Cause)     the furthest failure of one clause; newest first
%   where(Ref, Path, Snapshot)                      a goal in a clause, with the bindings at the time
%   level(Home, Snapshot, Attempts, Cut)            a call that failed; its best attempt comes first
%
% Done counts the goals of the clause that held. Score adds those that held inside the one that did
% not. The cause of a call's failure is levels(List): that call, then the one that its best attempt
% failed at, and so on, with gap(Count) for the middle of a long list.

new_box(State, Box) :- Box = box(State, Attempts, Cut), Attempts = [], Cut = none.

close_box(Box) :- nb_setarg(1, Box, closed).

note_cut(Box, Cut) :- ( arg(1, Box, open) -> nb_setarg(3, Box, Cut) ; true ).

% A condition has given up its other answers. A cut matters more.
note_commit(Path, context(_, _, _, Box, use(Ref, _, _, _, _, _))) :-
    ( arg(3, Box, cut(_, _, _)) -> true ; note_cut(Box, commit(Ref, Path)) ).

% blame(+Site, +Done, +Failure): the goal has failed without an answer.
blame(Site, Done, Failure) :-
    Site = site(Goal, _, context(Run, _, _, Box, use(Ref, _, _, Start, _, _))),
    (   arg(1, Box, open),
        inner_score(Failure, Inner),
        Score is Done + 1 + Inner,
        is_further(Box, Ref, Done, Score)
    ->  cause(Failure, Goal, Cause),
        where(Site, Where),
        (   arg(3, Run, cut(Other, Path, When)), When > Start -> LastCut = cut(Other, Path)
        ;   LastCut = none
        ),
        add_attempt(Box, attempt(Where, Done, Score, LastCut, Cause))
    ;   true
    ).

% Any other head that does not unify is found again when the report is made.
blame_head(Goal, Head, Context) :-
    (   arg(4, Context, box(open, _, _)),
        term_attvars(Goal, [_|_]),
        copy_term_nat(Goal, Plain),
        \+ \+ unifies(Plain, Head)
    ->  blame(site(Goal, [], Context), 0, head)
    ;   true
    ).

inner_score(Failure, Score) :-
    (   Failure = call(_, _, box(_, Attempts, _)), best_first(Attempts, [Best|_]) -> arg(3, Best, Score)
    ;   Score = 0
    ).

is_further(box(_, Attempts, _), Ref, Done, Score) :-
    (   Attempts = [attempt(where(Ref, _, _), Done0, Score0, _, _)|_] -> Done-Score @> Done0-Score0
    ;   true
    ).

% Of two that are as good, the older is better.
best_first([Newest|Older], [Best|Others]) :- best_first(Older, Newest, Best, Others).

best_first([], Best, Best, []).
best_first([Attempt|Older], Leader, Best, [Loser|Others]) :-
    arg(3, Attempt, Score),
    arg(3, Leader, Lead),
    (   Score >= Lead -> Loser = Leader, best_first(Older, Attempt, Best, Others)
    ;   Loser = Attempt, best_first(Older, Leader, Best, Others)
    ).

most_attempts(12).

% Only the newest attempt, which may yet improve, and the best of the others keep their levels.
add_attempt(Box, Attempt) :-
    arg(2, Box, Attempts),
    Attempt = attempt(where(Ref, _, _), _, _, _, _),
    (   Attempts = [attempt(where(Ref, _, _), _, _, _, _)|Older] -> true
    ;   best_first(Attempts, [Best|Others])
    ->  maplist(without_levels, Others, Brief),
        ( most_attempts(Most), length(Attempts, Most) -> Brief = [_|Kept] ; Kept = Brief ),
        append(Kept, [Best], Older)
    ;   Older = []
    ),
    nb_setarg(2, Box, [Attempt|Older]).

take_attempts(box(_, Attempts, _), Box) :-
    (   Attempts = [Attempt],
        Attempt = attempt(where(Ref, _, _), Done, Score, _, _),
        is_further(Box, Ref, Done, Score)
    ->  add_attempt(Box, Attempt)
    ;   true
    ).

without_levels(attempt(Where, Done, Score, LastCut, Cause0),
               attempt(Where, Done, Score, LastCut, Cause)) :-
    ( Cause0 = levels(_) -> Cause = call ; Cause = Cause0 ).

cause(call(Home, Goal, Box), _, levels(Levels)) :- levels(Home, Goal, Box, Levels).
cause(step(Callee, Before), Goal, step(Callee, Check, Constraints)) :-
    ( has_refused(refused(Before)) -> Check = refused ; Check = silent ),
    constraints(Goal, Constraints).
cause(head, Goal, head(Constraints)) :- constraints(Goal, Constraints).
cause(holds(Instance, Ref), _, holds(Instance, Ref)).

constraints(Goal, Constraints) :-
    (   term_attvars(Goal, []) -> Constraints = none
    ;   constrained_copy(Goal, Copy, Pending), snapshot(Copy-Pending, Constraints)
    ).

levels(Home, Goal, box(_, Attempts, Cut), [level(Home, Snapshot, Brief, Cut)|Deeper]) :-
    snapshot(Goal, Snapshot),
    ( best_first(Attempts, Ranked) -> true ; Ranked = [] ),
    maplist(without_levels, Ranked, Brief),
    ( Ranked = [attempt(_, _, _, _, levels(Below))|_] -> shortened(Below, Deeper) ; Deeper = [] ).

shortened(Levels, Short) :-
    (   Levels = [A, B, _, gap(Count0)|Last] -> Count is Count0 + 1, Short = [A, B, gap(Count)|Last]
    ;   Levels = [A, B, _, _, Y, Z] -> Short = [A, B, gap(2), Y, Z]
    ;   Short = Levels
    ).

% The failures inside the outermost unfinished call that has had any.
furthest_so_far(context(_, M, _, Box, use(_, Goal, _, _, _, Caller)), Found0, Levels) :-
    ( Box = box(open, [_|_], _) -> Found = found(M, Goal, Box) ; Found = Found0 ),
    (   Caller = site(_, _, Above) -> furthest_so_far(Above, Found, Levels)
    ;   Found = found(Home, Outer, Full) -> levels(Home, Outer, Full, Levels)
    ;   Levels = []
    ).

where(site(Goal, Path, context(_, M, _, _, use(Ref, Head, Variables, _, _, _))),
      where(Ref, Path, Snapshot)) :-
    snapshot(state(Head, Variables, M, Goal), Snapshot).

% snapshot(+Term, -Snapshot): Snapshot is Copy-Omitted, without constraints. The far parts of a large
% term are replaced by the variables in Omitted, so the copy clashes only with what Term does.
snapshot(Term, Snapshot) :-
    (   '$tree_size_at_most'(Term, 1000) -> copy_term_nat(Term-[], Snapshot)
    ;   abridge_parts(Term, Short, Omitted, []), copy_term_nat(Short-Omitted, Snapshot)
    ).

abridge_parts(Term, Short) -->
    (   { Term = state(Head, Variables, M, Goal), is_list(Variables) }
    ->  { Short = state(ShortHead, Values, M, ShortGoal) },
        abridge_arguments(Head, ShortHead),
        foldl(abridge, Variables, Values),
        abridge_arguments(Goal, ShortGoal)
    ;   abridge_arguments(Term, Short)
    ).

abridge_arguments(Term, Short) -->
    (   { compound(Term) }
    ->  { Term =.. [Name|Arguments] }, foldl(abridge, Arguments, Shorter), { Short =.. [Name|Shorter] }
    ;   { Short = Term }
    ).

abridge(Term, Short) -->
    ( { '$tree_size_at_most'(Term, 200) } -> { Short = Term } ; abridge(Term, Short, 24, _) ).

abridge(Term, Short, Room0, Room) -->
    (   { \+ compound(Term) } -> { Short = Term, Room = Room0 }
    ;   { functor(Term, Name, Arity), Arity =< Room0 }
    ->  { functor(Short, Name, Arity), Room1 is Room0 - Arity },
        abridge_from(1, Term, Short, Room1, Room)
    ;   [Short], { Room = Room0 }
    ).

abridge_from(Index, Term, Short, Room0, Room) -->
    (   { arg(Index, Term, Argument), arg(Index, Short, Part) }
    ->  abridge(Argument, Part, Room0, Room1),
        { Next is Index + 1 },
        abridge_from(Next, Term, Short, Room1, Room)
    ;   { Room = Room0 }
    ).
