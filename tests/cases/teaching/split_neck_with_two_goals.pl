% Run: FILE -g true
% Must say: (?i)\bspace\b|\bapart\b|\btogether\b
% Must not say: no permission to redefine
% The student hears of the gap in the neck, however many goals the body has.
parent(ann, bob).
grandparent(X, Z) : - parent(X, Y), parent(Y, Z).
