% Options: --dialect=swi
% Prints: total(6)
% foreach/2 shares the parts of its goal that the generator does not bind, so setarg/3 reaches them.
add_to(Total, N) :- arg(1, Total, Old), New is Old + N, setarg(1, Total, New).

main :-
    functor(Total, total, 1), setarg(1, Total, 0),
    foreach(member(N, [1, 2, 3]), add_to(Total, N)),
    print(Total), nl.
