% Run: FILE -g true
% Must say: (?i)lower.?case|upper.?case|capital\s|small\s+letter
% Must not say: consult/1: an argument
% Must not say: write `_Main`
% The student hears that a predicate's name starts with a small letter.
Main :- write(hello), nl.
