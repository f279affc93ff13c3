% Options: --dialect=swi
% Prints: [finished]
% What a module's own term_expansion/2 gives goes on to the hook of user.
:- module(stages, [main/0]).
:- dynamic stage/1.
:- multifile user:term_expansion/2.

user:term_expansion(stage(halfway), stage(finished)).
term_expansion(stage(raw), stage(halfway)).

stage(raw).

main :- findall(S, stage(S), Stages), print(Stages), nl.
