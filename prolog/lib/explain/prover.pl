% An interpreter that builds the proof of each answer, and has blame.pl note how far failures got.
%
%   run(Steps, Most, LastCut)                       LastCut is the last that excluded a clause
%   context(Run, Module, Cut, Box, Use)             Box takes the failures; see blame.pl
%   use(Ref, Head, Variables, Start, Depth, Caller) the clause whose goals are running
%   site(Goal, Path, Context)                       a goal; Path is as for goal_place/3
%
% A proof is by(Goal, Ref, Variables, Proofs) or given(Goal, Reason). For maplist/N, Ref is `library`.

% The context of a query. Its box holds the failures of the whole.
query_context(query(Body, M, _), Options,
              context(run(0, Most, none), M, none, Box, use(query, Body, [], 0, 0, none))) :-
    setting(steps(Most), Options),
    new_box(open, Box).

prove_query(Context, Proofs) :-
    Context = context(_, _, _, Box, use(_, Body, _, _, _, _)),
    '$level'(Level),
    with_cut(Context, clause_cut(Level, Level, []), Inner),
    prove(Body, [], Inner, 0, _, Proofs, []),
    close_box(Box).

with_cut(context(Run, M, _, Box, Use), Cut, context(Run, M, Cut, Box, Use)).
with_module(context(Run, _, Cut, Box, Use), M, context(Run, M, Cut, Box, Use)).
with_box(context(Run, M, Cut, _, Use), Box, context(Run, M, Cut, Box, Use)).

% prove(+Body, +Path, +Context, +Done0, -Done)//: Done counts the goals of the clause that hold.
prove(Body, Path, Context, Done0, Done) -->
    (   { Body == true } -> { Done = Done0 }
    ;   { arg(2, Context, M), goal_kind(Body, M, Kind) },
        prove_kind(Kind, site(Body, Path, Context), Done0, Done)
    ).

% A cut in Body goes no further than Body.
prove_apart(Body, Path, Context, Done0, Done) -->
    { '$level'(Level), with_cut(Context, local_cut(Level), Inner) },
    prove(Body, Path, Inner, Done0, Done).

% For a goal whose failure is not to blame for anything.
prove_quietly(Body, Path, Context, Done0, Done) -->
    { new_box(closed, Box), with_box(Context, Box, Inner) },
    prove_apart(Body, Path, Inner, Done0, Done).

prove_kind(program(Home, Head), Site, Done0, Done) -->
    [by(Goal, Ref, Variables, Proofs)],
    { Site = site(Goal, _, context(_, _, _, box(State, _, _), _)),
      count_step(Site),
      new_box(State, Box),
      % A soft cut would take time in the number of choice points, at every level of every answer.
      (   '$level'(Before),
          resolve(Home, Head, Site, Box, Ref, Variables, Proofs),
          '$level'(After),
          ( Before == After -> ! ; true )
      ;   arg(1, Box, open), blame(Site, Done0, call(Home, Head, Box)), fail
      ),
      close_box(Box),
      count_step(Site),
      Done is Done0 + 1 }.
prove_kind(step(library), site(Goal, Path, Context), Done0, Done) -->
    { mapped_calls(Goal, Calls) },
    !,
    [by(Goal, library, [], Proofs)],
    { prove_each(Calls, Path, Context, Done0, Done, Proofs, []) }.
prove_kind(step(Callee), Site, Done0, Done) -->
    [given(Goal, Callee)],
    { Site = site(Goal, _, context(_, M, _, _, _)),
      cycles_refused(Before),
      (   catch(M:Goal, Ball, raise(Ball, Site))
      *-> count_step(Site), Done is Done0 + 1
      ;   blame(Site, Done0, step(Callee, Before)), fail
      ) }.
prove_kind(cut, site(_, Path, Context), Done0, Done) -->
    [given(!, cut)],
    { arg(3, Context, Cut), commit(Cut, Path, Context), Done is Done0 + 1 }.
prove_kind(and(A, B), site(_, Path, Context), Done0, Done) -->
    prove(A, [1|Path], Context, Done0, Done1),
    prove(B, [2|Path], Context, Done1, Done).
prove_kind(or(A, B), site(_, Path, Context), Done0, Done) -->
    ( prove(A, [1|Path], Context, Done0, Done) ; prove(B, [2|Path], Context, Done0, Done) ).
prove_kind(if(Answers, If, Then, Else), site(_, Path, Context), Done0, Done) -->
    { Else == none -> Inner = Path ; Inner = [1|Path] },
    (   condition(Answers, If, Else, [1|Inner], Context, Done0, Done1)
    *-> prove(Then, [2|Inner], Context, Done1, Done)
    ;   { Else = else(Body), \+ only_fails(Else) },
        [given(\+ If, else)],
        prove(Body, [2|Path], Context, Done0, Done)
    ).
prove_kind(not(Body), Site, Done0, Done) -->
    [given(Goal, not)],
    { Site = site(Goal, Path, Context),
      findall(Witness, witness(Body, Path, Context, Witness), Found),
      ( Found = [Witness] -> blame(Site, Done0, Witness), fail ; Done is Done0 + 1 ) }.
prove_kind(forall(Each, Check), site(Goal, Path, Context), Done0, Done) -->
    [given(Goal, forall)],
    { Done is Done0 + 1,
      \+ ( prove_quietly(Each, Path, Context, Done0, _, _, []),
           is_counterexample(Check, Path, Context, Done0) ) }.
prove_kind(call(M, Body), site(_, Path, Context), Done0, Done) -->
    { with_module(Context, M, Inner) },
    prove_apart(Body, Path, Inner, Done0, Done).
prove_kind(in(M, Body), site(_, Path, Context), Done0, Done) -->
    { with_module(Context, M, Inner) },
    prove(Body, Path, Inner, Done0, Done).
prove_kind(catch(Body, Catcher, Recovery), site(Goal, Path, Context), Done0, Done, Proofs0, Proofs) :-
    catch(prove_apart(Body, Path, Context, Done0, Done, Proofs0, Proofs), '$raised'(Ball, Where), true),
    (   var(Where) -> true
    ;   unifies(Catcher, Ball)
    ->  called_body(Recovery, Handler),
        Proofs0 = [given(Goal, caught)|Proofs1],
        prove_apart(Handler, Path, Context, Done0, Done, Proofs1, Proofs)
    ;   throw('$raised'(Ball, Where))
    ).

% The calls that maplist/N makes for a whole list, since one of them is the cause if it fails.
mapped_calls(Goal, Calls) :-
    Goal =.. [maplist, Closure, First|Others],
    is_list(First),
    forall(member(List, Others),
           ( is_list(List) -> true ; var(List), \+ attvar(List), free_of_var(List, Closure-First) )),
    maplist(same_length(First), Others),
    maplist(start_call(Closure), First, Starts),
    foldl(maplist(add_argument), Others, Starts, Calls).

start_call(Closure, Element, call(Closure, Element)).

add_argument(Argument, Call0, Call) :-
    Call0 =.. Parts0,
    append(Parts0, [Argument], Parts),
    Call =.. Parts.

prove_each([], _, _, Done, Done) --> [].
prove_each([Goal|Goals], Path, Context, Done0, Done) -->
    prove(Goal, Path, Context, Done0, Done1),
    prove_each(Goals, Path, Context, Done1, Done).

% A condition is to blame only if no other branch could succeed.
condition(Answers, If, Else, Path, Context, Done0, Done) -->
    { '$level'(Before) },
    (   { only_fails(Else) } -> prove_apart(If, Path, Context, Done0, Done)
    ;   prove_quietly(If, Path, Context, Done0, Done)
    ),
    { '$level'(After) },
    ( { Answers == first } -> !, { Before == After -> true ; note_commit(Path, Context) } ; [] ).

only_fails(none).
only_fails(else(fail)).
only_fails(else(false)).

witness(Body, Path, Context, holds(Instance, Ref)) :-
    prove_quietly(Body, Path, Context, 0, _, Proofs, []),
    !,
    snapshot(Body, Instance),
    ( Proofs = [by(_, Ref, _, _)] -> true ; Ref = none ).

% Only the failures of the check that has no answer count.
is_counterexample(Check, Path, Context, Done) :-
    Context = context(_, _, _, Box, _),
    arg(1, Box, State),
    new_box(State, Own),
    with_box(Context, Own, Inner),
    called_body(Check, Body),
    \+ prove_apart(Body, Path, Inner, Done, _, _, []),
    take_attempts(Own, Box).

resolve(Home, Goal, Site, Box, Ref, Variables, Proofs) :-
    '$stored_clauses'(Home, Goal, matching, Clauses),
    Site = site(_, _, context(Run, _, _, _, use(_, _, _, _, Above, _))),
    arg(1, Run, Start),
    Depth is Above + 1,
    functor(Goal, Name, Arity),
    '$level'(Level),
    next_clause(Clauses, clause(Number, Origin, Head, Body), Others),
    term_variables(Head-Body, Variables),
    Ref = ref(Home, Name/Arity, Number, Origin),
    Use = use(Ref, Goal, Variables, Start, Depth, Site),
    Context = context(Run, Home, clause_cut(Level, Entered, Others), Box, Use),
    (   catch(Goal = Head, Ball, raise(Ball, Site)) *-> true
    ;   blame_head(Goal, Head, Context), fail
    ),
    '$level'(Entered),
    prove(Body, [], Context, 0, _, Proofs, []).

next_clause([First|Rest], Clause, Others) :-
    (   Rest == [] -> Clause = First, Others = []
    ;   ( Clause = First, Others = Rest ; next_clause(Rest, Clause, Others) )
    ).

commit(local_cut(Level), _, _) :- '$cut_to'(Level).
commit(clause_cut(Level, Entered, Others), Path,
       context(Run, _, _, Box, use(Ref, _, _, Start, _, _))) :-
    '$level'(Now),
    '$cut_to'(Level),
    ( Now == Entered -> Goals = exhausted ; Goals = pruned ),
    note_cut(Box, cut(Ref, Path, Goals)),
    ( Others == [] -> true ; setarg(3, Run, cut(Ref, Path, Start)) ).

raise(Ball, Site) :- where(Site, Where), throw('$raised'(Ball, Where)).

% Each call and each answer is a step. A recursion is stopped sooner than a search, since all of
% it stays in memory.
count_step(Site) :-
    Site = site(_, _, context(Run, _, _, _, use(_, _, _, _, Depth, _))),
    Run = run(Steps0, Most, _),
    Steps is Steps0 + 1,
    nb_setarg(1, Run, Steps),
    (   Steps > Most -> give_up(steps(Most), Site)
    ;   Depth >= 100000, Depth * 50 >= Most -> give_up(depth(Depth), Site)
    ;   true
    ).

give_up(Limit, Site) :-
    where(Site, Where),
    arg(3, Site, Context),
    ( Limit = depth(_), repeats_itself(Context, Goal) -> snapshot(Goal, Loop) ; Loop = none ),
    furthest_so_far(Context, none, Levels),
    throw('$gave_up'(Limit, Where, Loop, Levels)).

repeats_itself(Context, Goal) :-
    callers(Context, 100, [Goal|Callers]),
    member(Caller, Callers),
    Caller =@= Goal,
    !.

callers(context(_, _, _, _, use(_, Goal, _, _, _, Caller)), Most, Goals) :-
    (   Most > 0, Caller = site(_, _, Above)
    ->  Fewer is Most - 1, Goals = [Goal|Older], callers(Above, Fewer, Older)
    ;   Goals = []
    ).
