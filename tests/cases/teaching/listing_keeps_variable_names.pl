% Run: FILE -g "listing(grandparent/2)"
% Must say: grandparent\(Elder,\s*Child\)
% Must say: parent\(Elder,\s*Middle\)
% The listing has the names that the student wrote.
grandparent(Elder, Child) :- parent(Elder, Middle), parent(Middle, Child).
