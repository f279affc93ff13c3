% Run: FILE -g "pair(Pair)"
% Must say: \bins\b
% The student hears which operator a list takes.
:- use_module(library(clpfd)).
pair([X, Y]) :- [X, Y] in 1..3.
