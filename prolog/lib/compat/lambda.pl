% Lambda expressions: \X^Y^Body, and Free+\X^Y^Body. Each call works on a copy of the
% expression, in which only the variables of Free are shared with the original.

:- module(lambda,
          [ op(201, xfx, +\),
            (\)/1, (\)/2, (\)/3, (\)/4, (\)/5, (\)/6, (\)/7, (\)/8,
            (+\)/2, (+\)/3, (+\)/4, (+\)/5, (+\)/6, (+\)/7, (+\)/8, (+\)/9,
            (^)/3, (^)/4, (^)/5, (^)/6, (^)/7, (^)/8, (^)/9
          ]).

:- meta_predicate(\(:)).
:- meta_predicate(\(:, ?)).
:- meta_predicate(\(:, ?, ?)).
:- meta_predicate(\(:, ?, ?, ?)).
:- meta_predicate(\(:, ?, ?, ?, ?)).
:- meta_predicate(\(:, ?, ?, ?, ?, ?)).
:- meta_predicate(\(:, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(\(:, ?, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(+\(?, :)).
:- meta_predicate(+\(?, :, ?)).
:- meta_predicate(+\(?, :, ?, ?)).
:- meta_predicate(+\(?, :, ?, ?, ?)).
:- meta_predicate(+\(?, :, ?, ?, ?, ?)).
:- meta_predicate(+\(?, :, ?, ?, ?, ?, ?)).
:- meta_predicate(+\(?, :, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(+\(?, :, ?, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(^(?, :, ?)).
:- meta_predicate(^(?, :, ?, ?)).
:- meta_predicate(^(?, :, ?, ?, ?)).
:- meta_predicate(^(?, :, ?, ?, ?, ?)).
:- meta_predicate(^(?, :, ?, ?, ?, ?, ?)).
:- meta_predicate(^(?, :, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(^(?, :, ?, ?, ?, ?, ?, ?, ?)).

\(Body) :- copy_term_nat(Body, Copy), call(Copy).
\(Body, A) :- copy_term_nat(Body, Copy), call(Copy, A).
\(Body, A, B) :- copy_term_nat(Body, Copy), call(Copy, A, B).
\(Body, A, B, C) :- copy_term_nat(Body, Copy), call(Copy, A, B, C).
\(Body, A, B, C, D) :- copy_term_nat(Body, Copy), call(Copy, A, B, C, D).
\(Body, A, B, C, D, E) :- copy_term_nat(Body, Copy), call(Copy, A, B, C, D, E).
\(Body, A, B, C, D, E, F) :- copy_term_nat(Body, Copy), call(Copy, A, B, C, D, E, F).
\(Body, A, B, C, D, E, F, G) :- copy_term_nat(Body, Copy), call(Copy, A, B, C, D, E, F, G).

+\(Free, Body) :- fresh(Free, Body, Copy), call(Copy).
+\(Free, Body, A) :- fresh(Free, Body, Copy), call(Copy, A).
+\(Free, Body, A, B) :- fresh(Free, Body, Copy), call(Copy, A, B).
+\(Free, Body, A, B, C) :- fresh(Free, Body, Copy), call(Copy, A, B, C).
+\(Free, Body, A, B, C, D) :- fresh(Free, Body, Copy), call(Copy, A, B, C, D).
+\(Free, Body, A, B, C, D, E) :- fresh(Free, Body, Copy), call(Copy, A, B, C, D, E).
+\(Free, Body, A, B, C, D, E, F) :- fresh(Free, Body, Copy), call(Copy, A, B, C, D, E, F).
+\(Free, Body, A, B, C, D, E, F, G) :- fresh(Free, Body, Copy), call(Copy, A, B, C, D, E, F, G).

fresh(Free, Body, Copy) :- copy_term_nat(Free-Body, Free-Copy).

^(A, Body, A) :- call(Body).
^(A, Body, A, B) :- call(Body, B).
^(A, Body, A, B, C) :- call(Body, B, C).
^(A, Body, A, B, C, D) :- call(Body, B, C, D).
^(A, Body, A, B, C, D, E) :- call(Body, B, C, D, E).
^(A, Body, A, B, C, D, E, F) :- call(Body, B, C, D, E, F).
^(A, Body, A, B, C, D, E, F, G) :- call(Body, B, C, D, E, F, G).
