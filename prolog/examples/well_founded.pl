% A game in which the player who cannot move loses. Where play can go on for ever, a position is
% neither won nor lost: under the well-founded semantics it is undefined.
%
%   herbrand prolog/examples/well_founded.pl -g main

:- table win/1.

win(Position) :- move(Position, Next), tnot(win(Next)).

move(a, b).
move(b, a).
move(b, c).
move(c, d).

outcome(Position, Outcome) :-
    (   call_delays(win(Position), Condition)
    ->  ( Condition == true -> Outcome = won ; Outcome = drawn )
    ;   Outcome = lost
    ).

main :-
    forall(( member(Position, [a, b, c, d]), outcome(Position, Outcome) ),
           format('~w: ~w~n', [Position, Outcome])),
    format('Why a is drawn:~n'),
    forall(call_residual_program(win(a), Program), maplist(portray_clause, Program)).
