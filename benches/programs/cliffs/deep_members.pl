% Size: 3000
% memberchk/2 on elements that differ only far inside, where a look at their outer layers tells nothing.
run(N) :-
    findall(a(b(c(d(e(I))))), between(1, N, I), Items),
    forall(member(Item, Items), memberchk(Item, Items)), write(ok), nl.
