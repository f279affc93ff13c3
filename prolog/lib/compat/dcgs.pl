% Grammar rules for sequences.

:- module(dcgs, [seq/3, seqq/3, (...)/2]).

seq([]) --> [].
seq([X|Xs]) --> [X], seq(Xs).

seqq([]) --> [].
seqq([Xs|Xss]) --> seq(Xs), seqq(Xss).

'...' --> [].
'...' --> [_], '...' .
