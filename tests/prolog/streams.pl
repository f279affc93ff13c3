with_file(Mode, Options, S, Goal) :- setup_call_cleanup(open(f, Mode, S, Options), once(Goal), close(S)).
holding(Bytes) :- with_file(write, [type(binary)], S, maplist(put_byte(S), Bytes)).
holds(Bytes) :- with_file(read, [type(binary)], S, ( maplist(get_byte(S), Bytes), get_byte(S, -1) )).
reads_as(Options, Codes) :- with_file(read, Options, S, read_stream_to_codes(S, Codes)).

% Opening and closing.
open(_, read, _) raises instantiation_error.
open(f, _, _) raises instantiation_error.
open(f, write, _, [_]) raises instantiation_error.
open(f, write, _, [type(_)]) raises instantiation_error.
open(f, 1, _) raises type_error(atom, 1).
open(f, write, _, foo) raises type_error(list, foo).
open(f, write, s) raises uninstantiation_error(s).
open(f(x), write, _) raises domain_error(source_sink, f(x)).
open(1, write, _) raises domain_error(source_sink, 1).
open(f, red, _) raises domain_error(io_mode, red).
open(f, write, _, [bar]) raises domain_error(stream_option, bar).
open(f, write, _, [encoding(foo)]) raises domain_error(stream_option, encoding(foo)).
open(f, read, _) raises existence_error(source_sink, f).
open('.', read, _) raises permission_error(open, source_sink, '.').
open(f, write, _, [alias(user_input)]) raises permission_error(open, source_sink, alias(user_input)).
open(f, append, _, [reposition(true)]) raises permission_error(open, source_sink, reposition(true)).
\+ exists_file(f), exists_directory('.'), \+ exists_file('.').
close(_) raises instantiation_error.
close(1) raises domain_error(stream_or_alias, 1).
close(user_output, [foo]) raises domain_error(close_option, foo).
open(f, write, S), close(S), close(S) raises existence_error(stream, _).
open(f, write, _, [alias(a)]), write(a, x), close(a, [force(true)]), holds("x"), \+ is_stream(a).
close(user_output), is_stream(user_output).
open(f, write, S), set_output(S), write(y), close(S), current_output(O), stream_property(O, alias(user_output)).
with_file(append, [], S, write(S, z)), holds("yz").
with_file(write, [], S, ( write(S, a), holds([]), flush_output(S), holds("a") )).
current_input(foo) raises domain_error(stream, foo).
set_input(user_output) raises permission_error(input, stream, user_output).
set_output(user_input) raises permission_error(output, stream, user_input).
flush_output(user_input) raises permission_error(output, stream, user_input).

% Characters, codes and bytes.
with_file(write, [], S, ( put_char(S, é), put_code(S, 97), nl(S) )), holds([195, 169, 97, 10]).
with_file(read, [], S, ( peek_char(S, é), peek_code(S, 233), get_char(S, é), \+ get_code(S, 0), get_code(S, 10),
                         at_end_of_stream(S), peek_code(S, -1), get_char(S, end_of_file) )).
get_char(1) raises type_error(in_character, 1).
get_code(a) raises type_error(integer, a).
peek_code(-2) raises representation_error(in_character_code).
get_byte(256) raises type_error(in_byte, 256).
get_byte(user_input, _) raises permission_error(input, text_stream, user_input).
put_char(_) raises instantiation_error.
put_char(1) raises type_error(character, 1).
put_code(-1) raises representation_error(character_code).
put_byte(256) raises type_error(byte, 256).
put_byte(user_output, 1) raises permission_error(output, text_stream, user_output).
with_file(read, [type(binary)], S, get_char(S, _)) raises permission_error(input, binary_stream, _).
with_file(read, [type(binary)], S, read(S, _)) raises permission_error(input, binary_stream, _).
with_file(write, [type(binary)], S, nl(S)) raises permission_error(output, binary_stream, _).

% The end of a stream.
holding("a"), with_file(read, [], S, ( stream_property(S, end_of_stream(not)), get_char(S, a),
    stream_property(S, end_of_stream(at)), get_code(S, -1), stream_property(S, end_of_stream(past)), get_code(S, -1) )).
holding([]), with_file(read, [eof_action(error)], S, ( peek_code(S, -1), get_code(S, -1),
    (peek_code(S, _) raises permission_error(input, past_end_of_stream, S)) )).
holding("a.\n"), with_file(read, [eof_action(error)], S, ( read(S, a), read(S, end_of_file),
    (read(S, _) raises permission_error(input, past_end_of_stream, S)) )).
holding([]), with_file(read, [eof_action(reset)], S, ( get_code(S, -1), holding("b"), get_char(S, b) )).

% Properties and positions.
with_file(read, [alias(in), eof_action(error)], S,
    forall(member(P, [input, mode(read), alias(in), file_name(f), eof_action(error), type(text), reposition(true)]),
           det(stream_property(S, P)))).
stream_property(S, alias(user_output)), stream_property(S, output), stream_property(S, mode(append)).
stream_property(foo, _) raises domain_error(stream, foo).
stream_property(_, foo) raises domain_error(stream_property, foo).
with_file(write, [], S, format(S, 'é.~nb. c.', [])), with_file(read, [reposition(true)], S2,
    ( read(S2, é), stream_property(S2, position(P)), read(S2, b), line_count(S2, 2), line_position(S2, 2),
      read(S2, c), read(S2, end_of_file), set_stream_position(S2, P), line_count(S2, 1), read(S2, b) )).
with_file(write, [], S, ( write(S, a), stream_property(S, position(P)), write(S, bc),
                          set_stream_position(S, P), write(S, x) )), holds("axc").
set_stream_position(user_input, _) raises instantiation_error.
set_stream_position(user_input, foo) raises domain_error(stream_position, foo).
stream_property(S, alias(user_input)), stream_property(S, position(P)), set_stream_position(S, P)
    raises permission_error(reposition, stream, _).

% Encodings.
holding([0xEF, 0xBB, 0xBF, 195, 169]), reads_as([], [233]), reads_as([bom(false)], [0xFEFF, 233]).
holding([0xFF, 0xFE, 233, 0, 0x3D, 0xD8, 0, 0xDE]), reads_as([], [233, 0x1F600]).
holding([0xFE, 0xFF, 0, 233]), reads_as([], [233]).
holding([233, 97]), reads_as([encoding(iso_latin_1)], [233, 97]).
with_file(read, [], S, ( (get_char(S, _) raises representation_error(character)), get_char(S, a) )).
holding([0xFF, 0xFE, 97]), reads_as([], _) raises representation_error(character).
with_file(write, [encoding(utf16be), bom(true)], S, write(S, é)), holds([0xFE, 0xFF, 0, 233]).
with_file(write, [encoding(ascii)], S, write(S, é)) raises representation_error(character).
with_file(write, [], S, ( set_stream(S, encoding(octet)), write(S, é) )), holds([233]).
findall(0x20AC, between(1, 5000, _), Euros), with_file(write, [], S, format(S, '~s', [Euros])), reads_as([], Euros).

% Newlines.
with_file(write, [newline(dos)], S, format(S, 'a~nb\r~n', [])), holds("a\r\nb\r\n").
holding("a\r\nb\rc\r"), reads_as([], "a\r\nb\rc\r"), reads_as([newline(dos)], "a\nb\rc\r"), reads_as([newline(detect)], "a\nb\rc\r").
with_file(write, [newline(dos), encoding(utf16be), bom(true)], S, nl(S)), holds([0xFE, 0xFF, 0, 13, 0, 10]), reads_as([newline(dos)], "\n").
with_file(write, [], S, ( set_stream(S, newline(dos)), stream_property(S, newline(dos)), nl(S) )), holds("\r\n").

% An option that could have no effect is refused, and the file is left as it was.
holding("kept").
open(f, write, _, [newline(detect)]) raises permission_error(apply, stream_option, newline(detect)).
open(f, write, _, [type(binary), newline(dos)]) raises permission_error(apply, stream_option, newline(dos)).
open(f, write, _, [encoding(utf8), type(binary)]) raises permission_error(apply, stream_option, encoding(utf8)).
open(f, read, _, [type(binary), bom(true)]) raises permission_error(apply, stream_option, bom(true)).
open(f, write, _, [encoding(ascii), bom(true)]) raises permission_error(apply, stream_option, bom(true)).
open(f, write, _, [lock(write)]) raises domain_error(stream_option, lock(write)).
holds("kept").
with_file(read, [type(binary), encoding(octet)], S, ( set_stream(S, encoding(octet)), get_byte(S, 0'k) )).
with_output_to(atom(A), ( set_stream(current_output, type(binary)), put_byte(233) )), A == é.

% Updating and truncating.
holding("abcdef"), with_file(update, [], S, write(S, xy)), holds("xycdef").
with_file(update, [], S, ( write(S, zzz), set_end_of_stream(S) )), holds("zzz").
with_file(write, [], S, ( write(S, a), stream_property(S, position(P)), write(S, bc),
                          set_stream_position(S, P), set_end_of_stream(S) )), holds("a").
with_file(append, [], S, ( write(S, b), set_end_of_stream(S) )), holds("ab").
with_file(read, [], S, set_end_of_stream(S)) raises permission_error(output, stream, _).
set_end_of_stream(user_output) raises permission_error(truncate, stream, user_output).

% Whole files.
holding([200, 10, 255]), read_file_to_string(f, Text, [type(binary)]), string_codes(Text, [200, 10, 255]).
with_file(read, [type(binary)], S, ( read_line_to_codes(S, [200]), get_byte(S, 255) )).
holding("a\nb"), with_file(read, [], S, ( read_line_to_codes(S, L, T), read_line_to_codes(S, T, E), L-E == "a\nb"-[] )).
with_file(read, [], S, ( read_string(S, N, _), N == 3, line_count(S, 2), line_position(S, 1) )).
read_file_to_codes(f, Codes, [tail(T), extensions([txt, ''])]), T = [], Codes == "a\nb".
read_file_to_string(f, _, [tail(_)]) raises domain_error(stream_option, tail(_)).
\+ read_file_to_string(absent, _, [file_errors(fail)]).
holding("a. b c. \"d\"."), read_file_to_terms(f, Terms, [syntax_errors(quiet), double_quotes(atom)]), Terms == [a, d].
read_file_to_terms(f, _, [variable_names(_)]) raises domain_error(stream_option, variable_names(_)).

% The Edinburgh family.
tell(f), put(97), tell(user), telling(user), tell(f), put("b"), told, append(f), write('  c,d'), told, holds("ab  c,d").
seeing(Old), see(f), get0(97), see(user), see(f), get0(98), get(99), skip(0',), get(100), get(-1), seen, see(Old), seeing(user).
see(missing) raises existence_error(source_sink, missing).

delete_file(f), \+ exists_file(f).
delete_file(f) raises existence_error(file, f).
catch(call_with_time_limit(0.01, sleep(1000)), Ball, true), nonvar(Ball).
get_time(Start), sleep(0.02), get_time(End), End > Start.

% File names.
absolute_file_name('/a/../b/./c', '/b/c'), absolute_file_name('/..', /).
answers(D-B, ( member(F, ['a/b/', '/a', a, /]), file_directory_name(F, D), file_base_name(F, B) ),
        [a-b, (/)-a, ('.')-a, (/)-(/)]).
answers(B-E, ( member(F, ['a.b.c', 'a.b/c']), file_name_extension(B, E, F) ), ['a.b'-c, 'a.b/c'-'']).
file_name_extension(a, '.pl', F), file_name_extension(F, pl, G), G == 'a.pl', \+ file_name_extension(_, c, G).
file_name_extension(_, pl, _) raises instantiation_error.
holding([]), absolute_file_name(f, Path), absolute_file_name(f, Path, [file_type(prolog)]),
    absolute_file_name(f, Path, [extensions([txt, '']), access(read), relative_to(Path)]).
answers(P, absolute_file_name(x, P, [relative_to('/a'), extensions([b, c]), solutions(all)]), ['/a/x.b', '/a/x.c']).
absolute_file_name(absent, _, [access(read)]) raises existence_error(source_sink, absent).
\+ absolute_file_name(f, _, [file_type(directory), file_errors(fail)]).
absolute_file_name(f, _, [solutions(some)]) raises type_error(_, some).
absolute_file_name(f, _, [acess(read)]) raises domain_error(file_search_option, acess(read)).
\+ absolute_file_name(f, _, [access(read), access(execute), file_errors(fail)]).
absolute_file_name('[f]', Path, [expand(true)]), absolute_file_name(f, Path).
getenv('CARGO_PKG_NAME', herbrand), \+ getenv('HERBRAND_NOT_SET', _), \+ getenv('', _).
