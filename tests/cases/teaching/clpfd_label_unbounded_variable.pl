% Run: FILE -g "pair(A, B)"
% Must say: (?m)^(?!\s*\d+ \|).*(\bHigh\b|2\.\.sup|\bsecond\b|(element|variable|position) 2\b)
% Must not say: a variable is still unbound where a value is needed
% The note says which variable has an infinite domain, and what that is.
:- use_module(library(clpfd)).
pair(Low, High) :- Low in 1..3, High #> Low, label([Low, High]).
