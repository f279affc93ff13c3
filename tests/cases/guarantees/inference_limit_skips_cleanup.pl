% Prints: []
% This lists the limits under which the goal ran and its cleanup did not. There is none, even where
% the limit passes just as the goal exits.
skips_cleanup(Limit) :-
    nb_setval(state, new),
    call_with_inference_limit(call_cleanup(nb_setval(state, used), nb_setval(state, clean)), Limit, _),
    nb_getval(state, used).

main :- findall(Limit, ( between(1, 40, Limit), skips_cleanup(Limit) ), Limits), write(Limits), nl.
