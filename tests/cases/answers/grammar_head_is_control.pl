% Options: --dialect=swi
% Prints: [refused,refused,refused]
% A grammar rule whose head is a control construct is refused.
verdict(Head, Verdict) :-
    catch(( dcg_translate_rule((Head --> [x]), _), Verdict = accepted ),
          error(permission_error(_, _, _), _),
          Verdict = refused).

main :- maplist(verdict, [(a ; b), (a -> b), !], Verdicts), print(Verdicts), nl.
