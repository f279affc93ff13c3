% A module with a constraint that solvers.pl has too, and one whose mode is trusted.

:- module(other, []).
:- use_module(library(chr)).
:- chr_constraint gcd/1, indexed(+).
:- chr_option(optimize, full).

indexed(X) \ indexed(X) <=> true.
