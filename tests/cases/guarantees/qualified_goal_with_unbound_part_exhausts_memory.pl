% Options: --memory-limit 64M
% Prints: instantiation_error
% user:G is call(user:G), so a variable inside G is a call of that variable.
main :-
    Body = ( G = ( true, _ ), user:G ),
    catch(Body, error(Error, _), true), write(Error), nl.
