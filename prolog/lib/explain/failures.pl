% The report on a goal that had no answer, made from what blame.pl kept.

explain_failure(Query, Options, Explanation) :-
    '$table_delay_count'(Delays),
    Success = success(_, Delays),
    with_canvas(_,
                ( outcome(failure, Query, Options, note_success(Query, Success), Outcome),
                  (   Outcome == enough -> arg(1, Success, Paragraphs), prose(Paragraphs, Explanation)
                  ;   report(Outcome, Query, Options, Explanation)
                  ) ),
                _).

note_success(query(_, M, Asked), Success, _, _) :-
    solution_words(Asked, Answer),
    ( Answer == '' -> With = '' ; words(', with ~w', [Answer], With) ),
    arg(2, Success, Delays),
    residual_words(Delays, M, Residual),
    (   Residual == [] -> words('The goal succeeds~w. why/1 shows the proof.', [With], Text)
    ;   words('The goal has an undefined answer~w: it is neither true nor false, by this residual program.', [With],
              Text)
    ),
    findall(2-Clause, member(Clause, Residual), Clauses),
    nb_setarg(1, Success, [0-Text|Clauses]).

% report(+Outcome, +Query, +Options, -Explanation)
report(Outcome, Query, Options, Explanation) :-
    findall(Paragraphs, once(report_paragraphs(Outcome, Query, Options, Paragraphs)), [Report]),
    prose(Report, Explanation).

report_paragraphs(failed(Box), Query, Options, Paragraphs) :- !,
    Query = query(Body, M, _),
    levels(M, Body, Box, Levels0),
    into_tables(Levels0, Options, Levels),
    fitted_paragraphs([], Levels, Query, Options, Paragraphs).
report_paragraphs(Outcome, Query, Options, Paragraphs) :-
    interruption_paragraphs(Outcome, Query, Opening),
    (   Outcome = gave_up(_, _, _, [level(_, _, [Best|_], _)|Deeper])
    ->  attempt_lines('Of the attempts so far, the furthest failed at ~w', Best, Query, Lines, Caller),
        append(Opening, [0-''|Lines], Above),
        fitted_paragraphs(Above, Deeper, Caller, Options, Paragraphs)
    ;   Paragraphs = Opening
    ).

% An attempt that is told out of its place.
attempt_lines(Format, attempt(Where, _, _, _, Cause), Query, [0-line(Sentence, Goal, Origin, start)|Remarks],
              query(Goal, _, Names)) :-
    scene(Where, Query, _, Names, Goal),
    site_words(Where, Names, Goal, Site),
    words(Format, [Site], Start),
    cause_sentence(Start, Cause, Goal, Names, Sentence),
    where_origin(Where, Origin),
    findall(2-line(Remark, [], [], remark), cause_remark(Cause, Remark), Remarks).

where_origin(where(Ref, _, _), Origin) :- ( Ref = ref(_, _, _, Found) -> Origin = Found ; Origin = [] ).

interruption_paragraphs(raised(Ball, Where), Query, [0-line(Sentence, Goal, Origin, start)]) :-
    scene(Where, Query, _, Names, Goal),
    site_words(Where, Names, Goal, Site),
    where_origin(Where, Origin),
    ball_words(Ball, Words),
    words('An exception is raised by ~w: ~w', [Site, Words], Sentence).
interruption_paragraphs(effect(Goal-_), _, [0-Sentence]) :-
    '$name_variables'(Goal, [], Names, _),
    goal_words(Names, Goal, Words),
    words('The query calls ~w, which may have an effect, and why. repeats none. why(Goal) runs a goal with its effects.',
          [Words], Sentence).
interruption_paragraphs(gave_up(Limit, Where, Loop, _), Query, Paragraphs) :-
    (   Limit = steps(Steps) -> words('after ~D steps', [Steps], When)
    ;   Limit = depth(Depth), words('~D calls deep', [Depth], When)
    ),
    (   Loop \== none, loop_words(Loop, Origin, [Diagnosis, Advice])
    ->  ( Loop = repeats(_, _) -> What = 'This is a loop' ; What = 'This looks like a loop' ),
        words('The search was stopped ~w. ~w; the option steps(N) lets it run for longer.', [When, What], Sentence),
        Paragraphs = [0-Sentence, 0-line(Diagnosis, [], Origin, start), 0-Advice]
    ;   scene(Where, Query, _, Names, Goal),
        site_words(Where, Names, Goal, Site),
        words('The search was stopped ~w, at ~w.', [When, Site], Sentence),
        Paragraphs = [0-Sentence, 0-'It may never end. The option steps(N) lets it run for longer.']
    ).

site_words(where(Ref, Path, _), Names, Goal, Text) :-
    goal_words(Names, Goal, Words),
    ( clause_of_words(Ref, Path, Clause) -> words('~w in ~w', [Words, Clause], Text) ; Text = Words ).

clause_of_words(Ref, Path, Text) :-
    Ref = ref(_, _, Number, _),
    predicate_words(Ref, Predicate),
    ( goal_place(Ref, Path, Place) -> true ; Place = asserted ),
    words('clause ~d of ~w (~w)', [Number, Predicate, Place], Text).

predicate_words(Ref, Text) :-
    Ref = ref(_, Name/Arity, _, _),
    ( is_grammar_rule(Ref) -> Own is Arity - 2, words('~q', [Name//Own], Text) ; words('~q', [Name/Arity], Text) ).

% Gives up detail until the report fits a screen.
fitted_paragraphs(Opening, Levels, Query, Options, Paragraphs) :-
    sections(Levels, Query, Sections),
    doubt_sections(Sections, Query, Options, Doubt, Doubted),
    append(Sections, Doubted, All),
    near_misses(All, Hints),
    sentences_paragraphs(Hints, Closing),
    Details = [ detail(20, 20, 20), detail(12, 4, 4), detail(12, brief, 4), detail(12, brief, 2),
                detail(4, brief, 2), detail(12, none, 2), detail(4, none, 2), detail(2, none, 2),
                detail(brief, none, brief)
              ],
    append(_, [Detail|Less], Details),
    sections_paragraphs(Sections, Detail, Parts),
    sections_paragraphs(Doubted, Detail, Earlier),
    append([[Opening|Parts], [Doubt|Earlier], [Closing]], Blocks),
    exclude(==([]), Blocks, Filled),
    foldl(after_blank_line, Filled, [_|Paragraphs], []),
    paragraph_lines(Options, Paragraphs, Lines),
    length(Lines, Count),
    ( Count =< 23 ; Less == [] ),
    !.

% The deepest doubt whose goal has given a value, directly or not, to the goal that failed.
doubt_sections(Sections, Query, Options, Lines, Doubted) :-
    reverse(Sections, Deepest),
    (   member(section(_, _, _, [attempt(where(Ref, Failed, _), _, _, Notes, _)|_], _, _), Deepest),
        memberchk(doubt(Earlier, Attempt), Notes),
        ( Ref == query -> arg(1, Query, Body) ; remembered_clause(Ref, clause(_, _, _, Body)) ),
        feeds(Body, Earlier, Failed)
    ->  arg(4, Attempt, Own),
        once(( reverse(Own, Outermost), member(within(Indicator, _), Outermost) )),
        words('Before that, ~q found no answer, since ~~w fails', [Indicator], Format),
        attempt_lines(Format, Attempt, Query, Lines, Caller),
        attempt_levels(Attempt, Options, Levels),
        sections(Levels, Caller, Doubted)
    ;   Lines = [], Doubted = []
    ).

feeds(Body, From, To) :-
    maplist(goal_index(Body), [From, To], [First, Last]),
    simple_goals(Body, Goals),
    length(Before, First),
    append(Before, [Source|Later], Goals),
    Count is Last - First - 1,
    Count >= 0,
    length(Between, Count),
    append(Between, [Target|_], Later),
    term_variables(Source, Variables0),
    foldl(spread, Between, Variables0, Variables),
    mentions_any(Variables, Target).

spread(Goal, Variables0, Variables) :-
    ( mentions_any(Variables0, Goal) -> term_variables(Variables0-Goal, Variables) ; Variables = Variables0 ).

after_blank_line(Block, [0-''|Paragraphs0], Paragraphs) :- append(Block, Paragraphs, Paragraphs0).

% detail(Top, Middle, Bottom) says how much to tell of the first call, those between and the last:
% so many clauses singly, only the `brief` line of the best attempt, or `none`.
sections_paragraphs([], _, []).
sections_paragraphs([First|Sections], detail(Top, Middle, Bottom), [Opening|Parts]) :-
    section_paragraphs(Top, First, Opening),
    (   append(Between, [Last], Sections)
    ->  (   Middle == none, Between \== []
        ->  foldl(add_calls, Between, 0, Count), Shown = [gap(Count)]
        ;   Shown = Between
        ),
        maplist(section_paragraphs(Middle), Shown, Inner),
        section_paragraphs(Bottom, Last, Closing),
        append(Inner, [Closing], Parts)
    ;   Parts = []
    ).

add_calls(Section, Count0, Count) :-
    ( Section = gap(Calls) -> Count is Count0 + Calls ; Count is Count0 + 1 ).

section_paragraphs(_, gap(Count), [0-line(Text, [], [], remark)]) :- !,
    counted(Count, call, Calls),
    words('… and so on, down through ~w …', [Calls], Text).
section_paragraphs(_, Section, Paragraphs) :-
    Section = section(_, Body, Names, [attempt(Where, _, _, Notes, Cause)], Cut, _),
    Where = where(query, _, _),
    !,
    scene(Where, query(Body, _, Names), Bindings, Inner, Goal),
    goal_words(Inner, Goal, Words),
    (   Body \=@= Goal -> words('The query gets as far as ~w, which fails', [Words], Start)
    ;   words('~w fails', [Words], Start)
    ),
    cause_sentence(Start, Cause, Goal, Inner, Sentence),
    findall(2-line(Remark, [], [], remark),
            ( attempt_remark(Bindings, Goal-Inner, query, Notes, Cut, Remark) ; cause_remark(Cause, Remark) ),
            Remarks),
    Paragraphs = [0-line(Sentence, Goal, [], heading)|Remarks].
section_paragraphs(Detail, Section, [0-line(Heading, Goal, [], heading)|Paragraphs]) :-
    Section = section(_, Goal, Names, Attempts, _, Verdicts),
    goal_words(Names, Goal, Words),
    (   Attempts \== [] -> Summary = ''
    ;   Verdicts \== [] -> Summary = ': no clause matches'
    ;   functor(Goal, Name, Arity), words(': ~q has no clauses', [Name/Arity], Summary)
    ),
    words('~w fails~w.', [Words, Summary], Heading),
    findall(Number-Entry, entry(Detail, Section, Number, Entry), Entries),
    keysort(Entries, Sorted),
    pairs_values(Sorted, Blocks),
    append(Blocks, Paragraphs).

% entry(+Detail, +Section, -Number, -Paragraphs): what became of one clause, or of several alike.
entry(Detail, Section, Number, Paragraphs) :-
    Section = section(_, _, _, Attempts, _, _),
    told_attempts(Detail, Attempts, Told, _),
    nth1(Rank, Told, Attempt),
    Attempt = attempt(where(ref(_, _, Number, _), _, _), _, _, _, _),
    attempt_paragraphs(Rank, Detail, Attempt, Section, Paragraphs).
entry(Detail, Section, Number, [2-line(Text, [], First, plain)]) :-
    Section = section(_, _, _, Attempts, _, Verdicts0),
    told_attempts(Detail, Attempts, _, Untold),
    findall(forgotten-clause(N, Origin, _, _),
            member(attempt(where(ref(_, _, N, Origin), _, _), _, _, _, _), Untold), More),
    append(More, Verdicts0, Verdicts),
    (   integer(Detail), length(Verdicts, Count), Count =< Detail
    ->  member(Verdict-Clause, Verdicts), Clauses = [Clause]
    ;   keysort(Verdicts, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Verdict-Alike, Groups),
        ( Detail == brief, Attempts \== [] -> Verdict == excluded ; true ),
        sort(1, @<, Alike, Clauses)
    ),
    Clauses = [clause(Number, First, _, _)|_],
    clauses_words(Clauses, Which),
    verdict_words(Verdict, Clauses, Section, Words),
    labelled(Which, Words, Text).

told_attempts(_, [], [], []).
told_attempts(Detail, [Best|Others0], [Best|Told], Untold) :-
    sort(1, @=<, Others0, Others),
    ( Detail == brief -> Room = 0 ; Room is Detail - 1 ),
    ( length(Told, Room), append(Told, Untold, Others) -> true ; Told = Others, Untold = [] ).

clauses_words([clause(Number, Origin, _, _)|Others], Text) :-
    (   Others == [] -> clause_words(Number, Origin, Text)
    ;   findall(Other, member(clause(Other, _, _, _), Others), Numbers),
        numbers_words([Number|Numbers], Which),
        ( clause_place(Origin, Place) -> words('~w (from ~w)', [Which, Place], Text) ; Text = Which )
    ).

verdict_words(excluded, _, section(_, _, _, _, cut(Ref, Path, _), _), Text) :-
    cut_words(Ref, Path, Cut),
    words('not tried, because ~w excluded the later clauses', [Cut], Text).
verdict_words(forgotten, _, _, 'the body fails, and gets no further').
verdict_words(unexplained, _, _, 'did not match when the call was made').
verdict_words(cycle(Argument), [Clause|_], Section, Text) :-
    head_words(Argument, Clause, Section, Text).
verdict_words(clash(Argument), Clauses, Section, Text) :-
    (   Clauses = [Clause] -> head_words(Argument, Clause, Section, Text)
    ;   Section = section(_, Goal, Names, _, _, _),
        findall(Words,
                limit(100,
                      ( member(Clause, Clauses),
                        head_misfit(Argument, Clause, Section, Inner, _, _-Part),
                        term_words(Inner, Part, Words) )), All),
        list_to_set(All, Distinct),
        ( Distinct = [A, B, C, D, _|_] -> Shown = [A, B, C, D, '…'] ; Shown = Distinct ),
        atomic_list_concat(Shown, ', ', Others),
        arg(Argument, Goal, Own),
        term_words(Names, Own, Given),
        words('argument ~d: ~w clashes with ~w', [Argument, Given, Others], Text)
    ).

head_words(Argument, Clause, Section, Text) :-
    head_misfit(Argument, Clause, Section, Names, Obstacle, Arguments),
    misfit_words(Names, Obstacle, Arguments, Words),
    words('argument ~d: ~w', [Argument, Words], Text).

% Binds the goal and the head as far as they unify.
head_misfit(Argument, Clause, section(_, Goal, Inherited, _, _, _), Names, Obstacle, Own-Part) :-
    clause_spellings(Clause, Variables, Spellings),
    namings(Spellings, Variables, '', Written),
    maplist(distinguished(Inherited), Written, Added),
    append(Inherited, Added, Names),
    arg(3, Clause, Head),
    obstacle(Goal, Head, Obstacle),
    arg(Argument, Goal, Own),
    arg(Argument, Head, Part).

attempt_paragraphs(Rank, Detail, attempt(Where, _, _, Notes, Cause),
                   section(_, Call, Inherited, Attempts, Cut, _), [2-line(Sentence, Goal, Origin, Role)|Remarks]) :-
    ( Rank == 1 -> Role = followed ; Role = plain ),
    Where = where(Ref, Path, _),
    Ref = ref(_, _, Number, Origin),
    exclude(is_unasked, Inherited, Passed),
    scene(Where, query(Call, _, Passed), Bindings, Names, Goal),
    clause_words(Number, Origin, Clause),
    goal_words(Names, Goal, Words),
    (   goal_place(Ref, Path, Place), \+ clause_place(Origin, Place) -> words(' at ~w', [Place], At)
    ;   At = ''
    ),
    (   Rank == 1, Detail \== brief, Attempts = [_, _|_], Cause == call -> Best = ' (followed below)'
    ;   Best = ''
    ),
    (   Cause = head(_) -> Start = Clause
    ;   ( Goal == fail ; Goal == false ) -> words('~w: reaches ~w~w', [Clause, Words, At], Start)
    ;   words('~w: ~w fails~w~w', [Clause, Words, At, Best], Start)
    ),
    cause_sentence(Start, Cause, Goal, Names, Sentence),
    ( Detail == brief -> Told = [] ; Told = Bindings ),
    findall(6-line(Remark, [], [], remark),
            (   attempt_remark(Told, Goal-Names, Ref, Notes, Cut, Remark)
            ;   ( Rank == 1 -> true ; Detail == 20 ), cause_remark(Cause, Remark)
            ),
            Remarks).

attempt_remark(_, Goal-Names, _, Notes, _, Remark) :-
    member(within(Indicator, Case), Notes),
    within_words(Indicator, Case, Goal, Names, Remark).
attempt_remark(Bindings, _-Names, _, _, _, Remark) :-
    Bindings \== [],
    abridged(binding_words(Names), Bindings, 8, Words),
    words('with ~w', [Words], Remark).
attempt_remark(_, _, Ref, _, cut(Ref, Path, pruned), Remark) :-
    cut_words(Ref, Path, Cut),
    words('~w kept the goals before it from trying other answers', [Cut], Remark).
attempt_remark(_, _, Ref, _, commit(Ref, Path), Remark) :-
    ( goal_place(Ref, Path, Place) -> words(' at ~w', [Place], At) ; At = '' ),
    words('once/1 or a condition~w kept only the first answer of its goal', [At], Remark).
attempt_remark(_, _, _, Notes, _, Remark) :-
    memberchk(cut(Ref, Path), Notes),
    cut_words(Ref, Path, Cut),
    arg(2, Ref, Indicator),
    words('before that, ~w excluded the later clauses of ~q', [Cut, Indicator], Remark).

within_words(Indicator, element(Position, Element), _, _, Text) :-
    term_words([], Element, Words),
    words('inside ~q, at element ~D, ~w', [Indicator, Position, Words], Text).
within_words(Indicator, case(Case), _, _, Text) :-
    goal_words([], Case, Words),
    words('inside ~q, in the case ~w', [Indicator, Words], Text).
within_words(Indicator, none, Goal, Names, Text) :-
    (   memberchk(Indicator, [bagof/3, setof/3])
    ->  goal_words(Names, Goal, Words),
        words('inside ~q: ~w has no answer, and only findall/3 gives [] then', [Indicator, Words], Text)
    ;   words('inside ~q', [Indicator], Text)
    ).

cut_words(Ref, Path, Text) :-
    ( goal_place(Ref, Path, Place) -> words('the cut at ~w', [Place], Text) ; Text = 'the cut' ).
