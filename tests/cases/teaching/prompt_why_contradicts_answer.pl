% Run: FILE
% Input: visit(rome).
% Input: why.
% Must say: (?i)answer 1|succeeded|\bchanged\b|\bdiffer|side.effect|first\s+(time|run)
% The query has changed the database, so why. says that, and does not run it again to fail.
:- dynamic(seen/1).
visit(Town) :- \+ seen(Town), assertz(seen(Town)).
