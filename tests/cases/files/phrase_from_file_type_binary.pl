% Options: --dialect=swi
% Prints: [0,200,255]-[0,200,255]
% A grammar runs over the bytes of a binary file, and read_stream_to_codes/2 gives them.
three([A, B, C]) --> [A, B, C].

main :- tmp_file(bytes, File),
    open(File, write, Out, [type(binary)]),
    forall(member(Byte, [0, 200, 255]), put_byte(Out, Byte)), close(Out),
    call_cleanup(( phrase_from_file(three(Parsed), File, [type(binary)]),
                   open(File, read, In, [type(binary)]), read_stream_to_codes(In, Read), close(In) ),
                 delete_file(File)),
    write(Parsed-Read), nl.
