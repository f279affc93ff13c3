% Run: FILE -g "area(2, Area)"
% Must say: (?m)^(?!\s*\d+ \|).*\bHeight\b
% The error names the variable of the expression that is unbound.
area(Width, Area) :- Area is Width * Height, height(Height).
height(3).
