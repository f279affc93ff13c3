% Runs files of the INRIA suite. For each case it prints `pass File:Number`, or
% `fail File:Number` with the goal, the expected result and the actual one.

:- op(700, xfx, <--).

% The suite expects its driver to define these two.
run_tests(Files) :- maplist(run_file, Files).

exists(Name/Arity) :- functor(Head, Name, Arity), predicate_property(Head, built_in).

run_file(Path) :-
    atomic_list_concat(Parts, /, Path),
    last(Parts, File),
    setup_call_cleanup(open(Path, read, Stream), run_cases(Stream, File, 1), close(Stream)),
    set_prolog_flag(double_quotes, codes).

run_cases(Stream, File, Number) :-
    read(Stream, Case),
    (   Case = [Goal, Expected], Case \== end_of_file
    ->  outcome(Goal, Expected, Outcome),
        set_prolog_flag(unknown, error),
        (   \+ \+ agrees(Expected, Goal, Outcome)
        ->  format('pass ~w:~d~n', [File, Number])
        ;   format('fail ~w:~d ~q: expected ~q, got ~q~n', [File, Number, Goal, Expected, Outcome])
        ),
        Next is Number + 1,
        run_cases(Stream, File, Next)
    ;   Case == end_of_file
    ).

% These cases are halt/0 and halt/1, which the command line's tests cover.
outcome(_, impl_defined, not_run) :- !.
outcome(Goal, _, Outcome) :-
    catch(( with_output_to(atom(_), findall(Goal, Goal, Answers)), Outcome = answers(Answers) ),
          Ball,
          Outcome = thrown(Ball)).

agrees(impl_defined, _, not_run).
agrees(success, _, answers([_|_])).
agrees(failure, _, answers([])).
agrees(Substitutions, Goal, answers(Answers)) :-
    is_list(Substitutions),
    maplist(answer_agrees(Goal), Substitutions, Answers).
agrees(Error, _, thrown(error(Actual, _))) :- subsumes_term(Error, Actual).
agrees(system_error, _, thrown(Ball)) :- Ball \= error(_, _).

% The goal's variables that the substitution mentions have its values, up to renaming.
answer_agrees(Goal, Substitution, Answer) :-
    term_variables(Goal, Vars),
    include(occurs_in(Substitution), Vars, Mentioned),
    copy_term(Goal-Mentioned, Answer-Actual),
    \+ \+ ( maplist(bind, Substitution), Mentioned =@= Actual ).

occurs_in(Term, Var) :- contains_var(Var, Term).

bind(Var <-- Var).
