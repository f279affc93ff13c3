% What a host runs: the steps of `herbrand --test`, and a run that only keeps its results.
%
% The files of tests load first, and are then sealed: their units are taken out of sight, and any
% later change to their predicates fails the run. Only then does the program under test load.

% '$sealed'(Units, Settings)
:- dynamic('$sealed'/2).
% '$sealed_unit'(Name, Module, Parent)
:- dynamic('$sealed_unit'/3).

% The default time for a test, and the seconds left for the whole run, are 0 if there is no limit.
'$configure_tests'(Seconds, Left, KeepsLog) :-
    ( Seconds > 0 -> whole(Seconds, Shown), assertz('$setting'(timeout(Shown))) ; true ),
    ( Left > 0 -> get_time(Now), Deadline is Now + Left, assertz('$setting'('$deadline'(Deadline))) ; true ),
    ( KeepsLog == true -> assertz('$setting'('$log')) ; true ).

whole(Seconds, Shown) :- ( Seconds =:= round(Seconds) -> Shown is round(Seconds) ; Shown = Seconds ).

% Runs every test, writes nothing, and leaves the results in the log.
'$run_tests_quietly'(Seconds) :-
    '$clear_log',
    settings(Settings),
    findall(Unit, unit_with(_, all, Unit), Units),
    ( Seconds > 0 -> whole(Seconds, Shown), Own = [timeout(Shown)] ; Own = [] ),
    append([['$log', '$quiet', silent(true)], Own, Settings], Options),
    ignore(run_units(Units, Options)).

% A file of the program that halts or loops is given up. Whatever goes wrong is an entry in the log.
'$load_for_tests'(File) :-
    (   '$sealed'(_, Sealed)
    ->  ( time_limit(Sealed, Each) -> Seconds is max(Each, 2) ; Seconds = 0 ),
        Settings = [timeout(Seconds)|Sealed]
    ;   settings(Own), Settings = [timeout(0)|Own]
    ),
    '$load_errors'(Before),
    logged(Settings, load_guarded(File, Settings)),
    '$show_logged_output',
    '$load_errors'(After),
    (   After > Before
    ->  format(atom(Remark), 'the file `~a` did not load without errors', [File]),
        log(Settings, subject(_, [], loading-File), error, Remark)
    ;   '$skip_log_entry'
    ).

load_guarded(File, Limits) :-
    contained(Limits, '$consult_file'(File), Ending),
    (   Ending = thrown(Ball)
    ->  (   interruption(Ball, Limits, Summary, Got)
        ->  format(atom(Text), 'loading `~a` ~a, and was given up: ~a', [File, Summary, Got]),
            '$report_at'(load_error, [], Text, [])
        ;   '$report_caught'(Ball)
        )
    ;   true
    ).

'$seal_tests' :-
    settings(Settings),
    findall(Unit, unit_with(_, all, Unit), Units),
    findall(Module, '$unit'(_, Module, _, _, _), Modules),
    forall(( member(Module, Modules), is_test_vocabulary(Indicator) ), '$protect'(Module, Indicator)),
    forall(retract('$unit'(Name, Module, Parent, _, _)), assertz('$sealed_unit'(Name, Module, Parent))),
    assertz('$sealed'(Units, ['$sealed'|Settings])),
    '$seal'(Modules).

% What a test means by these names is never the program's to say.
is_test_vocabulary(Indicator) :-
    member(Indicator, [assertion/1, (=@=)/2, (\=@=)/2, forall/2, not/1, ignore/1]).

'$run_sealed_tests' :-
    '$sealed'(Units, Settings),
    forall(( member(Name/Arity, [run_tests/0, run_tests/1, run_tests/2, begin_tests/1, begin_tests/2,
                                 end_tests/1, set_test_options/1, assertion/1]),
             is_programs(user, Name/Arity) ),
           print_message(warning, format('the program defines ~q, which the tests do not use', [Name/Arity]))),
    (   Units == [] -> run_error(Settings, 'there are no tests to run')
    ;   run_units(Units, Settings),
        % A change might have had every test skipped.
        (   '$breach'(Changed)
        ->  atom_concat('the program has changed the tests\' predicate ', Changed, Text),
            run_error(Settings, Text)
        ;   true
        )
    ).

run_error(Settings, Text) :-
    '$report_at'(error, [], Text, []),
    log(Settings, subject(_, [], run-tests), error, Text),
    fail.

% The verdict on any test once the seal is broken.
breach(Limits, failed('cannot be trusted', 'the tests as they were loaded', Got, [help-Help])) :-
    memberchk('$sealed', Limits),
    '$breach'(Name),
    atom_concat('a change to ', Name, Got),
    Help = 'the program must not define that predicate; a helper of the tests belongs inside their unit'.

% Does Module see a predicate of this name that is the program's own?
is_programs(Module, Name/Arity) :-
    functor(Head, Name, Arity),
    '$is_programs'(Module:Head).

% With the option exercise(Indicators), the program must define these, and can hide no other
% predicate of the system or the library from the tests. Missing are those that it lacks.
missing_exercises(Module, Options, Missing) :-
    (   memberchk(exercise(_), Options)
    ->  findall(Indicator, ( member(exercise(List), Options), member(Given, List), indicator(Given, Indicator) ), Wanted),
        exclude(is_programs(Module), Wanted, Missing),
        '$programs_names'(Names),
        forall(( member(Other, Names), \+ memberchk(Other, Wanted) ), ignore('$protect'(Module, Other)))
    ;   Missing = []
    ).

indicator(Name/Arity, Name/Arity) :- atom(Name), is_of_type(nonneg, Arity).
indicator(Name//Count, Name/Arity) :- atom(Name), is_of_type(nonneg, Count), Arity is Count + 2.
