% Draws the proof of each answer.

% explain_proofs(+Query, +Options, -Explanation, -Result): Result is answer(Values), with those of the
% query's named variables in its first answer, or else the outcome.
explain_proofs(Query, Options, Explanation, Result) :-
    with_canvas(Canvas,
                ( '$table_delay_count'(Delays),
                  Count = answers(Canvas, 0, none, Delays),
                  outcome(proofs, Query, Options, draw_answer(Query, Options, Count), Outcome),
                  Count = answers(_, Answers, First, _),
                  (   Answers =:= 0 -> Result = Outcome, report(Outcome, Query, Options, Explanation)
                  ;   Result = First,
                      proofs_caption(Outcome, Query, Caption),
                      Explanation = explanation(Nodes, Caption, outline)
                  ) ),
                Nodes).

% outcome(+Purpose, +Query, +Options, :Enough, -Outcome): runs the query until call(Enough, Proofs, Rest)
% holds of an answer, where Rest is `last` or `more`. Outcome is `enough`, failed(Box),
% raised(Ball, Where), gave_up(Limit, Where, Loop, Levels) or effect(Goal).
outcome(Purpose, query(Body, M, _), Options, Enough, Outcome) :-
    ( memberchk('$rehearsal', Options) -> Manner = rehearsal ; Manner = real ),
    new_run(Purpose, Manner, Options, Run),
    query_context(Run, Body, Context),
    catch((   \+ \+ ( '$level'(Before),
                      prove_query(M, Context, Proofs),
                      '$level'(After),
                      ( Before == After -> Rest = last ; Rest = more ),
                      call(Enough, Proofs, Rest) )
          ->  Outcome = enough
          ;   arg(3, Context, Box), Outcome = failed(Box)
          ),
          Ball,
          interruption(Ball, Run, Outcome)).

interruption(Ball, Run, Outcome) :-
    pass_on_limit(Ball),
    (   Ball = '$stop'(Reason) -> Outcome = Reason
    ;   raised_at(Run, Ball, Where) -> Outcome = raised(Ball, Where)
    ;   throw(Ball)
    ).

proofs_caption(Outcome, Query, Caption) :-
    (   Outcome = failed(_) -> Caption = []
    ;   Outcome == enough
    ->  Caption = ['There may be more answers; the option nodes(N) makes room for them.']
    ;   interruption_paragraphs(Outcome, Query, Paragraphs),
        maplist(paragraph_text, Paragraphs, Sentences),
        Caption = ['The search for another answer was not completed.'|Sentences]
    ).

% Succeeds if there is no room for the answers that may follow.
draw_answer(query(_, M, Asked0), Options, Count, Proofs0, Rest) :-
    arg(1, Count, Canvas),
    tally(2, Count),
    arg(2, Count, Number),
    ( Number =:= 1 -> copy_term_nat(Asked0, Values), nb_setarg(3, Count, answer(Values)) ; true ),
    setting(nodes(Most), Options),
    setting(depth(Deepest), Options),
    node_count(Canvas, Used),
    Room is Most - Used - 1,
    depth_that_fits(Proofs0, Options, Room, Deepest, Depth),
    top_of(Depth, Proofs0, Top),
    parse_trees(Top, Trees),
    constrained_copy(Asked0-Trees, Asked-Proofs, Pending),
    foldl(name_proof, Proofs, Asked-0, Names0-_),
    '$name_variables'(Asked-Proofs, Names0, Names, _),
    ( has_own_answers -> solution_words(Asked0, Answer) ; answer_words(Asked, Names, Pending, Answer) ),
    arg(4, Count, Delays),
    residual_words(Delays, M, Residual),
    ( Residual == [] -> words('answer ~d', [Number], Label) ; words('answer ~d, undefined', [Number], Label) ),
    labelled(Label, Answer, Text),
    add_node(Canvas, node(0, success, '', '', Text, ''), Root),
    maplist(draw_proof(Canvas, Names, Root), Proofs),
    draw_residual(Residual, Canvas, Root),
    Rest == more,
    node_count(Canvas, Now),
    ( Now >= Most -> true ; Depth < Deepest, Number > 1 ).

draw_residual([], _, _).
draw_residual([First|Others], Canvas, Root) :-
    add_node(Canvas, node(Root, proved, '', '', 'neither true nor false, by this residual program', ''), Node),
    forall(member(Text, [First|Others]), add_node(Canvas, node(Node, proved, '', '', Text, ''), _)).

% The most levels below Proofs, up to Deepest, that have at most Room nodes in all. It opens those levels.
depth_that_fits(Proofs, Options, Room0, Deepest, Depth) :-
    length(Proofs, Count),
    Room is Room0 - Count,
    foldl(subproofs(Options), Proofs, Below, []),
    length(Below, Next),
    (   ( Next =:= 0 ; Deepest =:= 0 ) -> Depth = Deepest
    ;   Next > Room -> Depth = 0
    ;   Less is Deepest - 1, depth_that_fits(Below, Options, Room, Less, Further), Depth is Further + 1
    ).

subproofs(Options, Proof, Below0, Below) :-
    opened(Proof, Options, Opened),
    ( Opened = by(_, _, _, Proofs) -> append(Proofs, Below, Below0) ; Below0 = Below ).

% What is costly to find out is left until it is to be drawn.
opened(Proof, Options, Opened) :-
    (   Proof = tabled(Goal, Call, Answer, Opened)
    ->  ( nonvar(Opened) -> true ; tabled_proof(Goal, Call, Answer, Options, Opened) )
    ;   Proof = refuted(Goal, Attempt, Opened)
    ->  ( nonvar(Opened) -> true ; refutation(Goal, Attempt, Options, Causes), Opened = by(Goal, not, [], Causes) )
    ;   Opened = Proof
    ).

top_of(Depth, Proofs, Top) :- maplist(top_of_proof(Depth), Proofs, Top).

top_of_proof(Depth, Proof, Top) :-
    (   ( Proof = tabled(_, _, _, Opened) ; Proof = refuted(_, _, Opened) ), nonvar(Opened)
    ->  top_of_proof(Depth, Opened, Top)
    ;   Proof = by(Goal, Ref, Variables, Proofs), Proofs \== []
    ->  Top = by(Goal, Ref, Variables, Shown),
        ( Depth =:= 0 -> Shown = [omitted] ; Less is Depth - 1, top_of(Less, Proofs, Shown) )
    ;   Top = Proof
    ).

% refutation(+Negation, +Attempt, +Options, -Causes): the goals at which the negated goal failed, as a
% tree of '$failed'(Text).
refutation(\+ Goal, Attempt, Options, Causes) :- !,
    (   Attempt == none -> Causes = []
    ;   attempt_levels(Attempt, Options, Levels),
        findall(Found, once(failed_node(query(_, _, []), Levels, Attempt, Found)), [Node]),
        ( ( joins(Goal, _, _) ; functor(Goal, call, _) ) -> Causes = [Node] ; arg(4, Node, Causes) )
    ).
refutation(not(Goal), Attempt, Options, Causes) :- refutation(\+ Goal, Attempt, Options, Causes).

failed_node(Caller, Levels, attempt(Where, _, _, _, Cause), by('$failed'(Text), Ref, [], Below)) :-
    arg(1, Where, Ref),
    scene(Where, Caller, _, Names, Goal),
    goal_words(Names, Goal, Words),
    (   Levels = [level(_, _, [], _)|_] -> words('~w fails: no clause matches', [Words], Text), Below = []
    ;   words('~w fails', [Words], Start),
        ( cause_phrase(Cause, Goal, Names, Reason) -> labelled(Start, Reason, Text) ; Text = Start ),
        (   Levels = [level(_, _, [Best|Others], _)|Deeper]
        ->  findall(Other, limit(3, member(Other, Others)), Some),
            failed_node(query(Goal, _, Names), Deeper, Best, First),
            maplist(failed_node(query(Goal, _, Names), []), Some, Later),
            sort(2, @=<, [First|Later], Below)
        ;   Below = []
        )
    ).

% A variable that is still unbound has the name that it has in the highest clause.
name_proof(Proof, Scope0, Scope) :-
    (   Proof = by(_, Ref, Variables, Proofs)
    ->  (   member(Variable, Variables), ( var(Variable) ; \+ acyclic_term(Variable) )
        ->  remembered_spellings(Ref, Variables, Spellings),
            renaming(Spellings, Variables, Scope0, Scope1)
        ;   Scope1 = Scope0
        ),
        foldl(name_proof, Proofs, Scope1, Scope)
    ;   Scope = Scope0
    ).

draw_proof(Canvas, Names, Parent, by(Goal, Ref, _, Proofs)) :- !,
    proved_words(Goal, Names, Kind, Text),
    ( Ref = ref(_, _, Number, Origin) -> clause_label(Number, Origin, Note)
    ; Ref == library, success_words(Goal, Words) -> Note = Words
    ; reason_words(Ref, Note)
    ),
    add_node(Canvas, node(Parent, Kind, '', '', Text, Note), Node),
    maplist(draw_proof(Canvas, Names, Node), Proofs).
draw_proof(Canvas, Names, Parent, given(Goal, Reason)) :- !,
    draw_proof(Canvas, Names, Parent, by(Goal, Reason, [], [])).
draw_proof(Canvas, _, Parent, Gap) :-
    gap_words(Gap, Text),
    add_node(Canvas, node(Parent, cut_short, '', '', Text, ''), _).

proved_words('$failed'(Text), _, failure, Text) :- !.
proved_words('$terminals'(Words), Names, proved, about(Text, Words)) :- !, covered_words(Names, Words, Text).
proved_words('$covers'(Nonterminal, Words), Names, proved, about(Text, phrase(Nonterminal, Words))) :- !,
    goal_words(Names, Nonterminal, Left),
    covered_words(Names, Words, Right),
    words('~w → ~w', [Left, Right], Text).
proved_words(Goal, Names, proved, about(Text, Goal)) :- goal_words(Names, Goal, Text).

covered_words(Names, Words, Text) :-
    (   Words \== [], maplist(is_character_code, Words)
    ->  elements_words(Names, character, Words, Text)
    ;   term_words(Names, Words, Text)
    ).

gap_words(omitted, 'cut short; see the options depth(N) and nodes(N)').
gap_words(unlogged, 'and further answers or calls, which are not shown').

reason_words(Reason, Text) :- ( given_words(Reason, Words) -> Text = Words ; callee_words(Reason, Text) ).

given_words(not, 'the goal has no answer').
given_words(else, 'the condition fails').
given_words(caught, 'an exception is caught').
given_words(constraint, 'a constraint, which the rules accept').
given_words(query, '').
given_words(terminals, '').
