% Options: --dialect=swi
% Prints: csv
% tmp_file_stream/3 also has the form (-File, -Stream, +Options).
main :- tmp_file_stream(File, Out, [extension(csv)]), close(Out), delete_file(File),
    file_name_extension(_, Extension, File), write(Extension), nl.
