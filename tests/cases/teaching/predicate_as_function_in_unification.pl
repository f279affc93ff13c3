% Run: FILE -g "why_not(check)"
% Must say: double/2|double\(2,\s*\w+\)
% The student hears that = calls nothing, and that the predicate gives its result in an argument.
double(X, Y) :- Y is 2 * X.
check :- double(2) = 4.
