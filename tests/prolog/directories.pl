% Directories, and facts about files. These cases run in an empty directory, in order.

written(File, Text) :- open(File, write, Stream), write(Stream, Text), close(Stream).

make_directory_path('a/b'), make_directory_path('a/b'), written('a/one.pl', hello), written('a/.hidden.pl', '').
make_directory(a) raises permission_error(create, directory, a).
directory_files(a, Names), same(Names, ['.', '..', '.hidden.pl', b, 'one.pl']).
directory_files(nowhere, _) raises existence_error(directory, nowhere).
size_file('a/one.pl', 5), time_file('a/one.pl', Time), get_time(Now), abs(Now - Time) < 3600.
size_file(nothing, _) raises existence_error(file, nothing).
copy_file('a/one.pl', 'a/b'), size_file('a/b/one.pl', 5), rename_file('a/b/one.pl', 'a/b/two.pl').
copy_file('a/one.pl', 'a/b/../one.pl') raises permission_error(overwrite, file, _).
same_file('a/b/../one.pl', 'a/one.pl'), \+ same_file('a/one.pl', 'a/b/two.pl'), size_file('a/one.pl', 5).
expand_file_name('a/*.pl', ['a/one.pl']), expand_file_name('*/*/t??.pl', ['a/b/two.pl']), expand_file_name('*.c', []).
expand_file_name(plain, [plain]).
access_file('a/one.pl', read), \+ access_file('a/new', read), access_file('a/new', write), \+ access_file('c/new', write).
delete_directory('a/b') raises permission_error(delete, directory, 'a/b').
delete_file('a/b/two.pl'), delete_directory('a/b'), \+ exists_directory('a/b').
working_directory(Old, a), exists_file('one.pl'), working_directory(Here, Here), atom_concat(Old, 'a/', Here), chdir(Old).
chdir(nowhere) raises existence_error(directory, nowhere).
tmp_file_stream(text, File, Stream), close(Stream), delete_file(File), tmp_file(x, A), tmp_file(x, B), A \== B.
directory_file_path(a, b, 'a/b'), directory_file_path('a/', '/b', '/b'), directory_file_path(D, F, 'a/b'), D-F == a-b.

open_null_stream(Stream), write(Stream, abc), character_count(Stream, 3), close(Stream).
( open_string(abcd, In), current_output(Out), copy_stream_data(In, Out, 1), write(-), copy_stream_data(In, Out) ) prints 'a-bcd'.
open_string('a\nb', In), skip_line(In), stream_property(In, position(P)), stream_position_data(line_count, P, 2).
open_string('12', In), phrase_from_stream(integer(12), In).

:- assertz(file_search_path(data, nowhere)), assertz(file_search_path(data, a)).
absolute_file_name(data(one), Path, [file_type(prolog), access(read)]), same_file(Path, 'a/one.pl').
absolute_file_name(other(one), _, []) raises existence_error(source_sink, other(one)).
