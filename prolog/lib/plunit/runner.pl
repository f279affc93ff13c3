% Running the tests of library(plunit), and reporting on them.
%
% The verdict on a test is `passed`, `skipped`, `open` (passed, but left a choice point) or
% failed(Summary, Expected, Got, Details). A subject is subject(Title, Place, Unit-Name): a test,
% one case of it, or a unit.

% What the running test has met: assertion(Text) for each that failed, held(Position) for each
% comparison that has held, and comparison(Text) for the one that it has not got past.
:- dynamic('$met'/1).

run_units(Units, Settings) :-
    findall(Count, ( member(Unit, Units), unit_count(Unit, Settings, Count) ), Counts),
    (   memberchk('$quiet', Settings) -> true
    ;   Counts == [] -> print_message(warning, format('there are no tests to run', []))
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
    format(atom(Title), 'the unit `~q`', [Name]),
    Subject = subject(Title, none, Name-Name),
    missing_exercises(Module, Options, Missing),
    parent(Module, Parent),
    share_dynamic_predicates(Parent, Module),
    (   memberchk(blocked(Reason), Options)
    ->  inform(Settings, 'the unit `~q` is blocked: ~w', [Name, Reason]),
        Verdict = blocked
    ;   Missing = [_|_]
    ->  all_shown(Missing, Texts), atomic_list_concat(Texts, ', ', Wanted),
        Verdict = failed('tests what the program does not define', Wanted, 'no definition', [])
    ;   Run = findall(Each,
                      ( member(Test, Tests), test_count(Name, Module, Defaults, Test, Each) ),
                      Counts),
        unit_limits(Settings, Limits),
        with_fixture(Subject, Module, Options, Limits, Run, Verdict)
    ),
    (   var(Verdict) -> member(Count, Counts)
    ;   ( Verdict = failed(_, _, _, _) -> report(Settings, Subject, Verdict), Count = failed ; Count = Verdict ),
        ( var(Reason) -> Remark = '' ; format(atom(Remark), '~w', [Reason]) ),
        member(Test, Tests),
        test_subject(Name, Test, Skipped),
        log(Settings, Skipped, Count, Remark)
    ).

% The setup of a unit has a time limit only when the tests are sealed.
unit_limits(Settings, Limits) :-
    ( memberchk('$sealed', Settings) -> Limits = Settings ; Limits = [timeout(0)|Settings] ).

test_subject(Unit, '$test'(_, Name, _, Place), subject(Title, Place, Unit-Text)) :-
    format(atom(Title), 'the test `~W` of `~q`', [Name, [quoted(true), max_depth(10)], Unit]),
    format(atom(Text), '~W', [Name, [max_depth(10), numbervars(true)]]).

% A test with the option forall/1 counts once for each case.
test_count(Unit, Module, Defaults, Test, Count) :-
    Test = '$test'(_, _, Options, _),
    test_subject(Unit, Test, Subject),
    append(Options, Defaults, Limits),
    (   memberchk(blocked(Reason), Options)
    ->  remark(Defaults, Subject, 'is blocked', Reason, blocked),
        Count = blocked
    ;   goals(forall, Options, Generators),
        term_variables(Generators, Variables),
        cases(Module, Generators, Limits, Cases, Verdict),
        (   var(Verdict)
        ->  member(Variables, Cases),
            case_subject(Subject, Variables, Case),
            Run = verdict(Module:Test, Options, Limits, Verdict),
            logged(Defaults, with_fixture(Case, Module, Options, Limits, Run, Verdict))
        ;   Case = Subject
        ),
        count(Verdict, Case, Options, Defaults, Count)
    ).

% Cases are the values of the generators' variables. A sealed test with none is skipped, so that
% it still shows in the report.
cases(_, [], _, Cases, _) :- !, Cases = [[]].
cases(Module, Generators, Limits, Cases, Verdict) :-
    term_variables(Generators, Variables),
    contained(Limits, findall(Variables, maplist(call_in(Module), Generators), Cases), Ending),
    (   Ending = thrown(Ball) -> raised('has a generator that ', Ball, Limits, Verdict)
    ;   Cases == [], memberchk('$sealed', Limits) -> Verdict = skipped
    ;   true
    ).

case_subject(Subject, [], Case) :- !, Case = Subject.
case_subject(subject(Title, Place, Unit-Name), Values, subject(Long, Place, Unit-Short)) :-
    shown(Values, Text),
    format(atom(Long), '~a, for ~a,', [Title, Text]),
    format(atom(Short), '~a ~a', [Name, Text]).

count(skipped, Subject, _, Settings, Count) :- !, log(Settings, Subject, skipped, ''), Count = skipped.
count(Verdict, Subject, Options, Settings, Count) :-
    memberchk(fixme(Reason), Options),
    !,
    (   Verdict = failed(_, _, _, _) -> State = 'is marked fixme, and fails'
    ;   State = 'is marked fixme, but passes'
    ),
    remark(Settings, Subject, State, Reason, fixme),
    Count = fixme.
count(passed, Subject, _, Settings, passed) :- log(Settings, Subject, passed, '').
% Counting clauses changes which choice points are left.
count(open, Subject, _, Settings, passed) :-
    Subject = subject(Title, Place, _),
    format(atom(Text), '~a passed, but left a choice point', [Title]),
    Help = 'if more answers are meant, give the test the option `nondet`',
    ( '$counts_clauses' -> true ; warn(Settings, Place, Text, [help-Help]) ),
    log(Settings, Subject, passed, '').
count(failed(Summary, Expected, Got, Details), Subject, _, Settings, failed) :-
    report(Settings, Subject, failed(Summary, Expected, Got, Details)),
    log(Settings, Subject, failed, '').

remark(Settings, Subject, State, Reason, Count) :-
    Subject = subject(Title, Place, _),
    '$place_line'(Place, File, Line),
    format(atom(Text), '~a ~a: ~w', [Title, State, Reason]),
    inform(Settings, '~a:~d: ~a', [File, Line, Text]),
    log(Settings, Subject, Count, Text).

report(Settings, subject(Title, Place, _), failed(Summary, Expected, Got, Details)) :-
    format(atom(Text), '~a ~a', [Title, Summary]),
    format(atom(Note), 'expected: ~a~n     got: ~a', [Expected, Got]),
    ( memberchk('$quiet', Settings) -> Kind = quiet ; Kind = error ),
    '$report_at'(Kind, Place, Text, [note-Note|Details]).

warn(Settings, Place, Text, Details) :-
    ( memberchk('$quiet', Settings) -> true ; '$report_at'(warning, Place, Text, Details) ).

% Calls Goal once. If there is a log, its time and its output go to the next entry.
logged(Settings, Goal) :-
    (   memberchk('$log', Settings), '$start_log_entry' -> call_cleanup(once(Goal), '$stop_log_entry')
    ;   once(Goal)
    ).

log(Settings, subject(_, Place, Unit-Name), Count, Remark) :-
    (   memberchk('$log', Settings)
    ->  format(atom(UnitName), '~w', [Unit]), '$log_result'(UnitName, Name, Place, Count, Remark)
    ;   true
    ).

% The goals of all the options of this name. They share their variables with the test.
goals(Name, Options, Goals) :- convlist(goal_of(Name), Options, Goals).

goal_of(Name, Option, Goal) :- Option =.. [Name, Goal].

call_in(Module, Goal) :- call(Module:Goal).

% with_fixture(+Subject, +Module, +Options, +Limits, +Run, -Verdict): calls Run between the setup
% and the cleanup. Binds Verdict if the condition or the setup prevents that.
with_fixture(Subject, Module, Options, Limits, Run, Verdict) :-
    step(condition, Module, Options, Limits, Condition),
    (   Condition == failure -> Verdict = skipped
    ;   Condition \== success -> Verdict = Condition
    ;   step(setup, Module, Options, Limits, Setup),
        (   Setup == failure -> Verdict = failed('has a setup that failed', success, failure, [])
        ;   Setup \== success -> Verdict = Setup
        ;   once(Run), clean_up(Subject, Module, Options, Limits)
        )
    ).

step(Name, Module, Options, Limits, Result) :-
    goals(Name, Options, Goals),
    ( Goals == [] -> Ending = success ; contained(Limits, maplist(call_in(Module), Goals), Ending) ),
    (   Ending = thrown(Ball)
    ->  format(atom(Start), 'has a ~a that ', [Name]), raised(Start, Ball, Limits, Result)
    ;   Result = Ending
    ).

clean_up(subject(Title, Place, _), Module, Options, Limits) :-
    step(cleanup, Module, Options, Limits, Result),
    (   Result == success -> true
    ;   (   Result = failed(Summary, _, _, Details) -> true
        ;   Summary = 'has a cleanup that failed', Details = []
        ),
        format(atom(Text), '~a ~a', [Title, Summary]),
        warn(Limits, Place, Text, Details)
    ).

% The verdict for a ball that has just been caught, while its backtrace is at hand.
raised(Start, Ball, Limits, failed(Summary, success, Got, Details)) :-
    (   interruption(Ball, Limits, What, Got) -> Details = []
    ;   What = 'raised an exception', shown(Ball, Got), '$thrown_details'(Ball, Details)
    ),
    atom_concat(Start, What, Summary).

verdict(Test, Options, Limits, Verdict) :-
    (   member(Expected, Options), expectation(Expected, _) -> true
    ;   goals(true, Options, Checks), Expected = success(Checks)
    ),
    retractall('$met'(_)),
    Run = checking_occurs(Limits, judged(Expected, Test, Limits, Judged)),
    '$debug':on_failed_assertion('$plunit':note_assertion, '$plunit':Run),
    findall(Text, '$met'(assertion(Text)), Assertions),
    (   breach(Limits, Breach) -> Verdict = Breach
    ;   Assertions \== []
    ->  atomic_list_concat(Assertions, '\n          failure of ', Failed),
        atom_concat('failure of ', Failed, Got),
        Verdict = failed('failed an assertion', success, Got, [])
    ;   Judged == open, memberchk(nondet, Options) -> Verdict = passed
    ;   Verdict = Judged
    ).

note_assertion(Qualified) :-
    strip_module(Qualified, _, Goal),
    shown(Goal, Text),
    assertz('$met'(assertion(Text))).

checking_occurs(Limits, Goal) :-
    (   memberchk(occurs_check(Mode), Limits)
    ->  current_prolog_flag(occurs_check, Usual),
        setup_call_cleanup(set_prolog_flag(occurs_check, Mode),
                           once(Goal),
                           set_prolog_flag(occurs_check, Usual))
    ;   once(Goal)
    ).

% A sealed test that leaves other streams current does not take the output of the next.
judged(Expected, Test, Limits, Verdict) :-
    Test = Module:_,
    Run = ( outcome(Expected, Test, Outcome), judge(Expected, Outcome, Module, Verdict) ),
    contained(Limits, Run, Ending),
    ( memberchk('$sealed', Limits) -> set_input(user_input), set_output(user_output) ; true ),
    ( Ending = thrown(Ball) -> judge_ball(Expected, Ball, Limits, Verdict) ; true ).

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
    ->  ( '$met'(comparison(Text)) -> atom_concat('failure of ', Text, Got) ; Got = failure ),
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

% A test expects the end of its time only if it names that ball.
judge_ball(Expected, Ball, Limits, Verdict) :-
    (   Expected == throws(time_limit_exceeded), Ball == '$timed_out',
        \+ ( time_left(Limits, Left), Left =< 0 )
    ->  Verdict = passed
    ;   Expected = throws(Pattern), \+ interruption(Ball, Limits, _, _), matches(Pattern, Ball) -> Verdict = passed
    ;   ( expectation(Expected, Term) -> shown(Term, Wanted) ; Wanted = success ),
        raised('', Ball, Limits, failed(Raised, _, Got, Details)),
        (   Expected = throws(_), Raised == 'raised an exception' -> Summary = 'raised the wrong exception'
        ;   Summary = Raised
        ),
        Verdict = failed(Summary, Wanted, Got, Details)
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
    (   '$met'(held(Position)) -> true
    ;   retractall('$met'(comparison(_))), assertz('$met'(held(Position)))
    ).

note_failed(Position, Goal) :-
    \+ '$met'(held(Position)),
    \+ '$met'(comparison(_)),
    Goal =.. [Name|Sides],
    all_shown(Sides, [Left, Right]),
    atomic_list_concat([Left, Name, Right], ' ', Text),
    assertz('$met'(comparison(Text))),
    fail.
