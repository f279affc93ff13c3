% Another name of library(pio).

:- module(pure_input, []).

:- reexport(library(pio)).
