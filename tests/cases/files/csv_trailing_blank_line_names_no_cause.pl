% Prints: understood
% A blank last line is no row.
mentions(Error, Words) :- message_to_codes(Error, Codes), atom_codes(Text, Codes),
    member(Word, Words), sub_atom(Text, _, _, _, Word), !.

main :- tmp_file(table, File),
    open(File, write, Out), write(Out, 'a,b\n1,2\n\n'), close(Out),
    catch(csv_read_file(File, Rows), Error, true), delete_file(File),
    (   Rows == [row(a, b), row(1, 2)] -> write(understood)
    ;   nonvar(Error), mentions(Error, [blank, empty, 'line 3', 'row 3', ':3']) -> write(understood)
    ;   writeq(Error)
    ), nl.
