% The names under which programs for XSB change incremental dynamic predicates.

:- module(increval,
          [ incr_assert/1, incr_asserta/1, incr_assertz/1, incr_retract/1, incr_retractall/1,
            incr_table_update/0
          ]).

:- meta_predicate(incr_assert(:)).
:- meta_predicate(incr_asserta(:)).
:- meta_predicate(incr_assertz(:)).
:- meta_predicate(incr_retract(:)).
:- meta_predicate(incr_retractall(:)).

incr_assert(Clause) :- assertz(Clause).
incr_asserta(Clause) :- asserta(Clause).
incr_assertz(Clause) :- assertz(Clause).
incr_retract(Clause) :- retract(Clause).
incr_retractall(Head) :- retractall(Head).

% A stale table is filled again when it is next called.
incr_table_update.
