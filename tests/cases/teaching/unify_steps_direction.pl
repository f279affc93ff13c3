% Run: unify --steps "X = Y"
% Must not say: (?s)bind\s+Y = X\b.*\nX = Y\s*$
% Must say: \b(X = Y|Y = X)\b
% Exit: 0
% The steps bind the same variable as the unifier under them.
