% Explains the query that was typed last. It is rehearsed, so no effect is repeated, and the rehearsal
% is compared with what the query did: answer(Fingerprint), `succeeded`, `failed`, `threw` or `stopped`.

explain_last_query(Explanation) :-
    (   typed_query(previous, Query, Names, IsWhole)
    ->  '$last_query'(Ending, Changes, Since),
        ( IsWhole == true -> Shown = Ending ; Shown = unknown ),
        (   Changes == changed
        ->  ending_words(Shown, Ended),
            words('The query ~w, and it changed the database. why. would have to run it again, so it shows nothing.',
                  [Ended], Sentence),
            declined(Sentence, Explanation)
        ;   explain_again(Query, Names, Shown, Since, Explanation)
        )
    ;   prose([0-'There is no query to explain yet. why(Goal) explains any goal.'], Explanation)
    ).

typed_query(Which, Query, Names, IsWhole) :-
    '$typed_term'(Which, Typed, Names),
    nonvar(Typed),
    ( system:'$query_module'(M) -> true ; M = user ),
    asked_about(Typed, M, Goal, IsWhole),
    request(why/1, M:Goal, [variable_names(Names)], Query).

% After sld_tree(Goal), time(Goal) and the like, the question is about Goal.
asked_about(Typed, M, Goal, IsWhole) :-
    (   Typed = (?- Inner), nonvar(Inner) -> asked_about(Inner, M, Goal, IsWhole)
    ;   Typed = (First, Inner), First == trace, nonvar(Inner) -> asked_about(Inner, M, Goal, IsWhole)
    ;   ( explains(Typed, _, Inner) -> IsWhole = false ; ( Typed = time(Inner) ; Typed = profile(Inner) ), IsWhole = true ),
        goal_kind(Typed, M, Kind),
        callee(Kind, library)
    ->  Goal = Inner
    ;   Goal = Typed, IsWhole = true
    ).

explain_again(Query, Names, Shown, Since, Explanation) :-
    % What has had an answer is in no loop before it.
    ( has_succeeded(Shown) -> default(steps(Most)), Limits = [steps(Most)] ; Limits = [] ),
    silently(explain_proofs(Query, ['$rehearsal'|Limits], Found, Result), Output),
    ( Output == '' -> Remarks = [] ; Remarks = ['The query\'s output is not repeated.'] ),
    ending_words(Shown, Ended),
    (   is_unfinished(Result), memberchk(Shown, [answer(_), succeeded, failed])
    ->  words('The query ~w, but why. cannot follow it to the end.', [Ended], Sentence),
        preface([Sentence|Remarks], Found, Explanation)
    ;   agrees(Shown, Result, Names) -> preface(Remarks, Found, Explanation)
    ;   Since == reloaded
    ->  words('The query ~w, but the program has been loaded again since. This is how it goes now.', [Ended],
              Sentence),
        preface([Sentence|Remarks], Found, Explanation)
    ;   words('The query ~w, but a second run differs, so the first has changed something that it depends on.',
              [Ended], Sentence),
        declined(Sentence, Explanation)
    ).

declined(Sentence, Explanation) :-
    prose([0-Sentence, 0-'why(Goal) runs a goal again, with its effects, as things now stand.'], Explanation).

has_succeeded(answer(_)).
has_succeeded(succeeded).

is_unfinished(effect(_)).
is_unfinished(gave_up(_, _, _, _)).

agrees(unknown, _, _).
agrees(stopped, _, _).
agrees(succeeded, answer(_), _).
agrees(answer(Fingerprint), answer(Answer), Names) :-
    maplist(named_value(Answer), Names, Values),
    '$answer_fingerprint'(Values, Fingerprint).
agrees(failed, failed(_), _).
agrees(threw, Result, _) :- ( Result = raised(_, _) -> true ; is_unfinished(Result) ).

named_value(Answer, Name = _, Value) :- ignore(memberchk(Name = Value, Answer)).

ending_words(Shown, Text) :-
    (   has_succeeded(Shown) -> Text = succeeded
    ;   Shown == failed -> Text = failed
    ;   Shown == threw -> Text = 'raised an exception'
    ;   Shown == stopped -> Text = 'was stopped'
    ;   Text = 'has run'
    ).

% runaway(-Diagnosis, -Advice): the loop in which the query has used up the memory, if a short rehearsal
% shows one.
runaway(Diagnosis, Advice) :-
    typed_query(query, Query, _, true),
    silently(outcome(failure, Query, ['$rehearsal', '$steps'(1000000)], nothing, Outcome), _),
    Outcome = gave_up(_, _, Loop, _),
    Loop \== none,
    loop_words(Loop, _, [Diagnosis, Advice]).

nothing(_, _) :- fail.
