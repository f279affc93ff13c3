% Draws the proof of each answer.

show_proofs(Query, Options) :-
    with_canvas(Canvas,
                ( Count = answers(Canvas, 0),
                  outcome(Query, Options, draw_answer(Query, Options, Count), Outcome),
                  arg(2, Count, Answers),
                  finish_proofs(Answers, Outcome, Query, Canvas, Options) )).

% outcome(+Query, +Options, :Enough, -Outcome): runs the query until call(Enough, Proofs, Rest) holds
% of an answer, where Rest is `last` or `more`.
% Outcome is `enough`, failed(Box), raised(Ball, Where) or gave_up(Limit, Where, Loop, Levels).
outcome(Query, Options, Enough, Outcome) :-
    query_context(Query, Options, Context),
    catch((   \+ \+ ( '$level'(Before),
                      prove_query(Context, Proofs),
                      '$level'(After),
                      ( Before == After -> Rest = last ; Rest = more ),
                      call(Enough, Proofs, Rest) )
          ->  Outcome = enough
          ;   arg(4, Context, Box), Outcome = failed(Box)
          ),
          Ball,
          interruption(Ball, Outcome)).

interruption(Ball, Outcome) :-
    (   Ball = '$raised'(Raised, Where) -> pass_on_limit(Raised), Outcome = raised(Raised, Where)
    ;   Ball = '$gave_up'(Limit, Where, Loop, Levels) -> Outcome = gave_up(Limit, Where, Loop, Levels)
    ;   throw(Ball)
    ).

finish_proofs(0, Outcome, Query, Canvas, Options) :- !,
    report(Outcome, Query, Options),
    ( picture(Options, _, _) -> draw(Canvas, ['There is no proof.'], Options) ; true ).
finish_proofs(_, Outcome, Query, Canvas, Options) :-
    (   Outcome = failed(_) -> Caption = []
    ;   Outcome == enough
    ->  Caption = ['There may be more answers; the option nodes(N) makes room for them.']
    ;   interruption_words(Outcome, Query, Sentences),
        Caption = ['The search for another answer was not completed.'|Sentences]
    ),
    draw(Canvas, Caption, Options).

% Succeeds if there is no room for the answers that may follow.
draw_answer(query(_, _, Asked0), Options, Count, Proofs0, Rest) :-
    arg(1, Count, Canvas),
    tally(2, Count),
    arg(2, Count, Number),
    setting(nodes(Most), Options),
    setting(depth(Deepest), Options),
    node_count(Canvas, Used),
    Room is Most - Used - 1,
    depth_that_fits(Proofs0, Room, Deepest, Depth),
    top_of(Depth, Proofs0, Top),
    constrained_copy(Asked0-Top, Asked-Proofs, Pending),
    foldl(name_proof, Proofs, Asked-0, Names0-_),
    '$name_variables'(Asked-Proofs, Names0, Names, _),
    answer_words(Asked, Names, Pending, Answer),
    words('answer ~d', [Number], Label),
    labelled(Label, Answer, Text),
    add_node(Canvas, node(0, success, '', '', Text, ''), Root),
    maplist(draw_proof(Canvas, Names, Root), Proofs),
    Rest == more,
    node_count(Canvas, Now),
    ( Now >= Most -> true ; Depth < Deepest, Number > 1 ).

% The most levels below Proofs, up to Deepest, that have at most Room nodes in all.
depth_that_fits(Proofs, Room0, Deepest, Depth) :-
    length(Proofs, Count),
    Room is Room0 - Count,
    foldl(subproofs, Proofs, Below, []),
    length(Below, Next),
    (   ( Next =:= 0 ; Deepest =:= 0 ) -> Depth = Deepest
    ;   Next > Room -> Depth = 0
    ;   Less is Deepest - 1, depth_that_fits(Below, Room, Less, Further), Depth is Further + 1
    ).

subproofs(Proof, Below0, Below) :-
    ( Proof = by(_, _, _, Proofs) -> append(Proofs, Below, Below0) ; Below0 = Below ).

top_of(Depth, Proofs, Top) :- maplist(top_of_proof(Depth), Proofs, Top).

top_of_proof(Depth, Proof, Top) :-
    (   Proof = by(Goal, Ref, Variables, Proofs), Proofs \== []
    ->  Top = by(Goal, Ref, Variables, Shown),
        ( Depth =:= 0 -> Shown = [omitted] ; Less is Depth - 1, top_of(Less, Proofs, Shown) )
    ;   Top = Proof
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
    goal_words(Names, Goal, Text),
    ( Ref = ref(_, _, Number, Origin) -> clause_words(Number, Origin, Note) ; Note = Ref ),
    add_node(Canvas, node(Parent, proved, '', '', Text, Note), Node),
    maplist(draw_proof(Canvas, Names, Node), Proofs).
draw_proof(Canvas, Names, Parent, given(Goal, Reason)) :- !,
    goal_words(Names, Goal, Text),
    ( given_words(Reason, Words) -> Note = Words ; callee_words(Reason, Note) ),
    add_node(Canvas, node(Parent, proved, '', '', Text, Note), _).
draw_proof(Canvas, _, Parent, omitted) :-
    add_node(Canvas,
             node(Parent, cut_short, '', '', 'cut short; see the options depth(N) and nodes(N)', ''),
             _).

given_words(not, 'the goal has no answer').
given_words(else, 'the condition fails').
given_words(forall, 'holds in every case').
given_words(caught, 'an exception is caught').
