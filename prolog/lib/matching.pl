% Rules written `Head, Guard => Body`, which match their goal without binding it, and commit.
%
% Each becomes a plain clause that tests the arguments one level at a time, since subsumes_term/2
% would take time in the size of the goal. A last clause throws the error for a goal with no rule.

:- module(matching, ['$add_matching_rule'/3]).

'$add_matching_rule'(M, Left, Right) :-
    (   nonvar(Left), Left = (Qualified, Conditions) -> true ; Qualified = Left, Conditions = true ),
    strip_module(M:Qualified, Home, Pattern),
    must_be(callable, Pattern),
    functor(Pattern, Name, Arity), functor(Head, Name, Arity), functor(Unmatched, Name, Arity),
    Head =.. [_|Arguments],
    arguments(Pattern, Head, [], Seen, Tests, Further),
    guard(Conditions, Arguments, Seen, Further, Rest),
    expand_goal(M:Rest, Guard), expand_goal(M:Right, Body),
    conjunction(Tests, Guard, Body, Goals),
    Error = error(existence_error(matching_rule, Unmatched), Name/Arity),
    '$add_rule_before'(M, (Home:Head :- Goals), (Home:Unmatched :- throw(Error))).

arguments(Pattern, Term, Seen0, Seen) -->
    { Pattern =.. [_|Patterns], Term =.. [_|Terms] },
    patterns(Patterns, Terms, Seen0, Seen).

patterns([], [], Seen, Seen) --> [].
patterns([Pattern|Patterns], [Term|Terms], Seen0, Seen) -->
    pattern(Pattern, Term, Seen0, Seen1),
    patterns(Patterns, Terms, Seen1, Seen).

pattern(Pattern, Term, Seen0, Seen) -->
    (   { var(Pattern), \+ among(Seen0, Pattern) } -> { Pattern = Term, Seen = [Term|Seen0] }
    ;   { compound(Pattern) }
    ->  { functor(Pattern, Name, Arity), functor(Shape, Name, Arity) },
        [nonvar(Term), Term = Shape],
        arguments(Pattern, Shape, Seen0, Seen)
    ;   { Seen = Seen0 }, [Term == Pattern]
    ).

among(Variables, Variable) :- member(Other, Variables), Other == Variable, !.

% At the start of a guard, `Argument = Pattern` matches as the head does.
guard(Conditions, Arguments, Seen0, Tests, Rest) :-
    (   nonvar(Conditions), Conditions = (First, Others) -> true ; First = Conditions, Others = true ),
    (   nonvar(First), ( First = (Argument = Pattern) ; First = (Pattern = Argument) ),
        nonvar(Pattern), among(Arguments, Argument)
    ->  pattern(Pattern, Argument, Seen0, Seen, Tests, Further),
        guard(Others, Arguments, Seen, Further, Rest)
    ;   Tests = [], Rest = Conditions
    ).

conjunction([], Guard, Body, Goals) :- ( Guard == true -> Goals = (!, Body) ; Goals = (Guard, !, Body) ).
conjunction([Test|Tests], Guard, Body, (Test, Goals)) :- conjunction(Tests, Guard, Body, Goals).
