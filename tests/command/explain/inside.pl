% The program that inside.rs asks about. Its snapshots have these line numbers.

age(ann, 30).
age(bob, 12).
age(cy, 40).
adult(P) :- age(P, Age), Age >= 18.
minor(P) :- age(P, _), \+ adult(P).

class(a, ann).
class(a, bob).
class(b, cy).

parent(tom, ann).
children(P, Cs) :- findall(C, parent(P, C), Cs).
eldest(P, C) :- children(P, Cs), msort(Cs, [C|_]).
unrelated(P, N) :- children(P, _), N > 1.

:- meta_predicate(twice(1, ?)).
twice(Test, X) :- call(Test, X), call(Test, X).

edge(a, b).
edge(b, c).
edge(c, a).

:- table path/2, cost(_, _, min), total//1.
path(X, Y) :- path(X, Z), edge(Z, Y).
path(X, Y) :- edge(X, Y).
cost(X, Y, 1) :- edge(X, Y).
cost(X, Y, N) :- cost(X, Z, M), edge(Z, Y), N is M + 1.
total(N) --> total(M), [+, K], { N is M + K }.
total(N) --> [N].

sentence --> [the], noun(Number), verb(Number).
noun(Number) --> [Word], { noun(Word, Number) }.
verb(singular) --> [sleeps].
verb(plural) --> [sleep].
noun(cat, singular).
noun(cats, plural).

:- use_module(library(dcg/basics)).
sum(N) --> integer(A), blanks, "+", blanks, integer(B), { N is A + B }.

married(X, Y) :- married(Y, X).
reach(X, X).
reach(X, Y) :- edge(X, Z), reach(Z, Y).
down(0).
down(N) :- M is N - 2, down(M).
fact(0, 1).
fact(N, F) :- fact(N - 1, G), F is N * G.
list --> list, [x].
