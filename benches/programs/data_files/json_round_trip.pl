% Size: 20000
% Writes N objects to a file as one JSON array, and reads them back.
:- use_module(library(http/json)).

run(N) :-
    findall(Object, ( between(1, N, I), object(I, Object) ), Objects),
    tmp_file_stream(text, File, Out),
    json_write(Out, Objects),
    close(Out),
    open(File, read, In),
    json_read(In, Read),
    close(In),
    delete_file(File),
    ( Read == Objects -> write(same) ; write(different) ), nl.

object(I, json([id=I, name=Name, price=Price, sold= @(false), tags=[new, 'on "sale"'], place=Place])) :-
    atomic_list_concat(['item number ', I], Name),
    Price is I / 8.0,
    Shelf is I mod 97,
    Place = json([shelf=Shelf, note= @(null)]).
