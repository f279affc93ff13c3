% Runs the case file that the flag argv names. Each term in it is a goal that must succeed,
% a directive, or a clause `Head :- Body` for later goals to use.

:- op(1150, xfx, [raises, prints]).
:- op(800, xfx, yields).

% Goal throws error(Formal, _), with Formal an instance of Expected.
Goal raises Expected :-
    catch(( Goal -> Outcome = success ; Outcome = failure ), error(Formal, _), Outcome = Formal),
    ( subsumes_term(Expected, Outcome) -> true ; throw(got(Outcome)) ).

Goal prints Expected :-
    with_output_to(atom(Text), Goal),
    same(Text, Expected).

Expression yields Expected :-
    Value is Expression,
    same(Value, Expected).

answers(Template, Goal, Expected) :-
    findall(Template, Goal, Answers),
    same(Answers, Expected).

% Goal succeeds and leaves no choice point.
det(Goal) :-
    call_cleanup(Goal, Exited = true),
    ( Exited == true -> true ; throw(got(choice_point)) ).

same(Actual, Expected) :-
    ( Actual =@= Expected -> true ; throw(got(Actual)) ).

run_cases :-
    current_prolog_flag(argv, [File]),
    open(File, read, Stream),
    run_cases(Stream, 0, 0).

run_cases(Stream, Count, Wrong) :-
    read_term(Stream, Case, [term_position('$stream_position'(_, Line, _, _))]),
    (   Case == end_of_file
    ->  format('~d cases, ~d wrong~n', [Count, Wrong]),
        Count > 0
    ;   ( \+ \+ passes(Case, Line) -> Wrong1 = Wrong ; Wrong1 is Wrong + 1 ),
        Count1 is Count + 1,
        run_cases(Stream, Count1, Wrong1)
    ).

passes(Case, Line) :-
    catch(( run_case(Case) -> Outcome = passed ; Outcome = failed ), Outcome, true),
    set_input(user_input),
    set_output(user_output),
    (   Outcome == passed
    ->  true
    ;   format('line ~d: ~W~n', [Line, Outcome, [quoted(true), max_depth(20)]]),
        fail
    ).

run_case((:- Directive)) :- !, call(Directive).
run_case((Head :- Body)) :- !, assertz((Head :- Body)).
run_case(Goal) :- call(Goal).
