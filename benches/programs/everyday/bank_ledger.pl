% Size: 80000
% Transfers between accounts held in the database, with exceptions, a journal and flag/3.
:- dynamic(balance/2).
:- dynamic(journal/4).

adjust(Account, Change) :-
    balance(Account, Old), New is Old + Change,
    ( New < 0 -> throw(overdrawn(Account)) ; true ),
    retract(balance(Account, Old)), assertz(balance(Account, New)).

transfer(From, To, Amount) :-
    adjust(From, -Amount), adjust(To, Amount),
    flag(serial, Serial, Serial + 1),
    assertz(journal(Serial, From, To, Amount)).

order(I) :-
    From is I * 7 mod 500, To is I * I mod 499, Amount is I mod 90,
    catch(transfer(acct(From), acct(To), Amount), overdrawn(_), flag(refused, R, R + 1)).

run(N) :-
    forall(between(0, 499, A), assertz(balance(acct(A), 2000))),
    forall(between(1, N, I), order(I)),
    aggregate_all(max(In), ( balance(A, _), aggregate_all(sum(X), journal(_, _, A, X), In) ), Most),
    flag(refused, Refused, Refused), write(Most-Refused), nl.
