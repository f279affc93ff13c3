% Options: --dialect=swi
% Prints: writes
% stream_property/2 takes current_output, as the other stream predicates do.
main :- ( stream_property(current_output, output) -> writeln(writes) ; writeln(reads) ).
