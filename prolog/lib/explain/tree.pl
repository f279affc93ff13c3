% The search tree: an observer that draws each step as the interpreter takes it.
%
%   search(Canvas, Options, Asked, Answers, Gaps, Raised)
%                                                   counts the successes and the branches cut short;
%                                                   Raised has the choices that the ball in flight may discard
%   frame(Search, Body, Later, Top, Callers)        the running body; a cut in it prunes from the node Top down
%   at(Edge, Scope, Depth, Choices)                 the state: the end of the branch, where the next node will hang
%   edge(Parent, Kind, Step, Unifier)               Kind is that of the next node
%   here(Node, Own, Scope, Depth, Choices)          a node, with the names in its first goal
%   choice(Node, Alternatives)                      what is yet to be tried at a node above
%
% A scope is Names-Renamings. Later, the goals that follow the body, is only for show.

explain_tree(query(Body, M, Names), Options, explanation(Nodes, Caption, outline)) :-
    Search = search(Canvas, Options, Names, 0, 0, none),
    with_canvas(Canvas,
                ( catch(search(Body, M, Search, Ending), Ball, stopped_search(Ball, Search, Ending)),
                  tree_caption(Search, Ending, Caption) ),
                Nodes).

search(Body, M, Search, complete) :-
    arg(3, Search, Names),
    '$table_delay_count'(Delays),
    Start = at(edge(0, goals, '', ''), Names-0, 0, []),
    body_observer(Body, [], frame(Search, _, _, _, []), Start, Observer),
    forall('$interpreter':solve_body(Body, M, [], Observer, Start, End), success(Search, Delays, End)).

stopped_search(Ball, Search, Ending) :-
    pass_on_limit(Ball),
    (   Ball == '$stop'(nodes) -> Ending = nodes
    ;   arg(6, Search, raised(Choices)) -> abandon(Search, Choices, 0, exception, _), Ending = exception
    ;   throw(Ball)
    ).

tree_caption(search(_, Options, _, Answers, Gaps, _), Ending, Caption) :-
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

% The observer of a body whose first node will hang at At, and whose cuts go no further.
body_observer(Body, Later, frame(Search, _, _, _, Callers), at(edge(Parent, _, _, _), _, _, _),
              '$explain':grow(frame(Search, Body, Later, Top, Callers))) :-
    Top is Parent + 1.

grow(Frame, goal(Kind, Site), At0, At) :-
    arg(5, Frame, Callers),
    repetition(Kind, Callers, Call, Repeats),
    visit(Site, Repeats, Frame, Later, At0, Here),
    expand(Kind, Site-Call, Later, Frame, Here, At).
grow(Frame, cut(Site), At0, At) :-
    Frame = frame(Search, _, _, Top, _),
    visit(Site, [], Frame, _, At0, here(Node, Own, Scope, Depth, Choices0)),
    abandon(Search, Choices0, Top, cut, Choices),
    onward(here(Node, Own, Scope, Depth, Choices), cut, [], At).
grow(Frame, disjunction(Site), At, Here) :- visit(Site, [], Frame, _, At, Here).
grow(_, branch(Number, Count), Here, At) :-
    findall(branch(Step), ( between(Number, Count, Each), words('alternative ~d', [Each], Step) ),
            [branch(First)|Others]),
    onward(Here, First, Others, At).

% following(+Way, +Body, +Later0, -Later): the goals that come after the one that Way leads to.
following([], _, Later, Later).
following([Side|Way], Body, Later0, Later) :-
    ( Side == 1, '$control'(Body, and(_, Second)) -> conjuncts(Second, Later1, Later0) ; Later1 = Later0 ),
    arg(Side, Body, Part),
    following(Way, Part, Later1, Later).

% Repeats has the depths of the unfinished calls that were the same as this one, nearest first.
repetition(Kind, Callers, Call, Repeats) :-
    (   Kind = program(Home, Head)
    ->  constrained_copy(Home:Head, Copy, Pending),
        Call = Copy-Pending,
        findall(Depth, ( member(Depth-Earlier, Callers), Earlier =@= Call ), Repeats)
    ;   Repeats = []
    ).

% Draws a node. Fails if the branch is to go no further.
visit(site(First, _, Path), Repeats, Frame, Later, At, here(Node, Own, Names-Renamings, Depth, Choices)) :-
    Frame = frame(Search, Body, Outer, _, _),
    reverse(Path, Way),
    following(Way, Body, Outer, Later),
    Goals = [First|Later],
    At = at(edge(_, Kind, _, _), Names0-Renamings, Depth, Choices),
    '$name_variables'(Goals, Names0, Names, _),
    '$name_variables'(First, Names, _, Own),
    goals_words(Names, Goals, Text),
    (   Repeats = [Nearest|_]
    ->  Distance is Depth - Nearest,
        counted(Distance, step, Steps),
        words('↻ loop: the same goal as ~w up', [Steps], Note)
    ;   Note = ''
    ),
    attach(Search, At, Kind, about(Text, First), Note, Node),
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

% Hangs a node on the branch, or ends the search if there are enough.
attach(Search, at(edge(Parent, _, Step, Unifier), _, _, Choices), Kind, Text, Note, Node) :-
    Search = search(Canvas, Options, _, _, _, _),
    node_count(Canvas, Count),
    setting(nodes(Most), Options),
    (   Count < Most -> add_node(Canvas, node(Parent, Kind, Step, Unifier, Text, Note), Node)
    ;   leaf(Search, Parent, cut_short, Step, 'cut short: too many nodes'),
        abandon(Search, Choices, 0, nodes, _),
        throw('$stop'(nodes))
    ).

% A leaf that only tells how a branch ends, and so is drawn even past the limit.
leaf(Search, Parent, Kind, Step, Text) :-
    arg(1, Search, Canvas),
    add_node(Canvas, node(Parent, Kind, Step, '', Text, ''), _).

failure(Search, here(Node, _, _, _, _), Reason) :-
    labelled(failure, Reason, Text),
    leaf(Search, Node, failure, '', Text),
    fail.

success(Search, Delays, At) :-
    Search = search(_, _, Asked0, _, Gaps, _),
    At = at(_, Names0-_, _, _),
    (   has_own_answers -> solution_words(Asked0, Answer)
    ;   constrained_copy(Asked0-Names0, Asked-Names, Pending), answer_words(Asked, Names, Pending, Answer)
    ),
    ( is_undefined_since(Delays) -> Label = undefined ; Label = success ),
    labelled(Label, Answer, Text),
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

% expand(+Kind, +Site-Call, +Later, +Frame, +Here, -At): the branches of a node, up to Later.
expand(program(Home, Head), _-Call, Later, frame(Search, _, _, _, Callers), Here, At) :- !,
    Here = here(Node, _, _, Depth, _),
    trials(Search, Home, Head, Clauses),
    (   Clauses == [] -> failure(Search, Here, 'no clause matches')
    ;   Observer = '$explain':try(frame(Search, _, Later, Node, [Depth-Call|Callers])),
        '$interpreter':resolve(Clauses, Head, Home, Observer, _, Here, At)
    ).
expand(if(Answers, If, Else, Verdict), site(_, M, _)-_, _, Frame, Here, At) :- !,
    sub_search(Answers, If, M, Frame, Here, Verdict, Decided),
    (   Verdict \== false -> onward(Decided, then, [], At)
    ;   Else == none -> arg(1, Frame, Search), failure(Search, Here, '')
    ;   onward(Here, else, [], At)
    ).
expand(not(Body), site(_, M, _)-_, _, Frame, Here, At) :- !,
    sub_search(first, Body, M, Frame, Here, Verdict, _),
    (   Verdict == false -> onward(Here, 'the sub-search fails', [], At)
    ;   arg(1, Frame, Search), failure(Search, Here, 'the sub-search succeeds')
    ).
expand(meta(built_in, _), Site-Call, Later, Frame, Here, At) :-
    Site = site(forall(Each, Check), _, _),
    '$interpreter':as_body((Each, \+ Check), Body),
    !,
    expand(not(Body), Site-Call, Later, Frame, Here, At).
expand(call(M, Body), Site-_, Later, Frame, Here, At) :- !,
    arg(1, Site, Goal),
    functor(Goal, Step, _),
    onward(Here, Step, [], Entered),
    body_observer(Body, Later, Frame, Entered, Observer),
    '$interpreter':run(call(M, Body), Site, Observer, Entered, At).
expand(catch(Body, Catcher, Recovery), Site-_, Later, Frame, Here, At) :- !,
    onward(Here, catch, [], Entered),
    body_observer(Body, Later, Frame, Entered, Observer),
    '$interpreter':run(catch(Body, Catcher, Recovery), Site, '$explain':catching(Here, Observer), Entered, At).
expand(Kind, Site-_, Later, Frame, Here, At) :-
    arg(1, Site, Goal),
    ( Kind = lambda(_) -> Step = lambda ; Kind = meta(built_in, _), is_phrase(Goal), Step = phrase ),
    !,
    arg(1, Frame, Search),
    onward(Here, Step, [], Entered),
    guarded('$interpreter':run(Kind, Site, '$explain':continuing(Later, Frame), Entered, At), Search, Here, '', []).
expand(Kind, site(Goal, M, _)-_, _, frame(Search, _, _, _, _), Here, At) :-
    callee(Kind, Callee),
    callee_words(Callee, Label),
    ( acyclic_term(Goal) -> Shape = acyclic ; Shape = cyclic ),
    cycles_refused(Before),
    Refused = refused(Before),
    (   guarded(take_step(M:Goal, Alternatives), Search, Here, '', [])
    *-> (   has_refused(Refused) -> words('~w; the occurs check refuses a binding', [Label], Step)
        ;   binding_step(Label, Shape, Goal, Step)
        ),
        onward(Here, Step, Alternatives, At),
        ( true ; cycles_refused(Now), nb_setarg(1, Refused, Now), fail )
    ;   step_failure(Goal, Refused, Search, Here, Reason),
        failure(Search, Here, Reason)
    ).

% The observer of a meta-predicate that ends by calling its goal. The branch goes on with that.
continuing(Later, Frame, closure(Goal, M, _), At0, At) :-
    body_observer(Goal, Later, Frame, At0, Observer),
    '$interpreter':solve(Goal, M, Observer, At0, At).

catching(Here, Observer, Event, At0, At) :-
    (   Event = caught(site(catch(_, _, Recovery), _, _), Inner)
    ->  Observer = _:grow(Frame),
        Frame = frame(Search, _, Later, _, _),
        arg(1, Here, Node),
        ( arg(6, Search, raised(Choices)) -> abandon(Search, Choices, Node, exception, _) ; true ),
        nb_setarg(6, Search, none),
        onward(Here, 'the exception is caught', [], At),
        body_observer(Recovery, Later, Frame, At, Inner)
    ;   call(Observer, Event, At0, At)
    ).

% The clauses to draw: those whose head unifies, and those that are worth showing although it does not.
trials(search(_, Options, _, _, _, _), Home, Head, Trials) :-
    setting(clashes(Clashes), Options),
    (   Clashes == true -> '$stored_clauses'(Home, Head, all, Trials)
    ;   '$stored_clauses'(Home, Head, matching, Clauses),
        copy_term_nat(Head, Plain),
        include(is_trial(Plain), Clauses, Trials)
    ).

is_trial(Goal, Clause) :- ( fits(Goal, Clause) -> true ; is_refused_as_cyclic(Goal, Clause) ).

% Unifying would succeed, or raise the error of the occurs check.
fits(Goal, Clause) :-
    arg(3, Clause, Head),
    (   \+ \+ unifies(Goal, Head) -> true
    ;   current_prolog_flag(occurs_check, error), is_refused_as_cyclic(Goal, Clause)
    ).

is_refused_as_cyclic(Goal, clause(_, _, Head, _)) :-
    \+ current_prolog_flag(occurs_check, false),
    \+ \+ obstacle(Goal, Head, cycle(_, _, _)).

try(Frame0, head(Goal, Clause, Later, '$explain':grow(Frame)), here(Node, Own0, Scope0, Depth, Choices), At) :-
    Frame0 = frame(Search, _, Pending, Top, Callers),
    Frame = frame(Search, Body, Pending, Top, Callers),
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
    copy_term_nat(Goal, Plain),
    ( Later == [] -> Others = [] ; Others = clauses(Plain, Later) ),
    (   fits(Plain, Clause), guarded(Goal = Head, Search, Here, placed(Label, Origin), Others)
    *-> binding_step(Label, Shape, Goal, Step), onward(Here, placed(Step, Origin), Others, At)
    ;   unification_failure(Goal, Head, Names, _, Reason),
        onward(Here, placed(Label, Origin), Others, Refused),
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

take_step(Goal, Alternatives) :-
    '$level'(Before),
    call(Goal),
    '$level'(After),
    ( Before == After -> Alternatives = [] ; Alternatives = [branch('any further answers')] ).

step_failure(Goal, Refused, search(_, Options, _, _, _, _), here(_, _, Names-_, _, _), Reason) :-
    (   Goal = (S = T)
    ->  unification_failure(S, T, Names, Cause, Words),
        setting(clashes(Clashes), Options),
        ( Cause == clash, Clashes == false -> Reason = '' ; Reason = Words )
    ;   has_refused(Refused) -> Reason = 'the occurs check refuses a binding'
    ;   constraints_on(Goal, Names, _, Inner, [First|Pending])
    ->  constraints_words(Inner, [First|Pending], Reason)
    ;   Reason = ''
    ).

% An exception is drawn where it is raised.
guarded(Goal, Search, Here, Step, Others) :-
    catch(Goal, Ball, draw_exception(Ball, Search, Here, Step, Others)).

draw_exception(Ball, Search, here(Node, _, _, _, Choices), Step, Others) :-
    (   ( Ball = '$stop'(_) ; arg(6, Search, raised(_)) ) -> true
    ;   ball_words(Ball, Words),
        labelled(exception, Words, Text),
        leaf(Search, Node, exception, Step, Text),
        nb_setarg(6, Search, raised([choice(Node, Others)|Choices]))
    ),
    throw(Ball).

% sub_search(+Answers, +Body, +Module, +Frame, +Here, -Verdict, -Solved): as the interpreter's decide/8.
sub_search(Answers, Body, M, Frame, Here, Verdict, here(Node, Own, Scope, Depth, Choices)) :-
    Here = here(Node, Own, Scope0, Depth, Choices0),
    arg(1, Frame, Search),
    arg(5, Search, Gaps),
    Below is Depth + 1,
    Start = at(edge(Node, sub_search, 'sub-search', ''), Scope0, Below, Choices0),
    body_observer(Body, [], Frame, Start, Observer),
    '$interpreter':decide(Answers, Body, M, [], Observer, Verdict, Start, End),
    (   Verdict == false -> is_decided(Search, Gaps, Here)
    ;   attach(Search, End, holds, proved, '', _),
        End = at(_, Scope, _, Open),
        ( Answers == first -> abandon(Search, Open, Node, commit, Choices) ; Choices = Open )
    ).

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

untried_words(clauses(Goal, Clauses), Step) :-
    findall(Number-Origin, ( member(Clause, Clauses), fits(Goal, Clause), Clause = clause(Number, Origin, _, _) ),
            Fitting),
    (   Fitting = [_, _, _, _|_] -> pairs_keys(Fitting, Numbers), numbers_words(Numbers, Step)
    ;   member(Number-Origin, Fitting), clause_label(Number, Origin, Step)
    ).
untried_words([First|Others], Step) :- member(branch(Step), [First|Others]).
