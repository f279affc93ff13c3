% Run: FILE -g "half(X)"
% Must say: (?i)negative|exponent|\*\*|2\.0
% The student hears why the result is no integer, and what to write.
half(X) :- X is 2 ^ (-1).
