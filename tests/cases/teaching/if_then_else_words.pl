% Run: FILE -g true
% Must say: (?<!-)->[^\n]*;
% Must not say: add a `,` here
% The student is shown Prolog's form of a choice.
sign(X, Sign) :- if X > 0 then Sign = plus else Sign = minus.
