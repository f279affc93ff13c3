% A module with a constraint that solvers.pl has too.

:- module(other, []).
:- use_module(library(chr)).
:- chr_constraint gcd/1.
