% Options: --dialect=swi
% Prints: violated
% After redefine_system_predicate/1, false/0 can be dynamic.

:- redefine_system_predicate(false).
:- dynamic(false/0).

main :-
    assertz((false :- too_long)),
    ( clause(false, too_long) -> writeln(violated) ; writeln(lost) ).

too_long.
