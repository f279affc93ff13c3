% Run: FILE -g "why(grown_up(tom))"
% Must say: parent\(tom,\s*ann\)
% Must say: adult\(ann\)
% The proof has the answers behind findall/3, and the cases behind forall/2.
parent(tom, ann).
age(ann, 30).
adult(P) :- age(P, Age), Age >= 18.
grown_up(Parent) :- findall(C, parent(Parent, C), Children), forall(member(P, Children), adult(P)).
