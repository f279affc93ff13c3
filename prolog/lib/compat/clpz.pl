% Another name of library(clpfd), under which #X marks X as an integer.

:- module(clpz, [op(150, fx, #)]).
:- import_only.

:- reexport(library(clpfd)).
