% Finds the payments of N loans over 360 months, in floats. Size: 30.
:- use_module(library(clpr)).

run(N) :-
    aggregate_all(sum(Payment), ( between(1, N, I), Loan is 1000 * I, once(mortgage(Loan, 360, 0.005, 0, Payment)) ), Total),
    format('~2f~n', [Total]).

mortgage(Loan, Months, _, Balance, _) :- { Months = 0, Balance = Loan }.
mortgage(Loan, Months, Rate, Balance, Payment) :-
    { Months >= 1, Left = Months - 1, Owed = Loan * (1 + Rate) - Payment },
    mortgage(Owed, Left, Rate, Balance, Payment).
