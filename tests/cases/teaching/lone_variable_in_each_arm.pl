% Run: FILE -g true
% Must say: (?i)singleton|only\s+once
% Must say: (?m)^(?!\s*\d+ \|).*\bSise\b
% A misspelt variable that each branch has once gets a warning.
size(N, Size) :- ( N > 9 -> Sise = big ; Sise = small ), write(Size), nl.
