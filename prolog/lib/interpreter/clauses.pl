% Resolution for an observer that must know which clause is tried.
%
% A clause is clause(Number, Origin, Head, Body), as '$stored_clauses'/4 gives it.

% resolve(+Clauses, +Goal, +Home, +Observer, -Clause)//: proves Goal by one Clause of the list.
resolve(Clauses, Goal, Home, Observer, Clause, S0, S) :-
    '$level'(Level),
    one_of(Clauses, Clause, Others),
    call(Observer, head(Goal, Clause, Others, Inner), S0, S1),
    arg(4, Clause, Body),
    body(Body, Home, Level, [], Inner, S1, S).

% The same, by any clause of the goal's predicate.
resolve(Goal, Home, Observer, Clause, S0, S) :-
    '$stored_clauses'(Home, Goal, matching, Clauses),
    resolve(Clauses, Goal, Home, Observer, Clause, S0, S).

% through_table(+Home, +Head, -General, +Clauses): calls a tabled predicate. If its table must be filled,
% the qualified goal Clauses proves General in place of the compiled clauses.
through_table(Home, Head, General, Clauses) :- '$tabling':through_table(Home, Head, General, Clauses).
