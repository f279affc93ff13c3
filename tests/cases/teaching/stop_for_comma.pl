% Run: FILE -g true
% Must say: (?i)`\.`[^\n]*`,`|`,`[^\n]*`\.`|(full stop|period)[^\n]*\bcomma\b
% Must not say: discontiguous\(parent/2\)
% The student gets one warning, about the end of the first goal.
parent(ann, bob).
parent(bob, cat).

grandparent(X, Z) :-
    parent(X, Y).
    parent(Y, Z).
