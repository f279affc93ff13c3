% Asking whether an answer is undefined under the well-founded semantics, and why.

:- module(wfs, [call_delays/2, call_residual_program/2, delays_residual_program/2]).

:- meta_predicate(call_delays(0, :)).
:- meta_predicate(call_residual_program(0, :)).
:- meta_predicate(delays_residual_program(0, :)).

call_delays(Goal, Qualified) :-
    strip_module(Qualified, M, Condition),
    '$table_delay_count'(Before),
    call(Goal),
    '$table_condition'(Before, M, Condition).

call_residual_program(Goal, Qualified) :-
    strip_module(Qualified, M, Program),
    '$table_delay_count'(Before),
    call(Goal),
    '$table_program'(Before, M, Clauses),
    list_to_set(Clauses, Program).

% Proving the condition again reads its tables. Backtracking takes back what that delays.
delays_residual_program(Condition, Qualified) :-
    strip_module(Qualified, M, Program),
    findall(Found, once(call_residual_program(Condition, M:Found)), [Program]).
