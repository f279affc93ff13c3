% Options: --memory-limit=64M
% Prints: instantiation_error
% Writing a row with an unbound field is an instantiation error.
main :- tmp_file(table, File),
    catch(( csv_write_file(File, [row(a, _)]), Result = written ), error(Result, _), true),
    ( exists_file(File) -> delete_file(File) ; true ),
    write(Result), nl.
