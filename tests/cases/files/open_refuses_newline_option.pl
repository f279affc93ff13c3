% Options: --dialect=swi
% Prints: [97,13,10]
% open/4 takes newline(dos), and then writes CR LF.
main :- tmp_file(dos, File),
    open(File, write, Out, [newline(dos)]), write(Out, a), nl(Out), close(Out),
    open(File, read, In, [type(binary)]),
    findall(Byte, ( between(1, 3, _), get_byte(In, Byte) ), Bytes), close(In), delete_file(File),
    write(Bytes), nl.
