% Options: --dialect=swi
% Prints: 233
% Giving a binary stream an encoding lets text follow a binary header.
main :- tmp_file(mixed, File),
    open(File, write, Out, [type(binary)]),
    forall(member(Byte, [1, 195, 169]), put_byte(Out, Byte)), close(Out),
    open(File, read, In, [type(binary)]),
    call_cleanup(( get_byte(In, _), set_stream(In, encoding(utf8)), get_code(In, Code) ),
                 ( close(In), delete_file(File) )),
    write(Code), nl.
