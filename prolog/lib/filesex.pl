% Files and directories.

:- module(filesex,
          [ directory_file_path/3, is_absolute_file_name/1, prolog_to_os_filename/2, access_file/2,
            expand_file_name/2, make_directory_path/1, copy_file/2, tmp_file_stream/3,
            make_directory/1, delete_directory/1, rename_file/2, size_file/2, time_file/2,
            same_file/2, tmp_file/2, directory_files/2, working_directory/2
          ]).

% A call of a built-in is compiled in line, so only a library predicate gives way at once to a
% program that asserts one of the same name.
make_directory(Directory) :- '$make_directory'(Directory).
delete_directory(Directory) :- '$delete_directory'(Directory).
rename_file(From, To) :- '$rename_file'(From, To).
size_file(File, Size) :- '$size_file'(File, Size).
time_file(File, Time) :- '$time_file'(File, Time).
same_file(One, Other) :- '$same_file'(One, Other).
tmp_file(Word, File) :- '$tmp_file'(Word, File).
directory_files(Directory, Names) :- '$directory_files'(Directory, Names).
working_directory(Old, New) :- '$working_directory'(Old, New).

is_absolute_file_name(Name) :- atomic(Name), sub_string(Name, 0, 1, _, /).

prolog_to_os_filename(Name, Name).

directory_file_path(Directory, File, Path) :-
    (   nonvar(Directory), nonvar(File)
    ->  (   ( is_absolute_file_name(File) ; Directory == '.' ; Directory == '' ) -> Path = File
        ;   with_slash(Directory, Start), atomic_concat(Start, File, Path)
        )
    ;   nonvar(Directory) -> with_slash(Directory, Start), concat(Start, File, Path)
    ;   file_directory_name(Path, Directory), file_base_name(Path, File)
    ).

with_slash(Directory, Start) :-
    ( sub_string(Directory, _, 1, 0, /) -> Start = Directory ; atomic_concat(Directory, /, Start) ).

access_file(File, Mode) :-
    must_be(oneof([none, exist, read, write, append, execute]), Mode),
    (   Mode == none -> true
    ;   once(( expand_file_search_path(File, Path), '$file_allows'(Path, Mode) ))
    ).

% A name without wildcards stands for itself, whether or not it exists.
expand_file_name(Pattern, Paths) :-
    text_to_string(Pattern, Text),
    atom_string(Name, Text),
    (   has_wildcard(Name)
    ->  atomic_list_concat(Parts, /, Name),
        findall(Path, expansion(Parts, '', Path), Found),
        sort(Found, Paths)
    ;   Paths = [Name]
    ).

has_wildcard(Name) :- member(Char, [*, ?, '[', '{']), sub_atom(Name, _, 1, _, Char), !.

expansion([Part|Parts], Start, Path) :-
    (   has_wildcard(Part)
    ->  ( Start == '' -> Directory = '.' ; Directory = Start ),
        exists_directory(Directory),
        directory_files(Directory, Names),
        member(Name, Names),
        wildcard_match(Part, Name),
        ( atom_prefix(Name, '.') -> atom_prefix(Part, '.') ; true )
    ;   Name = Part
    ),
    atom_concat(Start, Name, Here),
    (   Parts == [] -> access_file(Here, exist), Path = Here
    ;   atom_concat(Here, /, Inside), expansion(Parts, Inside, Path)
    ).

make_directory_path(Directory) :-
    (   exists_directory(Directory) -> true
    ;   file_directory_name(Directory, Parent),
        ( Parent == Directory -> true ; make_directory_path(Parent) ),
        make_directory(Directory)
    ).

copy_file(From, To) :-
    (   exists_directory(To) -> file_base_name(From, Name), directory_file_path(To, Name, Target)
    ;   Target = To
    ),
    ( same_file(From, Target) -> permission_error(overwrite, file, Target) ; true ),
    setup_call_cleanup(open(From, read, In, [type(binary)]),
                       setup_call_cleanup(open(Target, write, Out, [type(binary)]),
                                          copy_stream_data(In, Out),
                                          close(Out)),
                       close(In)).

% The arguments are (+Encoding, -File, -Stream) or (-File, -Stream, +Options).
tmp_file_stream(First, Second, Third) :-
    (   var(First), nonvar(Third)
    ->  must_be(list, Third),
        maplist(must_be(nonvar), Third),
        select_option(extension(Extension), Third, Given, ''),
        file_name_extension('', Extension, Suffix),
        maplist(opening_option, Given, Options),
        '$open_temporary'(Suffix, Options, First, Second)
    ;   must_be(atom, First),
        opening_option(encoding(First), Option),
        '$open_temporary'('', [Option], Second, Third)
    ).

opening_option(Given, Option) :-
    ( Given == encoding(binary) -> Option = type(binary) ; Option = Given ).
