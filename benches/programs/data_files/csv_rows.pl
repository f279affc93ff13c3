% Size: 100
% Writes a CSV file of N megabytes, and reads it row by row.
:- use_module(library(csv)).

run(N) :-
    with_table(N, File, aggregate_all(sum(Count), csv_read_file_row(File, row(_, _, _, Count, _), []), Sum)),
    write(Sum), nl.

% One block of about a megabyte is written N times, so that writing takes little of the time.
with_table(N, File, Goal) :-
    with_output_to(atom(Block), forall(between(1, 12500, I), write_row(I))),
    tmp_file_stream(text, File, Out),
    forall(between(1, N, _), write(Out, Block)),
    close(Out),
    call_cleanup(once(Goal), delete_file(File)).

write_row(I) :-
    Town is I mod 97, Count is I * 7 mod 1000, Price is I / 8.0,
    format('customer number ~d,"Town ~d, North",ordered by post in the spring,~d,~3f~n',
           [I, Town, Count, Price]).
