% Running the tests of library(plunit), and reporting on them.
%
% The verdict on a test is `passed`, `skipped`, `open` (passed, but left a choice point) or
% failed(Summary, Expected, Got, Details).

% What the running test has met: assertion(Text) for each that failed, held(Position) for each
% comparison that has held, and comparison(Text) for the one that it has not got past.
:- dynamic(met/1).

run_units(Units, Settings) :-
    findall(Count, ( member(Unit, Units), unit_count(Unit, Settings, Count) ), Counts),
    (   Counts == [] -> print_message(warning, format('there are no tests to run', []))
    ;   option(silent(true), Settings), \+ memberchk(failed, Counts) -> true
    ;   print_counts(Counts)
    ),
    \+ memberchk(failed, Counts).

print_counts(Counts) :-
    maplist(occurrences(Counts), [passed, failed], [Passed, Failed]),
    ( Passed =:= 1 -> Noun = test ; Noun = tests ),
    findall(Text,
            (   member(Kind-Words, [skipped-skipped, blocked-blocked, fixme-'marked fixme']),
                occurrences(Counts, Kind, Count),
                Count > 0,
                format(atom(Text), ', ~d ~a', [Count, Words])
            ),
            Texts),
    atomic_list_concat(Texts, Others),
    inform([], '~d ~a passed, ~d failed~a', [Passed, Noun, Failed, Others]).

occurrences(Counts, Kind, Count) :- aggregate_all(count, member(Kind, Counts), Count).

inform(Settings, Format, Arguments) :-
    (   option(silent(true), Settings) -> true
    ;   format(atom(Text), Format, Arguments), '$report_line'(Text)
    ).

% unit_count(+Unit, +Settings, -Count): runs the unit, and gives what each of its tests counts as.
unit_count(unit(Name, Module, Options, Tests), Settings, Count) :-
    append(Options, Settings, Defaults),
    (   memberchk(blocked(Reason), Options)
    ->  inform(Settings, 'the unit `~q` is blocked: ~w', [Name, Reason]),
        Verdict = blocked
    ;   format(atom(Title), 'the unit `~q`', [Name]),
        Run = findall(Each,
                      ( member(Test, Tests), test_count(Name, Module, Defaults, Test, Each) ),
                      Counts),
        with_fixture(subject(Title, none), Module, Options, Run, Verdict)
    ),
    (   var(Verdict) -> member(Count, Counts)
    ;   Verdict = failed(_, _, _, _)
    ->  report(subject(Title, none), Verdict), member(_, Tests), Count = failed
    ;   member(_, Tests), Count = Verdict
    ).

% A test with the option forall/1 counts once for each case.
test_count(Unit, Module, Defaults, Test, Count) :-
    Test = 'unit test'(_, Name, Options, Place),
    format(atom(Title), 'the test `~W` of `~q`', [Name, [quoted(true), max_depth(10)], Unit]),
    (   memberchk(blocked(Reason), Options)
    ->  remark(Defaults, subject(Title, Place), 'is blocked', Reason),
        Count = blocked
    ;   goals(forall, Options, Generators),
        term_variables(Generators, Variables),
        catch(maplist(call_in(Module), Generators),
              Ball,
              raised('has a generator that raised', Ball, Verdict)),
        (   var(Verdict)
        ->  case_title(Title, Variables, Case),
            append(Options, Defaults, Limits),
            Run = verdict(Module:Test, Options, Limits, Verdict),
            with_fixture(subject(Case, Place), Module, Options, Run, Verdict)
        ;   Case = Title
        ),
        count(Verdict, subject(Case, Place), Options, Defaults, Count)
    ).

case_title(Title, Values, Case) :-
    (   Values == [] -> Case = Title
    ;   shown(Values, Text), format(atom(Case), '~a, for ~a,', [Title, Text])
    ).

count(skipped, _, _, _, Count) :- !, Count = skipped.
count(Verdict, Subject, Options, Settings, Count) :-
    memberchk(fixme(Reason), Options),
    !,
    (   Verdict = failed(_, _, _, _) -> State = 'is marked fixme, and fails'
    ;   State = 'is marked fixme, but passes'
    ),
    remark(Settings, Subject, State, Reason),
    Count = fixme.
count(passed, _, _, _, passed).
count(open, subject(Title, Place), _, _, passed) :-
    format(atom(Text), '~a passed, but left a choice point', [Title]),
    Help = 'if more answers are meant, give the test the option `nondet`',
    '$report_at'(warning, Place, Text, [help-Help]).
count(failed(Summary, Expected, Got, Details), Subject, _, _, failed) :-
    report(Subject, failed(Summary, Expected, Got, Details)).

remark(Settings, subject(Title, Place), State, Reason) :-
    '$place_line'(Place, File, Line),
    inform(Settings, '~a:~d: ~a ~a: ~w', [File, Line, Title, State, Reason]).

report(subject(Title, Place), failed(Summary, Expected, Got, Details)) :-
    format(atom(Text), '~a ~a', [Title, Summary]),
    format(atom(Note), 'expected: ~a~n     got: ~a', [Expected, Got]),
    '$report_at'(error, Place, Text, [note-Note|Details]).

% The goals of all the options of this name. They share their variables with the test.
goals(Name, Options, Goals) :- convlist(goal_of(Name), Options, Goals).

goal_of(Name, Option, Goal) :- Option =.. [Name, Goal].

call_in(Module, Goal) :- call(Module:Goal).

% with_fixture(+Subject, +Module, +Options, +Run, -Verdict): calls Run between the setup and the
% cleanup. Binds Verdict if the condition or the setup prevents that.
with_fixture(Subject, Module, Options, Run, Verdict) :-
    step(condition, Module, Options, Condition),
    (   Condition == failure -> Verdict = skipped
    ;   Condition \== success -> Verdict = Condition
    ;   step(setup, Module, Options, Setup),
        (   Setup == failure -> Verdict = failed('has a setup that failed', success, failure, [])
        ;   Setup \== success -> Verdict = Setup
        ;   once(Run), clean_up(Subject, Module, Options)
        )
    ).

step(Name, Module, Options, Result) :-
    goals(Name, Options, Goals),
    catch(( maplist(call_in(Module), Goals) -> Result = success ; Result = failure ),
          Ball,
          ( format(atom(Summary), 'has a ~a that raised', [Name]), raised(Summary, Ball, Result) )).

clean_up(subject(Title, Place), Module, Options) :-
    step(cleanup, Module, Options, Result),
    (   Result == success -> true
    ;   (   Result = failed(Summary, _, _, Details) -> true
        ;   Summary = 'has a cleanup that failed', Details = []
        ),
        format(atom(Text), '~a ~a', [Title, Summary]),
        '$report_at'(warning, Place, Text, Details)
    ).

% The verdict for a ball that has just been caught, while its backtrace is at hand.
raised(Start, Ball, failed(Summary, success, Got, Details)) :-
    atom_concat(Start, ' an exception', Summary),
    shown(Ball, Got),
    '$thrown_details'(Ball, Details).

verdict(Test, Options, Limits, Verdict) :-
    (   member(Expected, Options), expectation(Expected, _) -> true
    ;   goals(true, Options, Checks), Expected = success(Checks)
    ),
    retractall(met(_)),
    Run = checking_occurs(Limits, judged(Expected, Test, Limits, Judged)),
    '$debug':on_failed_assertion('$plunit':note_assertion, '$plunit':Run),
    findall(Text, met(assertion(Text)), Assertions),
    (   Assertions \== []
    ->  atomic_list_concat(Assertions, '\n          failure of ', Failed),
        atom_concat('failure of ', Failed, Got),
        Verdict = failed('failed an assertion', success, Got, [])
    ;   Judged == open, memberchk(nondet, Options) -> Verdict = passed
    ;   Verdict = Judged
    ).

note_assertion(Qualified) :-
    strip_module(Qualified, _, Goal),
    shown(Goal, Text),
    assertz(met(assertion(Text))).

checking_occurs(Limits, Goal) :-
    (   memberchk(occurs_check(Mode), Limits)
    ->  current_prolog_flag(occurs_check, Usual),
        setup_call_cleanup(set_prolog_flag(occurs_check, Mode),
                           once(Goal),
                           set_prolog_flag(occurs_check, Usual))
    ;   once(Goal)
    ).

judged(Expected, Test, Limits, Verdict) :-
    Test = Module:_,
    catch((   timed(Limits, outcome(Expected, Test, Outcome)),
              judge(Expected, Outcome, Module, Verdict)
          ),
          Ball,
          judge_ball(Expected, Ball, Limits, Verdict)).

timed(Limits, Goal) :-
    ( time_limit(Limits, Seconds) -> call_with_time_limit(Seconds, Goal) ; call(Goal) ).

time_limit(Limits, Seconds) :- memberchk(timeout(Seconds), Limits), Seconds > 0.

% outcome(+Expected, +Test, -Outcome): answers(List), `failure`, or the verdict on a success.
outcome(Expected, Test, Outcome) :-
    (   ( Expected = all(Check) ; Expected = set(Check) )
    ->  arg(1, Check, Template), findall(Template, Test, Answers), Outcome = answers(Answers)
    ;   call_cleanup(Test, Exited = true), ( Exited == true -> Success = passed ; Success = open )
    ->  Outcome = Success
    ;   Outcome = failure
    ).

judge(success(Checks), Outcome, Module, Verdict) :-
    (   Outcome == failure
    ->  ( met(comparison(Text)) -> atom_concat('failure of ', Text, Got) ; Got = failure ),
        Verdict = failed(failed, success, Got, [])
    ;   after_checks(Checks, Module, Outcome, Verdict)
    ).
judge(fail, Outcome, _, Verdict) :-
    ( Outcome == failure -> Verdict = passed ; Verdict = failed(succeeded, failure, success, []) ).
judge(throws(Ball), Outcome, _, failed('raised no exception', Expected, Got, [])) :-
    shown(Ball, Expected),
    ( Outcome == failure -> Got = failure ; Got = success ).
judge(all(Check), answers(Answers), Module, Verdict) :-
    Check =.. [Compare, _, Wanted],
    compared_answers(Module:Compare, Answers, Wanted, Verdict).
judge(set(Check), answers(Answers), Module, Verdict) :-
    Check =.. [Compare, _, Wanted],
    maplist(sort, [Answers, Wanted], [AnswerSet, WantedSet]),
    compared_answers(Module:Compare, AnswerSet, WantedSet, Verdict).

after_checks([], _, Verdict, Verdict).
after_checks([Check|Checks], Module, Success, Verdict) :-
    (   call(Module:Check) -> after_checks(Checks, Module, Success, Verdict)
    ;   Check =.. [Compare, Answer, Wanted], memberchk(Compare, [=, ==, =@=, =:=])
    ->  wrong('gave a wrong answer', Compare, Answer, Wanted, Verdict)
    ;   shown(Check, Text), atom_concat('failure of ', Text, Got),
        Verdict = failed('gave a wrong answer', success, Got, [])
    ).

compared_answers(Module:Compare, Answers, Wanted, Verdict) :-
    (   maplist(Module:Compare, Answers, Wanted) -> Verdict = passed
    ;   wrong('gave wrong answers', Compare, Answers, Wanted, Verdict)
    ).

wrong(Start, Compare, Answer, Wanted, failed(Summary, Expected, Got, [])) :-
    format(atom(Summary), '~a, compared by `~a`', [Start, Compare]),
    all_shown([Wanted, Answer], [Expected, Got]).

judge_ball(Expected, Ball, Limits, Verdict) :-
    (   Expected = throws(Pattern), matches(Pattern, Ball) -> Verdict = passed
    ;   ( expectation(Expected, Term) -> shown(Term, Wanted) ; Wanted = success ),
        (   Ball == time_limit_exceeded, time_limit(Limits, Seconds)
        ->  format(atom(Got), 'no result in ~w seconds', [Seconds]),
            Verdict = failed('ran out of time', Wanted, Got, [])
        ;   raised(raised, Ball, failed(Raised, _, Got, Details)),
            ( Expected = throws(_) -> Summary = 'raised the wrong exception' ; Summary = Raised ),
            Verdict = failed(Summary, Wanted, Got, Details)
        )
    ).

% A test may spell an error's context as SWI-Prolog does.
matches(Pattern, Ball) :- subsumes_term(Pattern, Ball).
matches(Pattern, error(Formal, Context)) :-
    ( var(Context) -> Place = Context ; Context = _/_, member(Place, [system:Context, Context]) ),
    subsumes_term(Pattern, error(Formal, context(Place, _))).

% expectation(+Option, -Wanted): the options that ask for something other than success.
expectation(fail, failure).
expectation(throws(Ball), Ball).
expectation(all(Check), Answers) :- arg(2, Check, Answers).
expectation(set(Check), Answers) :- arg(2, Check, Answers).

shown(Term, Text) :- all_shown([Term], [Text]).

% The variables are `_A`, `_B` and so on, and the same in all the terms.
all_shown(Terms, Texts) :-
    term_variables(Terms, Variables),
    foldl(variable_name, Variables, Names, 0, _),
    maplist(written([quoted(true), numbervars(true), max_depth(200), variable_names(Names)]),
            Terms,
            Texts).

variable_name(Variable, Name = Variable, Number, Next) :-
    format(atom(Name), '_~W', ['$VAR'(Number), [numbervars(true)]]),
    Next is Number + 1.

written(Options, Term, Text) :- format(atom(Text), '~W', [Term, Options]).

is_comparison(Goal) :-
    compound(Goal),
    compound_name_arity(Goal, Name, 2),
    memberchk(Name, [=, \=, ==, \==, =@=, \=@=, =:=, =\=, <, =<, >, >=, @<, @=<, @>, @>=, is]).

% Has each comparison in the outermost conjunction of a test note how it went.
watch_comparisons(Body, Watched) :- watched(Body, Watched, 1, _).

watched(Body, Watched, Position, Next) :-
    (   nonvar(Body), Body = (First, Rest)
    ->  Watched = (WatchedFirst, WatchedRest),
        watched(First, WatchedFirst, Position, Middle),
        watched(Rest, WatchedRest, Middle, Next)
    ;   is_comparison(Body)
    ->  Watched = (   Body *-> '$plunit':note_held(Position)
                  ;   '$plunit':note_failed(Position, Body)
                  ),
        Next is Position + 1
    ;   Watched = Body, Next = Position
    ).

note_held(Position) :-
    (   met(held(Position)) -> true
    ;   retractall(met(comparison(_))), assertz(met(held(Position)))
    ).

note_failed(Position, Goal) :-
    \+ met(held(Position)),
    \+ met(comparison(_)),
    Goal =.. [Name|Sides],
    all_shown(Sides, [Left, Right]),
    atomic_list_concat([Left, Name, Right], ' ', Text),
    assertz(met(comparison(Text))),
    fail.
