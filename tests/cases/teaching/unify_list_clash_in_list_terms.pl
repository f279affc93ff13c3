% Run: unify "[a,b] = [a]"
% Must say: (?i)\[b\]|non-?empty|longer|shorter|length
% Must not say: '\.'/2|'\[\|\]'
% Exit: 1
% A clash between lists is told in list notation.
