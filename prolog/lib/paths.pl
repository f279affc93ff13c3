% Finding a file by its name.

:- module(paths, [absolute_file_name/3, expand_file_search_path/2]).
:- autoload_from(expand_file_search_path/2).

absolute_file_name(Name, Path, Given) :-
    must_be(list, Given),
    maplist(checked_option, Given, Options),
    option(file_type(Type), Options, txt),
    candidates(Name, Type, Options, Candidates),
    include(suits(Type, Options), Candidates, Found),
    (   Found == [] -> \+ option(file_errors(fail), Options), existence_error(source_sink, Name)
    ;   option(solutions(all), Options) -> member(Path, Found)
    ;   include(exists_file, Found, [First|_]) -> Path = First
    ;   Found = [Path|_]
    ).

checked_option(Given, Option) :-
    must_be(nonvar, Given),
    ( Given = (Name = Value), atom(Name) -> Option =.. [Name, Value] ; Option = Given ),
    (   Option =.. [Name, Value], option_type(Name, Type) -> must_be(Type, Value)
    ;   domain_error(file_search_option, Given)
    ).

option_type(access, oneof([none, exist, read, write, append, execute])).
option_type(file_type, oneof([txt, regular, prolog, source, directory])).
option_type(file_errors, oneof([error, fail])).
option_type(solutions, oneof([first, all])).
option_type(extensions, list).
option_type(relative_to, nonvar).
option_type(expand, boolean).

candidates(Name, Type, Options, Paths) :-
    (   option(extensions(Extensions), Options) -> true
    ;   ( Type == prolog ; Type == source ) -> Extensions = [pl, '']
    ;   Extensions = ['']
    ),
    start(Options, Directory),
    findall(Path,
            (   expand_file_search_path(Name, Plain),
                member(Extension, Extensions),
                candidate(Directory, Plain, Extension, Pattern),
                (   option(expand(true), Options)
                ->  expand_file_name(Pattern, Matches), member(Path, Matches)
                ;   Path = Pattern
                )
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

suits(Type, Options, Path) :-
    (   Type == directory -> exists_directory(Path)
    ;   Type == regular -> \+ exists_directory(Path)
    ;   true
    ),
    forall(member(access(Access), Options), allows(Access, Type, Path)).

allows(none, _, _) :- !.
allows(Access, Type, Path) :-
    '$file_allows'(Path, Access),
    ( Access == read, Type \== directory -> \+ exists_directory(Path) ; true ).
