% Run: FILE -g "why_not(eldest(thomsa, Child))"
% Must say: parent\(thomsa,
% The list is empty because the goal of findall/3 had no answer, and the report says why.
parent(thomas, ann).
eldest(Parent, Child) :- findall(C, parent(Parent, C), Children), Children = [Child|_].
