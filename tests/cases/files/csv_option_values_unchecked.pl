% Prints: [refused,refused]
% A CSV option with a wrong value is refused.
outcome(Option, Outcome) :- atom_codes(' A,b\n', Codes),
    catch(( phrase(csv(Rows, [Option]), Codes), Outcome = Rows ), error(_, _), Outcome = refused).

main :- maplist(outcome, [strip(yes), case(lower)], Outcomes), writeq(Outcomes), nl.
