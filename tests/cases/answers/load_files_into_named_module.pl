% Options: --dialect=swi
% Prints: 42
% The option module(Name) of load_files/2 renames the module of a file.

main :-
    tmp_file_stream(text, File, Out),
    format(Out, ":- module(first_experiment, [answer/1]).~nanswer(42).~n", []),
    close(Out),
    loader:load_files(File, [module(experiment), redefine_module(true)]),
    delete_file(File),
    experiment:answer(X),
    writeln(X).
