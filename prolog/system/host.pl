% The Prolog side of the Rust API.

% Values are those of the Variables without their attributes, which the Residuals stand for. The
% last residual of an answer that is neither true nor false is `undefined`.
'$host_query'(Goal, Variables, Values, Residuals) :-
    call(user:Goal),
    (   '$answer_hook'(_) -> '$answer_constraints'(Variables, Values, Constraints)
    ;   term_attvars(Variables, []) -> Values = Variables, Constraints = []
    ;   copy_term(Variables, Values, Constraints)
    ),
    (   '$is_loaded_module'('$tabling'), '$table_delay_count'(Count), Count > 0
    ->  append(Constraints, [undefined], Residuals)
    ;   Residuals = Constraints
    ).

'$host_explain'(Kind, Goal, Options, Explanation) :- '$explain':explanation(Kind, user:Goal, Options, Explanation).

'$host_collect' :- garbage_collect.

'$host_assert'([]).
'$host_assert'([Clause|Clauses]) :- assertz(user:Clause), '$host_assert'(Clauses).

'$host_retract'([]).
'$host_retract'([Head|Heads]) :- retractall(user:Head), '$host_retract'(Heads).

% Predicates whose solutions come from an iterator of the embedding program.

% '$host'/2 opens the iterator, which is known by the number of those that were open before it.
'$host_solutions'(Number, Head) :-
    '$host_cursors'(Cursor),
    term_variables(Head, Variables),
    setup_call_cleanup('$host'(Number, Head), '$host_each'(Cursor, Head, Variables), '$host_close'(Cursor)).

'$host_each'(Cursor, Head, Variables) :-
    repeat,
    (   '$host_next'(Cursor, Head, Variables, Solution, IsLast)
    ->  ( IsLast == true -> ! ; true ),
        Head = Solution
    ;   !, fail
    ).
