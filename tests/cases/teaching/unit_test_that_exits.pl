% Run: FILE -g run_tests
% Must say: \bhalt
% Exit: not 0
% A test that reaches halt/0 fails and says so, and the later tests still run.
quit :- write(bye), nl, halt.

:- begin_tests(menu).
test(quit) :- quit.
test(sum) :- 1 + 1 =:= 3.
:- end_tests(menu).
