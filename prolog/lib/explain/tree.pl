% The search tree: an interpreter that draws each step as it takes it.
%
%   search(Canvas, Options, Asked, Answers, Gaps)   the last two count successes and branches cut short
%   frame(Search, Module, Cut, Callers)             the clause whose goals are running
%   cut(Level, Node)                                a cut returns to Level, and prunes from Node down
%   at(Edge, Scope, Depth, Choices)                 the end of the branch, where the next node will hang
%   edge(Parent, Kind, Step, Unifier)               Kind is that of the next node
%   here(Node, Own, Scope, Depth, Choices)          a node, with the names in its first goal
%   choice(Node, Alternatives)                      what is yet to be tried at a node above
%
% A scope is Names-Renamings. Later, the goals that follow those being solved, is only for show.

show_tree(query(Body, M, Names), Options) :-
    Search = search(Canvas, Options, Names, 0, 0),
    with_canvas(Canvas,
                ( catch(search(Body, M, Search, Ending), Ball, stopped_search(Ball, Search, Ending)),
                  tree_caption(Search, Ending, Caption),
                  draw(Canvas, Caption, Options) )).

search(Body, M, Search, complete) :-
    arg(3, Search, Names),
    Start = at(edge(0, goals, '', ''), Names-0, 0, []),
    forall(solve_apart(Body, [], frame(Search, M, none, []), Start, End), success(Search, End)).

stopped_search(Ball, Search, Ending) :-
    (   Ball = '$raised'(Raised, Choices)
    ->  pass_on_limit(Raised), abandon(Search, Choices, 0, exception, _), Ending = exception
    ;   Ball == '$out_of_nodes' -> Ending = nodes
    ;   throw(Ball)
    ).

tree_caption(search(_, Options, _, Answers, Gaps), Ending, Caption) :-
    ( Answers =:= 0 -> Count = 'No answer' ; counted(Answers, answer, Count) ),
    ( Ending == complete, Gaps =:= 0 -> Extent = '' ; Extent = ' in the part shown' ),
    words('~w~w.', [Count, Extent], Total),
    findall(Remark, tree_remark(Ending, Gaps, Options, Remark), Remarks),
    Caption = [Total|Remarks].

tree_remark(exception, _, _, 'An exception ended the search.').
tree_remark(nodes, _, Options, Remark) :-
    setting(nodes(Most), Options),
    words('The drawing stopped at ~D nodes; the option nodes(N) allows more.', [Most], Remark).
tree_remark(_, Gaps, _, Remark) :-
    Gaps > 0,
    (   Remark = 'If a branch is infinite, Prolog never reaches those after it.'
    ;   Remark = 'The option depth(N) follows the branches further.'
    ).

% A cut in Body goes no further than Body.
solve_apart(Body, Later, frame(Search, M, _, Callers), At0, At) :-
    '$level'(Level),
    At0 = at(edge(Parent, _, _, _), _, _, _),
    Below is Parent + 1,
    solve_body(Body, Later, frame(Search, M, cut(Level, Below), Callers), At0, At).

solve_body(Body, Later, Frame, At0, At) :- conjuncts(Body, Goals), solve(Goals, Later, Frame, At0, At).

solve([], _, _, At, At).
solve([Goal|Goals], Later0, Frame, At0, At) :-
    append(Goals, Later0, Later),
    Frame = frame(Search, M, _, Callers),
    goal_kind(Goal, M, Kind),
    repetition(Kind, Callers, Call, Repeats),
    visit([Goal|Later], Repeats, Search, At0, Here),
    expand(Kind, Goal-Call, Later, Frame, Here, At1),
    solve(Goals, Later0, Frame, At1, At).

% Repeats has the depths of the unfinished calls that were the same as this one, nearest first.
repetition(Kind, Callers, Call, Repeats) :-
    (   Kind = program(Home, Head)
    ->  constrained_copy(Home:Head, Copy, Pending),
        Call = Copy-Pending,
        findall(Depth, ( member(Depth-Earlier, Callers), Earlier =@= Call ), Repeats)
    ;   Repeats = []
    ).

% Draws a node. Fails if the branch is to go no further.
visit(Goals, Repeats, Search, At, here(Node, Own, Names-Renamings, Depth, Choices)) :-
    At = at(edge(_, Kind, _, _), Names0-Renamings, Depth, Choices),
    '$name_variables'(Goals, Names0, Names, _),
    Goals = [First|_],
    '$name_variables'(First, Names, _, Own),
    goals_words(Names, Goals, Text),
    (   Repeats = [Nearest|_]
    ->  Distance is Depth - Nearest,
        counted(Distance, step, Steps),
        words('↻ loop: the same goal as ~w up', [Steps], Note)
    ;   Note = ''
    ),
    attach(Search, At, Kind, Text, Note, Node),
    arg(2, Search, Options),
    ( branch_limit(Options, Depth, Repeats, Reason) -> cut_short(Search, Node, Reason), fail ; true ).

branch_limit(Options, Depth, _, Reason) :-
    setting(depth(Most), Options),
    Depth >= Most,
    words('cut short at depth ~d', [Most], Reason).
branch_limit(Options, _, [_, _, _|_], 'cut short: the loop goes on') :-
    \+ memberchk(depth(_), Options),
    \+ memberchk(nodes(_), Options).

cut_short(Search, Node, Reason) :- tally(5, Search), leaf(Search, Node, cut_short, '', Reason).

tally(Position, Search) :-
    arg(Position, Search, Count0),
    Count is Count0 + 1,
    nb_setarg(Position, Search, Count).

% Hangs a node on the branch, or ends the search if there are enough.
attach(Search, at(edge(Parent, _, Step, Unifier), _, _, Choices), Kind, Text, Note, Node) :-
    Search = search(Canvas, Options, _, _, _),
    node_count(Canvas, Count),
    setting(nodes(Most), Options),
    (   Count < Most -> add_node(Canvas, node(Parent, Kind, Step, Unifier, Text, Note), Node)
    ;   leaf(Search, Parent, cut_short, Step, 'cut short: too many nodes'),
        abandon(Search, Choices, 0, nodes, _),
        throw('$out_of_nodes')
    ).

% A leaf that only tells how a branch ends, and so is drawn even past the limit.
leaf(Search, Parent, Kind, Step, Text) :-
    arg(1, Search, Canvas),
    add_node(Canvas, node(Parent, Kind, Step, '', Text, ''), _).

failure(Search, here(Node, _, _, _, _), Reason) :-
    labelled(failure, Reason, Text),
    leaf(Search, Node, failure, '', Text),
    fail.

success(Search, At) :-
    Search = search(_, _, Asked0, _, Gaps),
    At = at(_, Names0-_, _, _),
    constrained_copy(Asked0-Names0, Asked-Names, Pending),
    answer_words(Asked, Names, Pending, Answer),
    labelled(success, Answer, Text),
    ( Gaps > 0 -> Note = 'if Prolog gets this far' ; Note = '' ),
    attach(Search, At, success, Text, Note, _),
    tally(4, Search).

% onward(+Here, +Step, +Alternatives, -At): an edge with the bindings made since Here.
onward(here(Node, Own, Names0-Renamings, Depth0, Choices0), Step, Alternatives, At) :-
    '$name_variables'(Own, Names0, Names, _),
    unifier_words(Names, Own, Unifier),
    Depth is Depth0 + 1,
    ( Alternatives == [] -> Choices = Choices0 ; Choices = [choice(Node, Alternatives)|Choices0] ),
    At = at(edge(Node, goals, Step, Unifier), Names-Renamings, Depth, Choices).

% expand(+Kind, +Goal-Call, +Later, +Frame, +Here, -At): the branches of a node, up to Later.
expand(program(Home, Head), _-Call, Later, frame(Search, _, _, Callers), Here, At) :-
    Here = here(Node, _, _, Depth, _),
    trials(Search, Home, Head, Trials),
    (   Trials == []
    ->  failure(Search, Here, 'no clause matches')
    ;   '$level'(Level),
        append(_, [Trial|Others], Trials),
        try(Trial, Others, Head, Search, Here, Body, Entered),
        solve_body(Body, Later, frame(Search, Home, cut(Level, Node), [Depth-Call|Callers]), Entered,
                   At)
    ).
expand(step(Callee), Goal-_, _, frame(Search, M, _, _), Here, At) :-
    callee_words(Callee, Kind),
    ( acyclic_term(Goal) -> Shape = acyclic ; Shape = cyclic ),
    cycles_refused(Before),
    Refused = refused(Before),
    (   guarded(run_step(M:Goal, Alternatives), Search, Here, '', [])
    *-> (   has_refused(Refused) -> words('~w; the occurs check refuses a binding', [Kind], Step)
        ;   binding_step(Kind, Shape, Goal, Step)
        ),
        onward(Here, Step, Alternatives, At),
        ( true ; cycles_refused(Now), nb_setarg(1, Refused, Now), fail )
    ;   step_failure(Goal, Refused, Search, Here, Reason),
        failure(Search, Here, Reason)
    ).
expand(cut, _, _, frame(Search, _, cut(Level, Top), _), here(Node, Own, Scope, Depth, Choices0), At) :-
    '$cut_to'(Level),
    abandon(Search, Choices0, Top, cut, Choices),
    onward(here(Node, Own, Scope, Depth, Choices), cut, [], At).
expand(or(A, B), _, Later, Frame, Here, At) :-
    branches(or(A, B), 1, Branches),
    append(_, [branch(Step, Body)|Others], Branches),
    onward(Here, Step, Others, Entered),
    solve_body(Body, Later, Frame, Entered, At).
expand(if(Answers, If, Then, Else), _, Later, Frame, Here, At) :-
    Frame = frame(Search, _, _, _),
    arg(5, Search, Gaps),
    (   sub_search(Answers, If, Frame, Here, Solved)
    *-> onward(Solved, then, [], Entered), Body = Then
    ;   is_decided(Search, Gaps, Here),
        ( Else = else(Body) -> onward(Here, else, [], Entered) ; failure(Search, Here, '') )
    ),
    solve_body(Body, Later, Frame, Entered, At).
expand(not(Body), _, _, Frame, Here, At) :-
    Frame = frame(Search, _, _, _),
    arg(5, Search, Gaps),
    (   \+ sub_search(first, Body, Frame, Here, _)
    ->  is_decided(Search, Gaps, Here), onward(Here, 'the sub-search fails', [], At)
    ;   failure(Search, Here, 'the sub-search succeeds')
    ).
expand(forall(Each, Check), Goal, Later, Frame, Here, At) :-
    expand(not((Each, \+ Check)), Goal, Later, Frame, Here, At).
expand(call(M, Body), Goal-_, Later, frame(Search, _, Cut, Callers), Here, At) :-
    functor(Goal, Step, _),
    onward(Here, Step, [], Entered),
    solve_apart(Body, Later, frame(Search, M, Cut, Callers), Entered, At).
expand(in(M, Body), _, Later, frame(Search, _, Cut, Callers), Here, At) :-
    words('in module ~q', [M], Step),
    onward(Here, Step, [], Entered),
    solve_body(Body, Later, frame(Search, M, Cut, Callers), Entered, At).
expand(and(A, B), _, Later, Frame, Here, At) :-
    onward(Here, '', [], Entered),
    solve_body((A, B), Later, Frame, Entered, At).
expand(catch(Body, Catcher, Recovery), _, Later, Frame, Here, At) :-
    onward(Here, catch, [], Entered),
    catch(solve_apart(Body, Later, Frame, Entered, At), '$raised'(Ball, Choices), true),
    (   var(Choices) -> true
    ;   unifies(Catcher, Ball)
    ->  Frame = frame(Search, _, _, _),
        arg(1, Here, Node),
        abandon(Search, Choices, Node, exception, _),
        onward(Here, 'the exception is caught', [], Caught),
        called_body(Recovery, Handler),
        solve_apart(Handler, Later, Frame, Caught, At)
    ;   throw('$raised'(Ball, Choices))
    ).

% The clauses to draw: fits(Clause) if the head unifies, and otherwise misfit(Clause).
trials(search(_, Options, _, _, _), Home, Head, Trials) :-
    setting(clashes(Clashes), Options),
    ( Clashes == true -> Which = all ; Which = matching ),
    '$stored_clauses'(Home, Head, Which, Clauses),
    copy_term_nat(Head, Plain),
    convlist(trial(Clashes, Plain), Clauses, Trials).

trial(Clashes, Goal, Clause, Trial) :-
    arg(3, Clause, Head),
    (   \+ \+ unifies(Goal, Head) -> Trial = fits(Clause)
    ;   \+ current_prolog_flag(occurs_check, false), \+ \+ obstacle(Goal, Head, cycle(_, _, _))
    ->  ( current_prolog_flag(occurs_check, error) -> Trial = fits(Clause) ; Trial = misfit(Clause) )
    ;   Clashes == true, Trial = misfit(Clause)
    ).

try(Trial, Others, Goal, Search, here(Node, Own0, Scope0, Depth, Choices), Body, At) :-
    arg(1, Trial, Clause),
    Clause = clause(Number, Origin, Head, Body),
    clause_words(Number, Origin, Label),
    clause_spellings(Clause, Variables, Spellings),
    renaming(Spellings, Variables, Scope0, Scope),
    Scope = Names-_,
    '$name_variables'(Head, Names, _, InHead),
    include(is_among(Names), InHead, Written),
    append(Own0, Written, Own),
    Here = here(Node, Own, Scope, Depth, Choices),
    ( acyclic_term(Goal) -> Shape = acyclic ; Shape = cyclic ),
    (   Trial = fits(_), guarded(Goal = Head, Search, Here, Label, Others)
    *-> binding_step(Label, Shape, Goal, Step), onward(Here, Step, Others, At)
    ;   unification_failure(Goal, Head, Names, _, Reason),
        onward(Here, Label, Others, Refused),
        attach(Search, Refused, failure, Reason, '', _),
        fail
    ).

is_among(Names, Name = _) :- memberchk(Name = _, Names).

binding_step(Label, Shape, Goal, Step) :-
    (   Shape == acyclic, \+ acyclic_term(Goal) -> words('~w, making a cyclic term', [Label], Step)
    ;   Step = Label
    ).

% Cause is `clash`, `cycle` or `constraint`.
unification_failure(S0, T0, Names0, Cause, Reason) :-
    constraints_on(S0-T0, Names0, S-T, Names, Pending),
    (   obstacle(S, T, Obstacle) -> functor(Obstacle, Cause, _), obstacle_words(Names, Obstacle, Reason)
    ;   Cause = constraint, refusal_words(Names, Pending, Reason)
    ).

% Copies a term with its names, and gives the constraints that mention its variables.
constraints_on(Term, Names0, Copy, Names, Pending) :-
    constrained_copy(Term-Names0, Copy-Names, All),
    term_variables(Copy, Variables),
    include(mentions_any(Variables), All, Pending).

mentions_any(Variables, Goal) :- member(Variable, Variables), \+ free_of_var(Variable, Goal), !.

run_step(Goal, Alternatives) :-
    '$level'(Before),
    call(Goal),
    '$level'(After),
    ( Before == After -> Alternatives = [] ; Alternatives = [branch('any further answers', _)] ).

has_refused(refused(Before)) :- cycles_refused(Now), Now > Before.

step_failure(Goal, Refused, search(_, Options, _, _, _), here(_, _, Names-_, _, _), Reason) :-
    (   Goal = (S = T)
    ->  unification_failure(S, T, Names, Cause, Words),
        setting(clashes(Clashes), Options),
        ( Cause == clash, Clashes == false -> Reason = '' ; Reason = Words )
    ;   has_refused(Refused) -> Reason = 'the occurs check refuses a binding'
    ;   constraints_on(Goal, Names, _, Inner, [First|Pending])
    ->  constraints_words(Inner, [First|Pending], Reason)
    ;   Reason = ''
    ).

% Runs Goal in the engine. An exception is drawn, and travels with the choices that it may discard.
guarded(Goal, Search, Here, Step, Others) :-
    catch(Goal, Ball, draw_exception(Ball, Search, Here, Step, Others)).

draw_exception(Ball, Search, here(Node, _, _, _, Choices), Step, Others) :-
    ball_words(Ball, Words),
    labelled(exception, Words, Text),
    leaf(Search, Node, exception, Step, Text),
    throw('$raised'(Ball, [choice(Node, Others)|Choices])).

branches(or(A, B), Number, [Branch|Branches]) :-
    branch(Number, A, Branch),
    Next is Number + 1,
    (   construct(B, or(C, D)) -> branches(or(C, D), Next, Branches)
    ;   branch(Next, B, Last), Branches = [Last]
    ).

branch(Number, Body, branch(Step, Body)) :- words('alternative ~d', [Number], Step).

% sub_search(+Answers, +Body, +Frame, +Here, -Solved): Answers is `first` or `each`.
sub_search(Answers, Body, Frame, here(Node, Own, Scope0, Depth, Choices0),
           here(Node, Own, Scope, Depth, Choices)) :-
    Frame = frame(Search, _, _, _),
    Below is Depth + 1,
    solve_apart(Body, [], Frame, at(edge(Node, sub_search, 'sub-search', ''), Scope0, Below, Choices0),
                End),
    attach(Search, End, holds, proved, '', _),
    End = at(_, Scope, _, Open),
    ( Answers == first -> !, abandon(Search, Open, Node, commit, Choices) ; Choices = Open ).

% A sub-search that was cut short has not failed.
is_decided(Search, Gaps, here(Node, _, _, _, _)) :-
    (   arg(5, Search, Gaps) -> true
    ;   cut_short(Search, Node, 'cut short: the sub-search is undecided'), fail
    ).

% abandon(+Search, +Choices, +Top, +Cause, -Kept): draws the alternatives from the node Top down.
abandon(Search, Choices, Top, Cause, Kept) :-
    (   Choices = [choice(Node, Alternatives)|Older], Node >= Top
    ->  abandonment(Cause, Kind, Text),
        forall(untried_words(Alternatives, Step), leaf(Search, Node, Kind, Step, Text)),
        abandon(Search, Older, Top, Cause, Kept)
    ;   Kept = Choices
    ).

abandonment(cut, pruned, 'pruned by the cut').
abandonment(commit, pruned, 'pruned: one proof is enough').
abandonment(exception, pruned, 'abandoned for the exception').
abandonment(nodes, cut_short, 'not explored').

untried_words(Alternatives, Step) :-
    findall(Number-Origin, member(fits(clause(Number, Origin, _, _)), Alternatives), Clauses),
    (   Clauses = [_, _, _, _|_] -> pairs_keys(Clauses, Numbers), numbers_words(Numbers, Step)
    ;   member(Number-Origin, Clauses), clause_words(Number, Origin, Step)
    ;   member(branch(Step, _), Alternatives)
    ).
