% Options: --dialect=swi
% Prints: declared
% listing/1 writes the meta_predicate declaration.
:- meta_predicate twice(0).

twice(Goal) :- call(Goal), call(Goal).

main :-
    with_output_to(string(Text), listing(twice/1)),
    ( sub_string(Text, _, _, _, "meta_predicate") -> writeln(declared) ; writeln(undeclared) ).
