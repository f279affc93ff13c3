% Options: --memory-limit=64M
% Prints: 5000000
% read_file_to_string/3 needs about the size of the file.
main :- tmp_file(large, File),
    open(File, write, Out),
    forall(between(1, 50000, _), format(Out, '~`xt~99|~n', [])), close(Out),
    call_cleanup(read_file_to_string(File, Text, []), delete_file(File)),
    string_length(Text, Length), write(Length), nl.
