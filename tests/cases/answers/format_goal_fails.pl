% Options: --dialect=swi
% Prints: failed
% format/3 fails if the goal of its ~@ does.
main :- ( format(atom(_), "before ~@ after", [fail]) -> writeln(succeeded) ; writeln(failed) ).
