% Options: --dialect=swi
% Prints: [word([97,98])]
% read_file_to_terms/3 passes the options of read_term/3 to it.
main :- tmp_file(terms, File),
    open(File, write, Out), write(Out, 'word("ab").\n'), close(Out),
    call_cleanup(read_file_to_terms(File, Terms, [double_quotes(codes)]), delete_file(File)),
    writeq(Terms), nl.
