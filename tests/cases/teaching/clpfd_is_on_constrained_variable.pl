% Run: FILE -g "next(Y)"
% Must say: #=
% Since X has a domain, the student is pointed to the constraint for equality.
:- use_module(library(clpfd)).
next(Y) :- X in 1..3, Y is X + 1.
