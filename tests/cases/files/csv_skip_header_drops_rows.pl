% Prints: [row('#1',gold),row(2,silver)]
% The header that skip_header leaves out ends at a blank line.
main :- tmp_file(table, File),
    open(File, write, Out), write(Out, '# results\n\n#1,gold\n2,silver\n'), close(Out),
    csv_read_file(File, Rows, [skip_header('#')]), delete_file(File),
    writeq(Rows), nl.
