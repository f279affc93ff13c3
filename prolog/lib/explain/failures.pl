% The report on a goal that had no answer, made from what blame.pl kept.

show_failure(Query, Options) :-
    outcome(Query, Options, report_success(Query, Options), Outcome),
    report(Outcome, Query, Options).

report_success(query(_, _, Asked0), Options, _, _) :-
    constrained_copy(Asked0, Asked, Pending),
    answer_words(Asked, Asked, Pending, Answer),
    ( Answer == '' -> With = '' ; words(', with ~w', [Answer], With) ),
    words('The goal succeeds~w. why/1 shows the proof.', [With], Text),
    say(Options, Text).

report(enough, _, _).
report(failed(Box), Query, Options) :-
    Query = query(Body, M, _),
    levels(M, Body, Box, Levels),
    print_levels([], Levels, Query, Options).
report(raised(Ball, Where), Query, Options) :-
    interruption_words(raised(Ball, Where), Query, Sentences),
    findall(0-Sentence, member(Sentence, Sentences), Paragraphs),
    print_paragraphs(Options, Paragraphs).
report(gave_up(Limit, Where, Loop, Levels), Query, Options) :-
    interruption_words(gave_up(Limit, Where, Loop, Levels), Query, Sentences),
    findall(0-Sentence, member(Sentence, Sentences), Opening),
    (   Levels = [level(_, _, [Best|_], _)|Deeper]
    ->  Best = attempt(Failed, _, _, _, Cause),
        scene(Failed, Query, _, Names, Goal),
        site_words(Failed, Names, Goal, Site),
        words('Of the attempts so far, the furthest failed at ~w', [Site], Start),
        cause_sentence(Start, Cause, Goal, Names, Sentence),
        append(Opening, [0-'', 0-Sentence], Paragraphs),
        print_levels(Paragraphs, Deeper, query(Goal, _, Names), Options)
    ;   print_paragraphs(Options, Opening)
    ).

interruption_words(raised(Ball, Where), Query, [Sentence]) :-
    scene(Where, Query, _, Names, Goal),
    site_words(Where, Names, Goal, Site),
    ball_words(Ball, Words),
    words('An exception is raised by ~w: ~w', [Site, Words], Sentence).
interruption_words(gave_up(Limit, Where, Loop, _), Query, [Sentence, Advice]) :-
    scene(Where, Query, _, Names, Goal),
    site_words(Where, Names, Goal, Site),
    (   Limit = steps(Steps)
    ->  words('The search was stopped after ~D steps, at ~w.', [Steps, Site], Sentence)
    ;   Limit = depth(Depth),
        words('The search was stopped ~D calls deep, at ~w.', [Depth, Site], Sentence)
    ),
    (   Loop = Repeated-_
    ->  functor(Repeated, Name, Arity),
        words('This is a loop: ~q calls itself again with the same goal. sld_tree/1 shows it.',
              [Name/Arity], Advice)
    ;   Advice = 'It may never end. The option steps(N) lets it run for longer.'
    ).

site_words(where(Ref, Path, _), Names, Goal, Text) :-
    goal_words(Names, Goal, Words),
    (   Ref = ref(_, Indicator, Number, _)
    ->  ( goal_place(Ref, Path, Place) -> true ; Place = asserted ),
        words('~w in clause ~d of ~q (~w)', [Words, Number, Indicator, Place], Text)
    ;   Text = Words
    ).

% Gives up detail until the report fits a screen.
print_levels(Opening, Levels, Query, Options) :-
    sections(Levels, Query, Sections),
    near_misses(Sections, Hints),
    findall(0-Hint, member(Hint, Hints), Closing),
    Details = [ detail(20, 20, 20), detail(12, 4, 4), detail(12, brief, 4), detail(12, brief, 2),
                detail(4, brief, 2), detail(12, none, 2), detail(4, none, 2), detail(2, none, 2),
                detail(brief, none, brief)
              ],
    append(_, [Detail|Less], Details),
    sections_paragraphs(Sections, Detail, Parts),
    append([Opening|Parts], [Closing], Blocks),
    exclude(==([]), Blocks, Filled),
    foldl(after_blank_line, Filled, [_|Paragraphs], []),
    paragraph_lines(Options, Paragraphs, Lines),
    length(Lines, Count),
    ( Count =< 23 ; Less == [] ),
    !,
    print_lines(Lines).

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

section_paragraphs(_, gap(Count), [0-Text]) :- !,
    counted(Count, call, Calls),
    words('… and so on, down through ~w …', [Calls], Text).
section_paragraphs(_, Section, Paragraphs) :-
    Section = section(_, Body, Names, [attempt(Where, _, _, LastCut, Cause)], Cut, _),
    Where = where(query, _, _),
    !,
    scene(Where, query(Body, _, Names), Bindings, Inner, Goal),
    goal_words(Inner, Goal, Words),
    (   Body \=@= Goal -> words('The query gets as far as ~w, which fails', [Words], Start)
    ;   words('~w fails', [Words], Start)
    ),
    cause_sentence(Start, Cause, Goal, Inner, Sentence),
    findall(2-Remark, attempt_remark(Bindings, Inner, query, LastCut, Cut, Remark), Remarks),
    Paragraphs = [0-Sentence|Remarks].
section_paragraphs(Detail, Section, [0-Heading|Paragraphs]) :-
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
entry(Detail, Section, Number, [2-Text]) :-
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
    Clauses = [clause(Number, _, _, _)|_],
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

attempt_paragraphs(Rank, Detail, attempt(Where, _, _, LastCut, Cause),
                   section(_, Call, Inherited, Attempts, Cut, _), [2-Sentence|Remarks]) :-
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
    findall(6-Remark, attempt_remark(Told, Names, Ref, LastCut, Cut, Remark), Remarks).

attempt_remark(Bindings, Names, _, _, _, Remark) :-
    Bindings \== [],
    abridged(binding_words(Names), Bindings, 8, Words),
    words('with ~w', [Words], Remark).
attempt_remark(_, _, Ref, _, cut(Ref, Path, pruned), Remark) :-
    cut_words(Ref, Path, Cut),
    words('~w kept the goals before it from trying other answers', [Cut], Remark).
attempt_remark(_, _, Ref, _, commit(Ref, Path), Remark) :-
    ( goal_place(Ref, Path, Place) -> words(' at ~w', [Place], At) ; At = '' ),
    words('once/1 or a condition~w kept only the first answer of its goal', [At], Remark).
attempt_remark(_, _, _, cut(Ref, Path), _, Remark) :-
    cut_words(Ref, Path, Cut),
    arg(2, Ref, Indicator),
    words('before that, ~w excluded the later clauses of ~q', [Cut, Indicator], Remark).

cut_words(Ref, Path, Text) :-
    ( goal_place(Ref, Path, Place) -> words('the cut at ~w', [Place], Text) ; Text = 'the cut' ).
