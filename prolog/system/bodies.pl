% The control constructs of a body that was not compiled: one given to call/1, or a rule's that has
% no code yet. The machine's '$body'(Body, Module, Level) decodes the body, and calls one of these
% with its parts. A cut in the body returns to Level, and one in a condition to the condition's start.

'$and'(A, B, M, Level) :- '$body'(A, M, Level), '$body'(B, M, Level).

'$or'(A, B, M, Level) :- ( '$body'(A, M, Level) ; '$body'(B, M, Level) ).

'$if'(If, Then, M, Level) :- ( '$level'(Start), '$body'(If, M, Start) -> '$body'(Then, M, Level) ).

'$if'(If, Then, Else, M, Level) :-
    ( '$level'(Start), '$body'(If, M, Start) -> '$body'(Then, M, Level) ; '$body'(Else, M, Level) ).

'$soft_if'(If, Then, M, Level) :- '$level'(Start), '$body'(If, M, Start), '$body'(Then, M, Level).

'$soft_if'(If, Then, Else, M, Level) :-
    ( '$level'(Start), '$body'(If, M, Start) *-> '$body'(Then, M, Level) ; '$body'(Else, M, Level) ).
