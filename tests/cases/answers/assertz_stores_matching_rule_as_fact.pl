% Options: --dialect=swi
% Prints: no_fact
% assertz/1 of a => rule adds the rule, and no fact of =>/2.
main :-
    catch(assertz(( sign(0, S) => S = zero )), error(_, _), Refused = true),
    (   ( Refused == true ; catch(sign(0, zero), error(existence_error(_, _), _), fail) )
    ->  write(no_fact)
    ;   write(fact)
    ), nl.
