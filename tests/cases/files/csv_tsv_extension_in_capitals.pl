% Prints: [row(a,b)]
% A file whose name ends in .TSV is split at tabs.
main :- tmp_file(table, Base), atom_concat(Base, '.TSV', File),
    open(File, write, Out), write(Out, 'a\tb\n'), close(Out),
    csv_read_file(File, Rows), delete_file(File),
    writeq(Rows), nl.
