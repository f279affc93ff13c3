% Predicates of DEC-10 Prolog and C-Prolog.

:- module(edinburgh, [display/1, display/2, reconsult/1, unknown/2, debug/0]).
:- autoload_from(display/1).

:- meta_predicate(reconsult(:)).

display(Term) :- current_output(Stream), display(Stream, Term).
display(Stream, Term) :- write_term(Stream, Term, [ignore_ops(true)]).

reconsult(Files) :- consult(Files).

% These systems say `trace` for what the flag calls `error`.
unknown(Old, New) :-
    current_prolog_flag(unknown, Current),
    ( Current == error -> Old = trace ; Old = Current ),
    ( New == trace -> set_prolog_flag(unknown, error) ; set_prolog_flag(unknown, New) ).

% Spy points need no switching on.
debug :- set_prolog_flag(debug, on).
