% Run: FILE -g "why(grown_up([ann]))"
% Must say: age\(ann,\s*30\)
% The proof goes on into the goal of a lambda.
age(ann, 30).
adult(P) :- age(P, Age), Age >= 18.
grown_up(People) :- maplist([P]>>adult(P), People).
