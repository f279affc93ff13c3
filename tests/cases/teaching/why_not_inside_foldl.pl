% Run: FILE -g "why_not(total([tea, cake, milk], Sum))"
% Must say: price\(cake,
% The report has the element and the goal at which foldl/4 failed.
price(tea, 2).
price(milk, 1).
add(Item, Sum0, Sum) :- price(Item, Price), Sum is Sum0 + Price.
total(Items, Sum) :- foldl(add, Items, 0, Sum).
