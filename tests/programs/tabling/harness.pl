% Runs the `case(Goal)` facts of another file, whose goals must succeed.

main :-
    forall(case(Goal),
           (   abolish_all_tables,
               catch(Goal, Ball, ( print(threw(Ball)), nl, fail )) -> true
           ;   format('wrong: ~W~n', [Goal, [quoted(true), max_depth(12)]])
           )).

% The answers of Goal, sorted but not rid of repeats, are variants of Expected.
gives(Template, Goal, Expected) :-
    findall(Template, Goal, Found),
    msort(Found, Sorted),
    ( Sorted =@= Expected -> true ; throw(got(Sorted)) ).

raises(Goal, Expected) :-
    catch(( Goal, fail ; Formal = none ), error(Formal, _), true),
    ( subsumes_term(Expected, Formal) -> true ; throw(got(Formal)) ).

det(Goal) :- call_cleanup(Goal, Exited = true), Exited == true.

tick :- nb_getval(ticks, Before), After is Before + 1, nb_setval(ticks, After).
ticks(Goal, Count) :- nb_setval(ticks, 0), forall(Goal, true), nb_getval(ticks, Count).
