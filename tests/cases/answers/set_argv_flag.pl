% Options: --dialect=swi
% Prints: [--quiet,data.n3]
% The flag argv can be set.

main :-
    set_prolog_flag(argv, ['--quiet', 'data.n3']),
    current_prolog_flag(argv, Arguments),
    writeln(Arguments).
