% Looking over the loaded program for mistakes that would show only when it runs.

:- module(check, [check/0, list_undefined/0]).

check :-
    '$report_undefined'(Count),
    ( Count == 0 -> print_message(informational, format('no undefined predicate is called', [])) ; true ).

list_undefined :- '$report_undefined'(_).
