% Prints: released
% A time limit that passes while a cleanup goal runs waits until that has ended.
:- use_module(library(time)).
:- dynamic(held/0).

busy(Seconds) :- get_time(Start), repeat, get_time(Now), Now - Start > Seconds, !.

use :- setup_call_cleanup(assertz(held), true, ( busy(0.6), retract(held) )).

main :-
    catch(call_with_time_limit(0.2, use), time_limit_exceeded, true),
    ( held -> write(still_held) ; write(released) ), nl.
