% Unit tests: declaring and choosing them.
%
% A unit is a module whose parent is the module around it. Each test becomes a clause of
% '$test'(Number, Name, Options, Place) there, so it is compiled, reloaded and shown in a
% backtrace like any other. That name is private, as are those of the dynamic predicates here, so
% that a program can neither read the tests nor change how they are judged.

:- module(plunit,
          [ begin_tests/1, begin_tests/2, end_tests/1, run_tests/0, run_tests/1, run_tests/2,
            set_test_options/1, load_test_files/1, current_test_unit/2, current_test/5,
            '$configure_tests'/3, '$load_for_tests'/1, '$seal_tests'/0, '$run_sealed_tests'/0,
            '$run_tests_quietly'/1
          ]).

:- include(plunit/runner).
:- include(plunit/guards).
:- include(plunit/grading).

% '$unit'(Name, Module, Parent, File, Options)
:- dynamic('$unit'/5).
% '$quotes_outside'(Module, DoubleQuotes), for each unit that is open.
:- dynamic('$quotes_outside'/2).
:- dynamic('$setting'/1).
:- dynamic('$tests_declared'/1).

'$tests_declared'(0).

begin_tests(Name) :- begin_tests(Name, []).

begin_tests(Name, Given) :-
    must_be(ground, Name),
    (   prolog_load_context(module, Parent), prolog_load_context(source, File) -> true
    ;   permission_error(begin, unit_test, Name)
    ),
    (   retract('$unit'(Name, Module, Parent, File, _)) -> true
    ;   unused_module(Name, Module)
    ),
    '$set_parent_module'(Module, Parent),
    '$set_source_module'(Module),
    discontiguous(Module:'$test'/4),
    current_prolog_flag(double_quotes, Quotes),
    asserta('$quotes_outside'(Module, Quotes)),
    % The unit opens even if its options are wrong, so that its tests do not land outside it.
    catch(checked(whole_unit_option, Given, Options),
          Error,
          Options = [blocked('its options are wrong')]),
    assertz('$unit'(Name, Module, Parent, File, Options)),
    ( var(Error) -> true ; throw(Error) ).

% Two files may each have a unit of the same name.
unused_module(Name, Module) :-
    (   format(atom(Module), 'plunit_~w', [Name])
    ;   between(2, inf, Number), format(atom(Module), 'plunit_~w_~d', [Name, Number])
    ),
    \+ '$unit'(_, Module, _, _, _),
    \+ '$sealed_unit'(_, Module, _),
    !.

end_tests(Name) :-
    (   prolog_load_context(module, Module), '$unit'(Open, Module, Parent, _, _) -> true
    ;   existence_error(open_unit_test, Name)
    ),
    (   Name == Open -> true
    ;   print_message(warning, format('this ends the unit `~q`, not `~q`', [Open, Name]))
    ),
    once(retract('$quotes_outside'(Module, Quotes))),
    set_prolog_flag(double_quotes, Quotes),
    '$set_source_module'(Parent).

system:'$term_hook'(Module, Clause, Stored) :-
    '$unit'(_, Module, _, _, _),
    test_clause(Clause, Stored).

test_clause(Clause, ('$test'(Number, Name, Options, Place) :- Watched)) :-
    nonvar(Clause),
    ( Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    nonvar(Head),
    ( Head = test(Name) -> Given = [] ; Head = test(Name, Given) ),
    must_be(nonvar, Name),
    checked(test_option, Given, Options),
    one_expectation(Options),
    once(retract('$tests_declared'(Last))),
    Number is Last + 1,
    assertz('$tests_declared'(Number)),
    '$clause_place'(Place),
    watch_comparisons(Body, Watched).

% checked(+Kind, +Given, -Options): the list of one option or several, each in its standard form.
checked(Kind, Given, Options) :-
    (   nonvar(Given), ( Given == [] ; Given = [_|_] ) -> must_be(list, Given), List = Given
    ;   List = [Given]
    ),
    maplist(standard_form(Kind), List, Options).

standard_form(Kind, Given, Option) :-
    must_be(nonvar, Given),
    ( call(Kind, Given, Standard) -> Option = Standard ; domain_error(Kind, Given) ).

test_option(true, true(true)).
test_option(true(Check), true(Check)).
test_option(fail, fail).
test_option(false, fail).
test_option(throws(Ball), throws(Ball)).
test_option(exception(Ball), throws(Ball)).
test_option(error(Formal), throws(error(Formal, _))).
test_option(error(Formal, Context), throws(error(Formal, Context))).
test_option(all(Check), all(Check)) :- answers_check(Check).
test_option(set(Check), set(Check)) :- answers_check(Check).
test_option(nondet, nondet).
test_option(fixme(Reason), fixme(Reason)).
test_option(forall(Generator), forall(Generator)).
test_option(Check, true(Check)) :- is_comparison(Check).
test_option(Given, Option) :- unit_option(Given, Option).

answers_check(Check) :- compound(Check), functor(Check, _, 2).

whole_unit_option(exercise(Indicators), exercise(Indicators)) :-
    is_list(Indicators), forall(member(Given, Indicators), indicator(Given, _)).
whole_unit_option(Given, Option) :- unit_option(Given, Option).

unit_option(blocked(Reason), blocked(Reason)).
unit_option(condition(Goal), condition(Goal)).
unit_option(setup(Goal), setup(Goal)).
unit_option(cleanup(Goal), cleanup(Goal)).
unit_option(sto(Trees), occurs_check(Mode)) :-
    atom(Trees), memberchk(Trees-Mode, [finite_trees-true, rational_trees-false]).
unit_option(Given, Option) :- limit_option(Given, Option).

limit_option(occurs_check(Mode), occurs_check(Mode)) :-
    is_of_type(oneof([true, false, error]), Mode).
limit_option(timeout(Seconds), timeout(Seconds)) :- number(Seconds).

run_option(load(When), load(When)) :- is_of_type(oneof([never, always, normal]), When).
run_option(silent(Boolean), silent(Boolean)) :- is_of_type(boolean, Boolean).
run_option(Given, Option) :- limit_option(Given, Option).
run_option(Ignored, Ignored) :-
    memberchk(Ignored, [run(_), sto(_), cleanup(_), concurrent(_), jobs(_), format(_), output(_)]).

% Any number of checks may follow a success, but no other expectation goes with another.
one_expectation(Options) :-
    (   select(Option, Options, Others), expectation(Option, _), member(Other, Others),
        ( expectation(Other, _) ; Other = true(Check), Check \== true )
    ->  throw(error(permission_error(combine, test_options, Options),
                    context(_, 'a test expects one of: success, failure, a ball, all answers')))
    ;   true
    ).

set_test_options(Given) :-
    checked(run_option, Given, Options),
    forall(member(Option, Options), asserta('$setting'(Option))).

current_test_unit(Name, Options) :- '$unit'(Name, _, _, _, Options).

current_test(Unit, Name, Line, Module:Head, Options) :-
    '$unit'(Unit, Module, _, _, _),
    Head = '$test'(_, Name, Options, Place),
    '$clause'(Module:Head, _),
    '$place_line'(Place, _, Line).

run_tests :- run_tests(all).

run_tests(Spec) :- run_tests(Spec, []).

% Once the tests are sealed, only the host runs any.
run_tests(Spec, Given) :-
    checked(run_option, Given, Own),
    settings(Settings),
    append(Own, Settings, Options),
    (   '$sealed'(_, _) -> true
    ;   option(load(never), Options) -> run_units([], Options)
    ;   findall(Unit, chosen_unit(Spec, Unit), Units), run_units(Units, Options)
    ).

settings(Settings) :- findall(Option, '$setting'(Option), Settings).

chosen_unit(Spec, Unit) :-
    must_be(nonvar, Spec),
    (   is_list(Spec) -> member(Each, Spec), chosen_unit(Each, Unit)
    ;   Spec == all, \+ '$unit'(all, _, _, _, _) -> unit_with(_, all, Unit)
    ;   Spec = Name:Tests
    ->  must_be_unit(Name),
        ( is_list(Tests) -> Names = Tests ; Names = [Tests] ),
        forall(member(Test, Names), must_be_test(Name, Test)),
        unit_with(Name, Names, Unit)
    ;   must_be_unit(Spec), unit_with(Spec, all, Unit)
    ).

must_be_unit(Name) :- ( \+ '$unit'(Name, _, _, _, _) -> existence_error(unit_test, Name) ; true ).

must_be_test(Unit, Name) :-
    ( \+ current_test(Unit, Name, _, _, _) -> existence_error(test, Unit:Name) ; true ).

unit_with(Name, Wanted, unit(Name, Module, Options, Tests)) :-
    '$unit'(Name, Module, _, _, Options),
    findall(Test,
            (   Test = '$test'(_, TestName, _, _),
                '$clause'(Module:Test, _),
                ( Wanted == all -> true ; \+ \+ memberchk(TestName, Wanted) )
            ),
            Tests),
    Tests \== [].

parent(Module, Parent) :- ( '$unit'(_, Module, Parent, _, _) ; '$sealed_unit'(_, Module, Parent) ), !.

% What a test asserts and retracts must be what the code around it sees.
share_dynamic_predicates(Outer, Module) :-
    forall(( current_predicate(Outer:Name/Arity),
             functor(Head, Name, Arity),
             predicate_property(Outer:Head, dynamic),
             '$home_module'(Outer:Head, Home),
             '$home_module'(Module:Head, Home)
           ),
           '$import'(Module, Outer, Name/Arity)),
    (   Outer == user -> true
    ;   parent(Outer, Parent) -> share_dynamic_predicates(Parent, Module)
    ;   share_dynamic_predicates(user, Module)
    ).

load_test_files(Options) :-
    must_be(list, Options),
    findall(Module:Tests,
            (   source_file(File),
                file_name_extension(Base, _, File),
                file_name_extension(Base, plt, Tests),
                Tests \== File,
                exists_file(Tests),
                ( '$loaded_source'(File, _, Module), Module \== [] -> true ; Module = user )
            ),
            Files),
    maplist(ensure_loaded, Files).
