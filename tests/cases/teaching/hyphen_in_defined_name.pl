% Run: FILE -g true
% Must say: (?i)\bhyphen\b|\bdash\b|underscore|grand_parent|\(-\)/2
% The student is warned that this does not define the name that they wrote.
parent(ann, bob).
grand-parent(X, Z) :- parent(X, Y), parent(Y, Z).
