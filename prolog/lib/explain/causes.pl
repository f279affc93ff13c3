% Why a goal failed that has no clauses to follow: a built-in, a negation, or a head under constraints.

cause_sentence(Start, Cause, Goal, Names, Sentence) :-
    (   cause_phrase(Cause, Goal, Names, Reason) -> words('~w: ~w.', [Start, Reason], Sentence)
    ;   atom_concat(Start, '.', Sentence)
    ).

cause_phrase(Cause, Goal, Names, Reason) :- findall(Words, once(cause_words(Cause, Goal, Names, Words)), [Reason]).

% What takes lines of its own.
cause_remark(parsed(Sentences, _), Remark) :- member(Remark, Sentences).
cause_remark(holds(reasons(_, Reasons)-Omitted, _), Remark) :-
    Reasons \== [],
    maplist(=('...'), Omitted),
    goals_words([], Reasons, Words),
    words('that clause applies because of ~w', [Words], Remark).

cause_words(step(_, _, _), Goal, Names, Text) :-
    ( Goal = (S = T) ; Goal = unify_with_occurs_check(S, T) ),
    obstacle(S, T, Obstacle),
    misfit_words(Names, Obstacle, none, Words),
    (   Obstacle = clash([], _, _), member(Side, [S, T]), compound(Side),
        functor(Side, Name, Arity), Wider is Arity + 1, current_predicate(_:Name/Wider)
    ->  words('~w; `=` calls nothing, and the predicate ~q gives its result in an argument', [Words, Name/Wider], Text)
    ;   Text = Words
    ).
cause_words(step(_, refused, _), _, _, 'the occurs check refuses a binding').
cause_words(step(Callee, _, Constraints), Goal, Names, Text) :-
    failure_words(Callee, Goal, Words),
    (   Constraints = (Goal-Pending)-_, is_list(Pending), Pending \== []
    ->  constraints_words(Names, Pending, Others), words('~w; ~w', [Words, Others], Text)
    ;   Text = Words
    ).
cause_words(step(_, _, (Goal-Pending)-_), Goal, Names, Text) :-
    is_list(Pending),
    (   Goal = (_ = _) -> refusal_words(Names, Pending, Text)
    ;   Pending \== [], constraints_words(Names, Pending, Text)
    ).
cause_words(step(built_in, _, _), Goal, Names, Text) :- built_in_words(Goal, Names, Text).
cause_words(tabled(_, _), _, _, 'its table has no such answer').
cause_words(answers(Count, Goals), _, _, Text) :-
    Count > 0,
    counted(Count, answer, Answers),
    findall(Goal, limit(4, member(Goal, Goals)), First),
    goals_words([], First, Words),
    ( Count > 4 -> More = ', …' ; More = '' ),
    words('its goal has ~w (~w~w), but its other arguments do not fit that', [Answers, Words, More], Text).
cause_words(step(unknown, _, _), Goal, _, Text) :-
    functor(Goal, Name, Arity),
    words('there is no ~q', [Name/Arity], Text).
cause_words(head((Copy-Pending0)-_), Goal, Names, Text) :-
    ( Copy = Goal, is_list(Pending0) -> Pending = Pending0 ; Pending = [] ),
    refusal_words(Names, Pending, Words),
    words('the head unifies, but ~w', [Words], Text).
cause_words(holds(Snapshot, Ref), Goal, Names0, Text) :-
    arg(1, Goal, Negated),
    named_copy(Snapshot, reasons(Instance, _), Instance, query(Negated, _, Names0), Names1),
    '$name_variables'(Instance, Names1, Names, _),
    body_words(Names, Instance, Words),
    (   Ref = ref(_, _, Number, Origin)
    ->  clause_words(Number, Origin, Clause), words(', by ~w', [Clause], By)
    ;   By = ''
    ),
    words('~w holds~w', [Words, By], Text).

built_in_words(Result is Expression, Names, Text) :-
    compound(Expression),
    value(Expression, Value),
    maplist(term_words(Names), [Value, Result], Words),
    words('the value is ~w, not ~w', Words, Text).
built_in_words(Goal, Names, Text) :-
    Goal =.. [Name, Left, Right],
    memberchk(Name, [<, >, =<, >=, =:=, =\=]),
    ( compound(Left) ; compound(Right) ),
    maplist(value, [Left, Right], Values),
    Evaluated =.. [Name|Values],
    goal_words(Names, Evaluated, Words),
    words('that is ~w', [Words], Text).
built_in_words(S \= T, _, 'the two sides unify') :- S \== T.
built_in_words(S == T, _, 'the two sides would unify, but == binds nothing') :- unifies(S, T).

% Only where a second evaluation gives the same.
value(Expression, Value) :-
    \+ varies(Expression),
    catch(Value is Expression, error(_, _), fail).
