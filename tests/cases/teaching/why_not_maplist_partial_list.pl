% Run: FILE -g "why_not(maplist(adult, [ann, bob|Others]))"
% Must say: 12\s*>=\s*18
% The report has the element that fails, also in a list with an open tail.
age(ann, 30).
age(bob, 12).
adult(P) :- age(P, Age), Age >= 18.
