% Prints: [99,97,102,233]
% csv_read_file/3 passes encoding(...) to open/4.
main :- tmp_file(latin, File),
    open(File, write, Out, [type(binary)]),
    forall(member(Byte, [99, 97, 102, 233, 10]), put_byte(Out, Byte)), close(Out),
    call_cleanup(csv_read_file(File, [row(Word)], [encoding(iso_latin_1)]), delete_file(File)),
    atom_codes(Word, Codes), write(Codes), nl.
