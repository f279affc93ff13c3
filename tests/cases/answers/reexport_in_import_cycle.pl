% Options: --dialect=swi
% Prints: ok
% In a cycle of imports, one predicate reached both directly and through a reexport is no clash.

source(facade, ":- module(facade, [name_ok/1]). :- reexport(names, [name_ok/1]).").
source(names, ":- module(names, [name_ok/1]). :- use_module(client). name_ok(ok).").
source(client, ":- module(client, [ask/1]). :- use_module(facade). :- use_module(names). ask(X) :- name_ok(X).").

path(Folder, Name, Path) :- atomic_list_concat([Folder, /, Name, '.pl'], Path).

:- dynamic complaint/0.
:- multifile user:message_hook/3.
user:message_hook(_, error, _) :- assertz(complaint), fail.

main :-
    tmp_file(cycle, Folder),
    make_directory(Folder),
    forall(source(Name, Text), (path(Folder, Name, P), open(P, write, Out), writeln(Out, Text), close(Out))),
    path(Folder, facade, Facade),
    use_module(Facade),
    forall(source(Name, _), (path(Folder, Name, P), delete_file(P))),
    delete_directory(Folder),
    client:ask(X),
    ( complaint -> writeln(clash) ; writeln(X) ).
