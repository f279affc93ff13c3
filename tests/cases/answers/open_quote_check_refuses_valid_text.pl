% Prints: 2
% A line break in quotes is read with a warning, however much its first line looks like code.
menu('Choose a), b) or c)
and press return').
menu(none).

main :- findall(Text, menu(Text), Texts), length(Texts, N), write(N), nl.
