% The observer that builds the proof of each answer, and has blame.pl note how far failures got.
%
%   run(Steps, Checkpoint, LastCut, Raised, LastEffect, Settings)
%   settings(Purpose, Manner, Most, OnLoop)     see new_run/4
%   context(Run, Reach, Box, Use)               Box takes the failures; see blame.pl
%   use(Ref, Head, Variables, Start, Depth, Caller, Original)
%                                               the clause whose goals are running; see loops.pl
%   site(Goal, Module, Path, Context)           a goal; Path is as for goal_place/3
%   state(Done, Doubt, Proofs)                  Done goals of the clause hold, and Proofs is the open end
%                                               of their proofs; for Doubt, see closures.pl
%
% Reach says where in its clause the running body is: clause(Entered, Others) if a cut in it commits to
% the clause, `condition`, or inside(Path) of the goal at Path. Ref is `query` or a clause's.
%
% A proof is by(Goal, Ref, Variables, Proofs), where Ref is the callee if that is a meta-predicate;
% given(Goal, Reason); refuted(Goal, Attempt, Opened); or tabled(Goal, Call, Answer, Opened). Opened is
% the same as a proof of the first form, once it has been needed.

% new_run(+Purpose, +Manner, +Options, -Run): Purpose is `proofs` or `failure`, and Manner is `real` or
% `rehearsal`. A limit of steps that the user has chosen is also for a loop.
new_run(Purpose, Manner, Options, run(0, First, none, none, -1, settings(Purpose, Manner, Most, OnLoop))) :-
    ( memberchk('$steps'(Most), Options) -> true ; setting(steps(Most), Options) ),
    ( memberchk(steps(_), Options) -> OnLoop = go_on ; OnLoop = stop ),
    next_checkpoint(0, Most, First).

% The context of a query. Its box holds the failures of the whole.
query_context(Run, Body, context(Run, clause(_, []), Box, use(query, Body, [], 0, 0, none, none))) :-
    new_box(open, Box).

prove_query(M, Context, Proofs) :-
    Context = context(_, clause(Entered, _), Box, Use),
    arg(2, Use, Body),
    '$level'(Entered),
    '$interpreter':solve_body(Body, M, [], '$explain':prove(Context), state(0, none, Proofs), state(_, _, [])),
    close_box(Box).

prove(Context, Event, State0, State) :- prove_event(Event, Context, State0, State).

prove_event(goal(Kind, site(Goal, M, Own)), Context, State0, State) :-
    ( arg(2, Context, inside(Path)) -> true ; Path = Own ),
    prove_goal(Kind, site(Goal, M, Path, Context), State0, State).
prove_event(cut(site(_, _, Path)), Context, State0, State) :-
    note_pruning(Path, Context),
    proved(given(!, cut), State0, State).
prove_event(closure(Goal, M, _), Context, State0, State) :-
    '$interpreter':solve(Goal, M, '$explain':prove(Context), State0, State).
prove_event(caught(site(Goal, _, _), '$explain':prove(Context)), Context, State0, State) :-
    arg(1, Context, Run),
    nb_setarg(4, Run, none),
    remarked(given(Goal, caught), State0, State).
prove_event(disjunction(_), _, State, State).
prove_event(branch(_, _), _, State, State).

proved(Proof, state(Done0, Doubt, [Proof|Proofs]), state(Done, Doubt, Proofs)) :- Done is Done0 + 1.

remarked(Proof, state(Done, Doubt, [Proof|Proofs]), state(Done, Doubt, Proofs)).

prove_goal(program(Home, Head), Site, State0, State) :- !,
    Site = site(Goal, _, Path, context(_, _, box(Openness, _, _), _)),
    count_step(Site),
    new_box(Openness, Box),
    % A soft cut would take time in the number of choice points, at every level of every answer.
    (   '$level'(Before),
        prove_by_clause(Home, Head, Site, Box, Goal, Proof, Doubt),
        '$level'(After),
        ( Before == After -> ! ; true )
    ;   arg(1, Box, open), blame(Site, State0, call(Home, Head, Box)), fail
    ),
    close_box(Box),
    count_step(Site),
    proved(Proof, State0, State1),
    ( Doubt = doubt(_, Attempt) -> doubting(Path, Attempt, State1, State) ; State = State1 ).
prove_goal(if(Answers, If, Else, Verdict), site(Goal, M, Path, Context), State0, State) :- !,
    Context = context(Run, Reach, Box, Use),
    ( Reach = inside(_) -> Within = Reach ; Within = condition ),
    % A condition is to blame only if no other branch could succeed.
    ( only_fails(Else) -> Blamed = Box ; new_box(closed, Blamed) ),
    Inner = '$explain':prove(context(Run, Within, Blamed, Use)),
    '$interpreter':run(if(Answers, If, Else, Verdict), site(Goal, M, Path), Inner, State0, State1),
    (   Verdict == false -> \+ only_fails(Else), remarked(given(\+ If, else), State1, State)
    ;   ( Verdict == committed -> note_commit(Path, Context) ; true ), State = State1
    ).
prove_goal(not(Body), Site, State0, State) :- !,
    Site = site(Goal, M, Path, context(Run, _, _, Use)),
    ( wants_proofs(Run) -> new_box(open, Box) ; new_box(closed, Box) ),
    findall(Witness, witness(Body, M, context(Run, inside(Path), Box, Use), Witness), Found),
    (   Found = [Witness] -> blame(Site, State0, Witness), fail
    ;   best_attempt(Box, Attempt), proved(refuted(Goal, Attempt, _), State0, State)
    ).
prove_goal(meta(Callee, Declaration), Site, State0, State) :- !,
    prove_meta(Callee, Declaration, Site, State0, State).
prove_goal(Kind, Site, State0, State) :- Kind \= lambda(_), callee(Kind, Callee), !,
    Site = site(Goal, M, _, context(Run, _, _, _)),
    ( Kind = tabled(Home, Head), wants_proofs(Run) -> copy_term_nat(Home:Head, Call) ; true ),
    cycles_refused(Before),
    '$table_delay_count'(Delays),
    (   located(run_step(Kind, M, Goal, Run), Site)
    *-> count_step(Site),
        (   nonvar(Call) -> copy_term_nat(Head, Answer), Proof = tabled(Goal, Call, Answer, _)
        ;   is_undefined_since(Delays) -> Proof = given(Goal, undefined)
        ;   Proof = given(Goal, Callee)
        ),
        proved(Proof, State0, State)
    ;   blame(Site, State0, step(Kind, Before)), fail
    ).
prove_goal(Kind, Site, State0, State) :-
    Site = site(Goal, M, Path, context(Run, _, Box, Use)),
    Inner = '$explain':prove(context(Run, inside(Path), Box, Use)),
    (   Kind = lambda(_) -> located('$interpreter':run(Kind, site(Goal, M, Path), Inner, State0, State), Site)
    ;   '$interpreter':run(Kind, site(Goal, M, Path), Inner, State0, State)
    ).

wants_proofs(Run) :- arg(6, Run, settings(proofs, _, _, _)).

run_step(Kind, M, Goal, Run) :-
    (   arg(6, Run, settings(_, rehearsal, _, _)) -> rehearse_step(Kind, M, Goal)
    ;   ( has_effect(Kind, M, Goal) -> note_effect(Run) ; true ),
        call(M:Goal)
    ).

note_effect(Run) :- arg(1, Run, Steps), nb_setarg(5, Run, Steps).

only_fails(none).
only_fails(else(fail)).
only_fails(else(false)).

% The first answer of a negated goal, with the clause and the goals that prove it.
witness(Body, M, Context, holds(Instance, Ref)) :-
    '$interpreter':solve_body(Body, M, [], '$explain':prove(Context), state(0, none, Proofs), state(_, _, [])),
    !,
    (   Proofs = [by(_, Ref, _, Below)], Ref = ref(_, _, _, _) -> maplist(arg(1), Below, Reasons)
    ;   Ref = none, Reasons = []
    ),
    snapshot(reasons(Body, Reasons), Instance).

prove_by_clause(Home, Head, Site, Box, Goal, by(Goal, Ref, Variables, Proofs), Doubt) :-
    Site = site(_, _, _, context(Run, _, _, use(_, _, _, _, Above, _, _))),
    arg(1, Run, Start),
    Depth is Above + 1,
    original(Head, Run, Depth, Original),
    Use = use(Ref, Head, Variables, Start, Depth, Site, Original),
    '$interpreter':resolve(Head, Home, '$explain':enter_clause(Home, context(Run, _, Box, Use)), _,
                           state(0, none, Proofs), state(_, Doubt, [])).

enter_clause(Home, Context, head(Goal, clause(Number, Origin, Head, Body), Others, Inner), State, State) :-
    Context = context(_, clause(Entered, Others), _, use(Ref, _, Variables, _, _, Site, _)),
    term_variables(Head-Body, Variables),
    functor(Goal, Name, Arity),
    Ref = ref(Home, Name/Arity, Number, Origin),
    ( located(Goal = Head, Site) *-> true ; blame_head(Goal, Home, Head, Context), fail ),
    '$level'(Entered),
    Inner = '$explain':prove(Context).

% Before a cut. The level at which the clause was entered tells whether its goals have other answers.
note_pruning(Path, context(Run, Reach, Box, use(Ref, _, _, Start, _, _, _))) :-
    '$level'(Now),
    (   Reach = clause(Entered, Others)
    ->  ( Now == Entered -> Goals = exhausted ; Goals = pruned ),
        note_cut(Box, cut(Ref, Path, Goals)),
        ( Others == [] -> true ; setarg(3, Run, cut(Ref, Path, Start)) )
    ;   true
    ).

% located(:Goal, +Site): the run remembers the innermost site that a ball has passed.
located(Goal, Site) :- catch(Goal, Ball, raise(Ball, Site)).

raise(Ball, Site) :-
    Site = site(_, _, _, context(Run, _, _, _)),
    (   ( Ball = '$stop'(_) ; raised_at(Run, Ball, _) ) -> true
    ;   where(Site, Where), copy_term_nat(Ball, Plain), nb_setarg(4, Run, Plain-Where)
    ),
    throw(Ball).

raised_at(Run, Ball, Where) :- arg(4, Run, Known-Where), copy_term_nat(Ball, Plain), Known =@= Plain.
