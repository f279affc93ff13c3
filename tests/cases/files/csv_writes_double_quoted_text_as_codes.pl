% Prints: Ann,1
% A field in double quotes is written as its text.
main :- tmp_file(table, File),
    csv_write_file(File, [row("Ann", 1)]),
    open(File, read, In), read_line_to_codes(In, Line), close(In), delete_file(File),
    format('~s~n', [Line]).
