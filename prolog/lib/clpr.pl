% Linear constraints over the floats. The solver is clpqr/solver.pl.

:- module(clpr,
          [ {}/1, entailed/1, inf/2, inf/4, sup/2, sup/4, minimize/1, maximize/1,
            bb_inf/3, bb_inf/5, dump/3, ordering/1, clp_type/2
          ]).
:- import_only.
:- also_named(clp/clpr).

domain(clpr).

bb_inf(Integers, Expression, Infimum) :- bb_inf(Integers, Expression, Infimum, _, 0.001).

bb_inf(Integers, Expression, Infimum, Vertex, Tolerance) :-
    must_be(between(0.0, 0.5), Tolerance),
    '$clpqr/solver':integer_infimum(clpr, Integers, Expression, Tolerance, Infimum, Vertex).

:- include(clpqr/interface).
