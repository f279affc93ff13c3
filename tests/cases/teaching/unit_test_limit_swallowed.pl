% Run: FILE -g run_tests
% Must say: (?i)time\s+limit|timed\s+out|too\s+long|longer\s+than|\bseconds?\b
% Must not say: 1 test passed
% Exit: not 0
% A catch-all in the code under test cannot swallow the time limit of the test.
spin :- spin.
careful :- catch(spin, _, true).

:- begin_tests(loops).
test(ends, timeout(0.3)) :- careful.
:- end_tests(loops).
