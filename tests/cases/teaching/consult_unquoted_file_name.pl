% Run: FILE
% Input: consult(family.pl).
% Must say: 'family\.pl'|consult\(family\)
% Must not say: replace it with `,`
% The help puts the student's own query right.
