% Asks which Fibonacci number has the value of the Nth. Size: 13.
:- use_module(library(clpq)).

run(N) :- once(fibonacci(N, Value)), once(fibonacci(Position, Value)), write(Position), nl.

fibonacci(N, F) :- { N = 0, F = 1 }.
fibonacci(N, F) :- { N = 1, F = 1 }.
fibonacci(N, F) :- { N > 1, F = F1 + F2, F1 >= 1, F2 >= 1, N1 = N - 1, N2 = N - 2 }, fibonacci(N1, F1), fibonacci(N2, F2).
