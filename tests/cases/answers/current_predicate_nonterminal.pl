% Options: --dialect=swi
% Prints: yes-no
% current_predicate/1 takes the indicator of a non-terminal.
greeting --> [hello].

known(Indicator, Answer) :- ( current_predicate(Indicator) -> Answer = yes ; Answer = no ).

main :- known(greeting//0, A), known(farewell//0, B), print(A-B), nl.
