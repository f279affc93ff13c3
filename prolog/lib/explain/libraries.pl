% What the explanations say of the logic libraries, whose goals are single steps.

% success_words(+Goal, -Text)
success_words(tnot(_), 'the tabled goal has no answer').
success_words(not_exists(_), 'the goal has no answer').
success_words(sat(_), 'consistent with the constraints before it').
success_words({_}, 'consistent with the constraints before it').
success_words(entailed(_), 'follows from the constraints').
success_words(reset(_, _, Continuation), Text) :-
    ( Continuation == 0 -> Text = 'its goal ends without a shift' ; Text = 'its goal has called shift/1' ).
success_words(call_continuation(_), 'goes on from the shift').

% failure_words(+Callee, +Goal, -Text)
failure_words(constraint, _, 'the constraint handling rules fail on it').
failure_words(library, Goal, Text) :- library_failure(Goal, Text).

library_failure(tnot(_), 'the tabled goal is true').
library_failure(not_exists(_), 'the goal has an answer').
library_failure(sat(_), 'no truth values satisfy it').
library_failure({_}, 'no numbers satisfy it').
library_failure(taut(_, Truth), 'it is neither always true nor always false') :- var(Truth).
library_failure(entailed(_), 'it does not follow from the constraints').
library_failure(Goal, 'there is no optimum: it is unbounded, or not attained') :-
    (   Goal = maximize(_) ; Goal = minimize(_)
    ;   ( Goal = sup(_, Bound) ; Goal = inf(_, Bound) ), var(Bound)
    ).

% Has a goal been taken as true, though the well-founded model leaves it undefined?
is_undefined_since(Delays) :- '$table_delay_count'(Now), Now > Delays.

% residual_words(+Delays, +Module, -Texts): the first clauses of the answer's residual program, if it has one.
residual_words(Delays, M, Texts) :-
    (   is_undefined_since(Delays)
    ->  '$table_program'(Delays, M, All),
        list_to_set(All, Clauses),
        findall(Text, limit(8, ( member(Clause, Clauses), residual_clause_words(Clause, Text) )), First),
        length(Clauses, Count),
        ( Count > 8 -> Left is Count - 8, words('… (~D more)', [Left], More), append(First, [More], Texts) ; Texts = First )
    ;   Texts = []
    ).

residual_clause_words((Head :- Body), Text) :-
    '$name_variables'(Head-Body, [], Names, _),
    goal_words(Names, Head, Left),
    body_words(Names, Body, Right),
    words('~w :- ~w.', [Left, Right], Text).

% Some libraries show an answer in their own way: with a whole store, or projected on its variables.
has_own_answers :- \+ \+ system:'$answer_hook'(_).

% solution(+Term, -Copy, -Pending): with the constraints that the prompt would show.
solution(Term, Copy, Pending) :-
    (   has_own_answers
    ->  '$answer_constraints'([Term], [Copy], Goals), maplist(unqualified, Goals, Pending)
    ;   constrained_copy(Term, Copy, Pending)
    ).

solution_words(Asked0, Text) :- solution(Asked0, Asked, Pending), answer_words(Asked, Asked, Pending, Text).
