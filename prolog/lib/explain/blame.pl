% Remembers, for each call that has had no answer, how far each of its clauses got. What is kept has
% a bounded size, however long the search and however large its terms.
%
%   box(State, Attempts, Cut)                       State is `closed` once no failure can matter
%   attempt(Where, Done, Score, Notes, Cause)       the furthest failure of one clause; newest first
%   where(Ref, Path, Snapshot)                      a goal in a clause, with the bindings at the time
%   level(Home, Snapshot, Attempts, Cut)            a call that failed; its best attempt comes first
%
% Done counts the goals of the clause that held. Score adds those that held inside the one that did
% not. The cause of a call's failure is levels(List): that call, then the one that its best attempt
% failed at, and so on, with gap(Count) for the middle of a long list. These are the notes:
%
%   cut(Ref, Path)                                  the last cut that excluded a clause
%   within(Indicator, Case)                         a meta-predicate called the goal; see closures.pl
%   doubt(Path, Attempt)                            an earlier goal of the clause found nothing

new_box(State, Box) :- Box = box(State, Attempts, Cut), Attempts = [], Cut = none.

close_box(Box) :- nb_setarg(1, Box, closed).

note_cut(Box, Cut) :- ( arg(1, Box, open) -> nb_setarg(3, Box, Cut) ; true ).

% A condition has given up its other answers. A cut matters more.
note_commit(Path, context(_, _, Box, Use)) :-
    arg(1, Use, Ref),
    ( arg(3, Box, cut(_, _, _)) -> true ; note_cut(Box, commit(Ref, Path)) ).

% blame(+Site, +State, +Failure): the goal has failed without an answer.
blame(Site, state(Done, Doubt, _), Failure) :-
    Site = site(_, _, _, context(Run, _, Box, use(Ref, _, _, Start, _, _, _))),
    (   arg(1, Box, open),
        inner_score(Failure, Inner),
        Score is Done + 1 + Inner,
        is_further(Box, Ref, Done, Score)
    ->  failure_attempt(Failure, Site, Where, Own, Cause),
        ( arg(3, Run, cut(Other, Path, When)), When > Start -> Cuts = [cut(Other, Path)] ; Cuts = [] ),
        ( Doubt == none -> Notes0 = Own ; Notes0 = [Doubt|Own] ),
        ( memberchk(cut(_, _), Own) -> Notes = Notes0 ; append(Notes0, Cuts, Notes) ),
        add_attempt(Box, attempt(Where, Done, Score, Notes, Cause))
    ;   true
    ).

% A grammar is explained by how far it read, and a meta-predicate by the goal that it called.
failure_attempt(Failure, Site, Where, Notes, Cause) :-
    (   parsing_cause(Failure, Site, Parsed) -> where(Site, Where), Notes = [], Cause = Parsed
    ;   Failure = closure(attempt(Where, _, _, Notes, Cause)) -> true
    ;   arg(1, Site, Goal), cause(Failure, Goal, Cause), where(Site, Where), Notes = []
    ).

% Any other head that does not unify is found again when the report is made.
blame_head(Goal, Home, Head, Context) :-
    (   arg(3, Context, box(open, _, _)),
        term_attvars(Goal, [_|_]),
        copy_term_nat(Goal, Plain),
        \+ \+ unifies(Plain, Head)
    ->  blame(site(Goal, Home, [], Context), state(0, none, _), head)
    ;   true
    ).

inner_score(Failure, Score) :-
    (   Failure = call(_, _, box(_, Attempts, _)), best_first(Attempts, [Best|_]) -> arg(3, Best, Score)
    ;   Failure = closure(Attempt) -> arg(3, Attempt, Score)
    ;   Score = 0
    ).

% Or `none`.
best_attempt(box(_, Attempts, _), Attempt) :- ( best_first(Attempts, [Attempt|_]) -> true ; Attempt = none ).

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
    ->  maplist(lesser_attempt, Others, Brief),
        ( most_attempts(Most), length(Attempts, Most) -> Brief = [_|Kept] ; Kept = Brief ),
        append(Kept, [Best], Older)
    ;   Older = []
    ),
    nb_setarg(2, Box, [Attempt|Older]).

without_levels(attempt(Where, Done, Score, Notes, Cause0), attempt(Where, Done, Score, Notes, Cause)) :-
    ( Cause0 = levels(_) -> Cause = call ; Cause = Cause0 ).

lesser_attempt(Attempt0, Attempt) :- without_levels(Attempt0, Brief), without_doubts(Brief, Attempt).

without_doubts(attempt(Where, Done, Score, Notes0, Cause0), attempt(Where, Done, Score, Notes, Cause)) :-
    exclude(subsumes_term(doubt(_, _)), Notes0, Notes),
    (   Cause0 = levels(Levels0) -> maplist(level_without_doubts, Levels0, Levels), Cause = levels(Levels)
    ;   Cause = Cause0
    ).

level_without_doubts(gap(Count), gap(Count)).
level_without_doubts(level(Home, Snapshot, Attempts0, Cut), level(Home, Snapshot, Attempts, Cut)) :-
    maplist(without_doubts, Attempts0, Attempts).

cause(call(Home, Goal, Box), _, levels(Levels)) :- levels(Home, Goal, Box, Levels).
cause(step(Kind, Before), Goal, Cause) :-
    (   Kind = tabled(Home, Head) -> snapshot(Head, Snapshot), Cause = tabled(Home, Snapshot)
    ;   callee(Kind, Callee),
        ( has_refused(refused(Before)) -> Check = refused ; Check = silent ),
        ( Callee == constraint -> store(Goal, Constraints) ; constraints(Goal, Constraints) ),
        Cause = step(Callee, Check, Constraints)
    ).
cause(head, Goal, head(Constraints)) :- constraints(Goal, Constraints).
cause(holds(Instance, Ref), _, holds(Instance, Ref)).
cause(answers(Count, Goals), _, answers(Count, Goals)).

constraints(Goal, Constraints) :-
    (   term_attvars(Goal, []) -> Constraints = none
    ;   constraints_on(Goal, [], Copy, _, Pending), snapshot(Copy-Pending, Constraints)
    ).

% Rules may relate a constraint to others with which it shares no variable.
store(Goal, Constraints) :- solution(Goal, Copy, Pending), snapshot(Copy-Pending, Constraints).

levels(Home, Goal, box(_, Attempts, Cut), [level(Home, Snapshot, Brief, Cut)|Deeper]) :-
    snapshot(Goal, Snapshot),
    (   best_first(Attempts, Ranked)
    ->  Ranked = [Best|Others], without_levels(Best, First), maplist(lesser_attempt, Others, Later),
        Brief = [First|Later]
    ;   Ranked = [], Brief = []
    ),
    ( Ranked = [attempt(_, _, _, _, levels(Below))|_] -> shortened(Below, Deeper) ; Deeper = [] ).

shortened(Levels, Short) :-
    (   Levels = [A, B, _, gap(Count0)|Last] -> Count is Count0 + 1, Short = [A, B, gap(Count)|Last]
    ;   Levels = [A, B, _, _, Y, Z] -> Short = [A, B, gap(2), Y, Z]
    ;   Short = Levels
    ).

% The failures inside the outermost unfinished call that has had any.
furthest_so_far(site(_, M, _, context(_, _, Box, use(_, Goal, _, _, _, Caller, _))), Found0, Levels) :-
    ( Box = box(open, [_|_], _) -> Found = found(M, Goal, Box) ; Found = Found0 ),
    (   Caller \== none -> furthest_so_far(Caller, Found, Levels)
    ;   Found = found(Home, Outer, Full) -> levels(Home, Outer, Full, Levels)
    ;   Levels = []
    ).

where(site(Goal, M, Path, context(_, _, _, use(Ref, Head, Variables, _, _, _, _))), where(Ref, Path, Snapshot)) :-
    snapshot(state(Head, Variables, M, Goal), Snapshot).

% snapshot(+Term, -Snapshot): Snapshot is Copy-Omitted, without constraints. The far parts of a large
% term are replaced by the variables in Omitted, so the copy clashes only with what Term does.
snapshot(Term, Snapshot) :-
    (   '$tree_size_at_most'(Term, 1000) -> copy_term_nat(Term-[], Snapshot)
    ;   abridge_parts(Term, Short, Omitted, []), copy_term_nat(Short-Omitted, Snapshot)
    ).

% A copy that shows its omitted parts as dots.
abridged_copy(Term, Copy) :- snapshot(Term, Copy-Omitted), maplist(=('...'), Omitted).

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
