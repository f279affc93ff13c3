% Options: --memory-limit=32M
% Prints: row(1,some_name,some_town,12.5)
% csv_read_file_row/3 reads no further than the row that it gives.
main :- tmp_file(large, File),
    open(File, write, Out),
    forall(between(1, 200000, N), format(Out, '~d,some_name,some_town,12.5~n', [N])), close(Out),
    call_cleanup(once(csv_read_file_row(File, Row, [])), delete_file(File)),
    write(Row), nl.
