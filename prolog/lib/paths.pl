% Finding a file by its name.

:- module(paths, [absolute_file_name/3, expand_file_search_path/2]).
:- autoload_from(expand_file_search_path/2).

absolute_file_name(Name, Path, Options) :-
    must_be(list, Options),
    option(access(Access), Options, none),
    must_be(oneof([none, exist, read, write, append]), Access),
    option(file_type(Type), Options, txt),
    candidates(Name, Type, Options, Candidates),
    include(suits(Type, Access), Candidates, Found),
    (   Found == [] -> \+ option(file_errors(fail), Options), existence_error(source_sink, Name)
    ;   option(solutions(all), Options) -> member(Path, Found)
    ;   include(exists_file, Found, [First|_]) -> Path = First
    ;   Found = [Path|_]
    ).

candidates(Name, Type, Options, Paths) :-
    (   option(extensions(Extensions), Options) -> must_be(list, Extensions)
    ;   ( Type == prolog ; Type == source ) -> Extensions = [pl, '']
    ;   Extensions = ['']
    ),
    start(Options, Directory),
    findall(Path,
            (   expand_file_search_path(Name, Plain),
                member(Extension, Extensions),
                candidate(Directory, Plain, Extension, Path)
            ),
            Paths).

expand_file_search_path(Spec, Path) :- '$loading':on_search_path(Spec, 0, Path).

start(Options, Directory) :-
    (   option(relative_to(Place), Options)
    ->  ( exists_file(Place) -> file_directory_name(Place, Directory) ; Directory = Place )
    ;   prolog_load_context(directory, Directory), Directory \== '' -> true
    ;   Directory = '.'
    ).

candidate(Directory, Name, Extension, Path) :-
    file_name_extension(Name, Extension, File),
    ( sub_atom(File, 0, 1, _, /) -> Joined = File ; format(atom(Joined), '~a/~a', [Directory, File]) ),
    absolute_file_name(Joined, Path).

suits(Type, Access, Path) :- ( Type == directory -> exists_directory(Path) ; allows(Access, Path) ).

allows(none, _).
allows(exist, Path) :- ( exists_file(Path) ; exists_directory(Path) ).
allows(read, Path) :- exists_file(Path).
allows(write, Path) :- file_directory_name(Path, Directory), exists_directory(Directory).
allows(append, Path) :- allows(write, Path).
