% What library(clpq) and library(clpr) share. Each has its own domain/1.

{Constraints} :- domain(Domain), '$clpqr/solver':solve({Constraints}, Domain).

entailed(Constraints) :- domain(Domain), '$clpqr/solver':entailed(Domain, Constraints).

inf(Expression, Infimum) :- inf(Expression, Infimum, [], _).

inf(Expression, Infimum, Terms, Vertex) :-
    domain(Domain), '$clpqr/solver':solve(inf(Expression, Infimum, Terms, Vertex), Domain).

sup(Expression, Supremum) :- sup(Expression, Supremum, [], _).

sup(Expression, Supremum, Terms, Vertex) :-
    domain(Domain), '$clpqr/solver':solve(sup(Expression, Supremum, Terms, Vertex), Domain).

minimize(Expression) :- domain(Domain), '$clpqr/solver':solve(minimize(Expression), Domain).

maximize(Expression) :- domain(Domain), '$clpqr/solver':solve(maximize(Expression), Domain).

dump(Vars, Names, Constraints) :- domain(Domain), '$clpqr/solver':dump(Domain, Vars, Names, Constraints).

ordering(Order) :- ( nonvar(Order), ( Order = (_ < _) ; Order = (_ > _) ) -> true ; must_be(list, Order) ).

clp_type(Var, Domain) :- get_attr(Var, '$clpqr/solver', variable(Domain, _, _)).
