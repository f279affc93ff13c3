% Stops a search that goes on for too long, and tells which recursion is at fault.
%
% A call's *original* is a copy of its goal as it was called, or `none`. A loop is one of these:
%
%   repeats(Wheres, Goals)      the calls at Wheres lead from a goal, through Goals, to a variant of it
%   grows(Where, Position, Way, Values)
%                               an argument `rises`, `falls` or `grows` each time the call is made

% Each call and each answer is a step. A recursion is stopped sooner than a search, since all of
% it stays in memory.
count_step(Site) :-
    Site = site(_, _, _, context(Run, _, _, Use)),
    Run = run(Steps0, Checkpoint, _, _, _, _),
    Steps is Steps0 + 1,
    nb_setarg(1, Run, Steps),
    arg(5, Use, Depth),
    ( integer(Checkpoint), Steps < Checkpoint, Depth < 100000 -> true ; check_progress(Run, Steps, Depth, Site) ).

next_checkpoint(Steps, Most, Next) :- Next is min(Most + 1, max(60000, Steps + 10000)).

check_progress(Run, Steps, Depth, Site) :-
    Run = run(_, Checkpoint, _, _, _, settings(_, _, Most, OnLoop)),
    (   Steps > Most -> give_up(steps(Most), Site)
    ;   Depth >= 100000, Depth * 50 >= Most -> give_up(depth(Depth), Site)
    ;   integer(Checkpoint), Steps < Checkpoint -> true
    ;   OnLoop == stop, repeating(Site, _) -> give_up(steps(Steps), Site)
    ;   next_checkpoint(Steps, Most, Next), nb_setarg(2, Run, Next)
    ).

give_up(Limit, Site) :-
    where(Site, Where),
    (   ( repeating(Site, Loop) ; growing(Site, Loop) ) -> Levels = []
    ;   Loop = none, furthest_so_far(Site, none, Levels)
    ),
    Site = site(_, _, _, context(Run, _, _, _)),
    nb_setarg(2, Run, stopped),
    throw('$stop'(gave_up(Limit, Where, Loop, Levels))).

% Copying every goal would cost too much, and a part of the levels shows a loop. Large goals are copied
% only just before a checkpoint.
original(Goal, Run, Depth, Original) :-
    Run = run(Steps, Checkpoint, _, _, _, _),
    (   ( integer(Checkpoint), Checkpoint - Steps < 24 -> Largest = 10000 ; Depth /\ 1023 < 256, Largest = 300 ),
        '$tree_size_at_most'(Goal, Largest),
        term_attvars(Goal, [])
    ->  copy_term(Goal, Original)
    ;   Original = none
    ).

% The clauses that are running, innermost first, as their uses.
running_uses(site(_, _, _, context(_, _, _, Use)), Most, Uses) :-
    (   Most > 0, arg(6, Use, Caller), Caller \== none
    ->  Fewer is Most - 1, Uses = [Use|Older], running_uses(Caller, Fewer, Older)
    ;   Uses = []
    ).

% A goal has been called three times, each inside the other, and no effect has come between.
repeating(Site, repeats(Wheres, Goals)) :-
    Site = site(_, _, _, context(Run, _, _, _)),
    arg(5, Run, LastEffect),
    running_uses(Site, 1300, Uses),
    convlist(comparable(LastEffect), Uses, Comparable),
    length(Nearest, 3),
    ( append(Nearest, _, Comparable) -> true ; Nearest = Comparable ),
    member(Goal-Newest, Nearest),
    findall(Depth, limit(3, ( member(Other-Depth, Comparable), Depth =< Newest, Other =@= Goal )), [_, Middle, _]),
    !,
    include(is_between(Middle, Newest), Uses, Round),
    reverse(Round, Outward),
    maplist(call_where, Outward, Wheres),
    maplist(called_goal, Outward, Goals).

comparable(LastEffect, use(ref(Home, _, _, _), _, _, Start, Depth, _, Original), (Home:Original)-Depth) :-
    Start > LastEffect,
    Original \== none.

is_between(Above, Deepest, Use) :- arg(5, Use, Depth), Depth > Above, Depth =< Deepest.

call_where(Use, Where) :- arg(6, Use, Caller), where(Caller, Where).

called_goal(use(_, Head, _, _, _, _, Original), Goal) :-
    ( Original == none -> abridged_copy(Head, Goal) ; Goal = Original ).

% One place in the program has made most of the recursion, and an argument moves one way all along it.
growing(Site, grows(Where, Position, Way, Values)) :-
    Site = site(_, _, _, context(Run, _, _, _)),
    running_uses(Site, 1000000000, Uses),
    length(Nearest, 8),
    append(Nearest, _, Uses),
    member(Use, Nearest),
    call_point(Use, Point),
    include(is_called_at(Point), Uses, Alike),
    length(Alike, Count),
    arg(1, Run, Steps),
    Count >= 20,
    Count * 1000 >= Steps,
    maplist(arg(2), Alike, Heads),
    length(Latest, 20),
    append(Latest, _, Heads),
    reverse(Heads, [A, B, C|_]),
    functor(A, _, Arity),
    between(1, Arity, Position),
    maplist(arg(Position), Latest, Arguments),
    member(Way, [rises, falls, grows]),
    all_move(Arguments, Way),
    !,
    call_where(Use, Where),
    maplist(arg(Position), [A, B, C], First),
    abridged_copy(First, Values).

call_point(Use, Ref-Path) :- arg(6, Use, site(_, _, Path, context(_, _, _, Caller))), arg(1, Caller, Ref).

is_called_at(Point, Use) :- call_point(Use, Own), Own == Point.

all_move([_], _).
all_move([New, Old|Older], Way) :- moves(Way, Old, New), all_move([Old|Older], Way).

moves(rises, Old, New) :- number(Old), number(New), New > Old.
moves(falls, Old, New) :- number(Old), number(New), New < Old.
moves(grows, Old, New) :-
    (   wraps(New, Old, 4) -> true
    ;   is_list(Old), is_list(New), length(Old, Shorter), length(New, Longer), Longer > Shorter
    ).

wraps(Outer, Inner, Depth) :-
    compound(Outer),
    Depth > 0,
    Outer =.. [_|Arguments],
    member(Argument, Arguments),
    ( same_term(Argument, Inner) -> true ; Less is Depth - 1, wraps(Argument, Inner, Less) ).

% loop_words(+Loop, -Origin, -Sentences): what the loop is, and what would end it.
loop_words(repeats(Wheres, Goals), Origin, [Diagnosis, Advice]) :-
    Wheres = [where(Ref, Path, _)|_],
    Ref = ref(_, Indicator, _, Origin),
    last(Goals, Repeated),
    '$name_variables'(Goals, [], Names, _),
    goal_words(Names, Repeated, Goal),
    maplist(call_point_words, Wheres, Points),
    list_to_set(Points, Distinct),
    abridged(=, Distinct, 4, Through),
    predicate_words(Ref, Predicate),
    (   forall(member(where(Other, Way, _), Wheres), is_first_goal(Other, Way))
    ->  words('~w calls itself before anything else (left recursion)', [Predicate], Fault)
    ;   words('~w calls itself with the same goal', [Predicate], Fault)
    ),
    (   Goals = [_] -> words('~w: ~w calls ~w again, in ~w.', [Fault, Goal, Goal, Through], Diagnosis)
    ;   append(Between, [_], Goals),
        goals_words(Names, Between, Others),
        words('~w: ~w leads to ~w, and so to ~w again, through ~w.', [Fault, Goal, Others, Goal, Through],
              Diagnosis)
    ),
    ( is_grammar_rule(Ref) -> Tabled = Predicate ; words('~q', [Indicator], Tabled) ),
    words('The line `:- table ~w.` before its clauses ends such a loop, if the goal has finitely many answers.',
          [Tabled], Table),
    (   Wheres = [_], \+ is_grammar_rule(Ref), is_first_goal(Ref, Path), second_goal_words(Ref, Second)
    ->  words('~w Or reorder the clause so that ~w comes first, which is enough if the data has no cycle.',
              [Table, Second], Advice)
    ;   Advice = Table
    ).
loop_words(grows(Where, Position, Way, Values), Origin, [Diagnosis, Advice]) :-
    Where = where(ref(_, _, _, Origin), _, state(_, _, _, Goal)-_),
    functor(Goal, Name, Arity),
    call_point_words(Where, Point),
    '$name_variables'(Values, [], Names, _),
    abridged(term_words(Names), Values, 3, First),
    words('~q calls itself again and again, in ~w, and argument ~d ~w each time: ~w, and so on.',
          [Name/Arity, Point, Position, Way, First], Diagnosis),
    (   Values = [_, Second|_], Way == grows, is_arithmetic(Second)
    ->  Advice = 'Passing an expression does not evaluate it: compute the value with is/2 before the call.'
    ;   Advice = 'Unless it is meant to go so deep, the clause needs a test before the call that fails in the end.'
    ).

is_arithmetic(Term) :-
    compound(Term),
    Term =.. [Name, _, Right],
    memberchk(Name, [+, -, *, /, //]),
    number(Right),
    ground(Term),
    value(Term, _).

call_point_words(where(Ref, Path, _), Text) :- clause_of_words(Ref, Path, Text).

is_first_goal(Ref, Path) :-
    remembered_clause(Ref, clause(_, _, _, Body)),
    goal_index(Body, Path, 0).

% The goal after the recursive call, if it can bind that call's variables without needing its results.
second_goal_words(Ref, Text) :-
    remembered_clause(Ref, Clause),
    Clause = clause(_, _, Head, Body),
    conjuncts(Body, [_, Second|_]),
    arg(1, Ref, Home),
    goal_kind(Second, Home, program(_, _)),
    \+ ( functor(Head, Name, Arity), functor(Second, Name, Arity) ),
    clause_names(Clause, Names0),
    '$name_variables'(Second, Names0, Names, _),
    goal_words(Names, Second, Text).
