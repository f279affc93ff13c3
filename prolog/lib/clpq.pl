% Linear constraints over the rational numbers. The solver is clpqr/solver.pl.

:- module(clpq,
          [ op(400, yfx, rdiv),
            {}/1, entailed/1, inf/2, inf/4, sup/2, sup/4, minimize/1, maximize/1,
            bb_inf/3, bb_inf/4, dump/3, ordering/1, clp_type/2
          ]).
:- import_only.
:- also_named(clp/clpq).

domain(clpq).

bb_inf(Integers, Expression, Infimum) :- bb_inf(Integers, Expression, Infimum, _).

bb_inf(Integers, Expression, Infimum, Vertex) :-
    '$clpqr/solver':integer_infimum(clpq, Integers, Expression, 0, Infimum, Vertex).

:- include(clpqr/interface).
