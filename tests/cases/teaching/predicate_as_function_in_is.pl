% Run: FILE -g "size([a, b], N)"
% Must say: (?m)^(?!\s*\d+ \|).*(length/2|length\([^,()]+,\s*\w+\))
% The student hears that this is a predicate, which gives its result in an argument.
size(List, N) :- N is length(List).
