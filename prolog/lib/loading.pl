% The less common ways to find, load and unload a file, and what is known of the loaded ones.

:- module(loading,
          [ make/0, load_files/1, load_files/2, reexport/1, reexport/2, autoload/1, autoload/2,
            unload_file/1, exists_source/1, exists_source/2, source_file/1, source_file/2,
            source_file_property/2, source_location/2, compile_aux_clauses/1,
            '$chosen_imports'/3, '$search_source'/2
          ]).
:- autoload_from(make/0).

:- meta_predicate(autoload(:)).
:- meta_predicate(autoload(:, +)).
:- meta_predicate(load_files(:)).
:- meta_predicate(load_files(:, +)).
:- meta_predicate(reexport(:)).
:- meta_predicate(reexport(:, +)).
:- meta_predicate(source_file(:, ?)).
:- meta_predicate(compile_aux_clauses(:)).

make :-
    '$changed_sources'(Files),
    forall(member(M:File, Files),
           ( consult(M:File), print_message(informational, format('reloaded ~w', [File])) )).

autoload(Files) :- use_module(Files).

autoload(File, Imports) :- use_module(File, Imports).

load_files(Files) :- consult(Files).

load_files(Qualified, Options) :-
    '$known_options'(Options,
                     [ if(_), imports(_), reexport(_), stream(_), module(_), must_be_module(_),
                       redefine_module(_), encoding(_), dialect(_), expand(_), sandboxed(_),
                       % These only tune other systems.
                       silent(_), optimise(_), qcompile(_), autoload(_), derived_from(_), modified(_),
                       register(_), check_script(_), format(source), scope_settings(true)
                     ],
                     load_files/2),
    forall(( option_type(Option, Type), option(Option, Options), arg(1, Option, Value) ),
           (   is_of_type(Type, Value) -> true
           ;   var(Value) -> instantiation_error(Value)
           ;   throw(error(domain_error(load_option, Option), load_files/2))
           )),
    load_each(Qualified, Options).

option_type(if(_), oneof([true, changed, not_loaded, exists])).
option_type(reexport(_), boolean).
option_type(module(_), atom).
option_type(must_be_module(_), boolean).
option_type(redefine_module(_), oneof([true, false, ask])).
option_type(encoding(_), atom).
option_type(dialect(_), oneof([iso, swi])).
option_type(expand(_), boolean).
option_type(sandboxed(_), oneof([false])).

load_each(Qualified, Options) :-
    strip_module(Qualified, M, Spec),
    (   option(stream(Stream), Options)
    ->  read_string(Stream, _, Text), option(module(Into), Options, M),
        '$load'(( '$open_text_source'(Spec, Text, Into), configure(Options) ), From),
        import_from(From, M, Options)
    ;   is_list(Spec) -> forall(member(File, Spec), load_each(M:File, Options))
    ;   Spec == user -> consult(M:user)
    ;   select_option(expand(true), Options, Others), atomic(Spec), expand_file_name(Spec, Files), Files \== []
    ->  load_each(M:Files, Others)
    ;   option(if(exists), Options), \+ exists_source(Spec) -> true
    ;   '$source'(Spec, Found),
        (   Found = file(Path), option(if(If), Options, true), needs_loading(If, Path)
        ->  option(module(Into), Options, M), option(encoding(Encoding), Options, _),
            '$load'(( '$open_source'(Path, Into, Encoding), configure(Options) ), From)
        ;   '$load_found'(Found, M, once, From)
        ),
        import_from(From, M, Options)
    ).

needs_loading(If, Path) :-
    (   If \== true, '$loaded_source'(Path, File, _)
    ->  If \== not_loaded,
        '$changed_sources'(Changed),
        once(( member(_:Other, Changed), '$loaded_source'(Other, File, _) ))
    ;   true
    ).

configure(Options) :-
    option(module(Name), Options, _),
    option(must_be_module(IsRequired), Options, false),
    option(redefine_module(MayRedefine), Options, false),
    '$header_options'(Name, IsRequired, MayRedefine),
    ( option(dialect(Dialect), Options) -> '$expect_dialect'(Dialect) ; true ).

import_from(From, M, Options) :-
    option(imports(Imports), Options, all),
    ( From == [] -> Items = [] ; '$import_from'(From, M, Imports, Items) ),
    ( option(reexport(true), Options) -> export_each(Items, M) ; true ).

export_each(Items, M) :- forall(member(Item, Items), ( new_name(Item, Export), '$export'(M, Export) )).

reexport(Qualified) :-
    strip_module(Qualified, M, Spec),
    (   is_list(Spec) -> forall(member(File, Spec), reexport(M:File, all))
    ;   reexport(M:Spec, all)
    ).

reexport(Qualified, Imports) :-
    strip_module(Qualified, M, File),
    '$load_file'(File, M, once, Imports, Items),
    export_each(Items, M).

new_name(Item, Export) :-
    ( Item = as(Old, Name) -> plain_indicator(Old, _/Arity), Export = Name/Arity ; Export = Item ).

% '$chosen_imports'(+Imports, +Exports, -Items): what the second argument of use_module/2 asks for.
'$chosen_imports'(Imports, Exports, Items) :-
    (   nonvar(Imports), Imports = except(Exceptions), is_list(Exceptions)
    ->  findall(Item, ( member(Export, Exports), kept(Export, Exceptions, Item) ), Items)
    ;   is_list(Imports)
    ->  findall(Item, ( member(Import, Imports), listed(Import, Exports, Item) ), Items)
    ;   '$type_error'(list, Imports, use_module/2)
    ).

kept(Export, Exceptions, Item) :-
    (   member(Exception, Exceptions), nonvar(Exception),
        ( Exception = as(Old, Name) -> Renamed = as(Export, Name) ; Old = Exception ),
        plain_indicator(Old, Export)
    ->  nonvar(Renamed), Item = Renamed
    ;   Item = Export
    ).

listed(Import, Exports, Import) :-
    ( nonvar(Import), Import = op(_, _, _), \+ ground(Import) -> member(Import, Exports) ; true ).

plain_indicator(Indicator, Plain) :-
    (   nonvar(Indicator), Indicator = Name//Shown -> Arity is Shown + 2, Plain = Name/Arity
    ;   Plain = Indicator
    ).

% '$search_source'(+Spec, -Found): for Alias(Name), by the program's file_search_path/2.
'$search_source'(Spec, Found) :-
    (   on_search_path(Spec, 0, Path), existing_source(Path, Source) -> Found = Source
    ;   throw(error(existence_error(source_sink, Spec), consult/1))
    ).

on_search_path(Spec, Depth, Path) :-
    (   compound(Spec), Spec =.. [Alias, Name]
    ->  Depth < 20, Deeper is Depth + 1,
        alias_folder(Alias, Folder),
        on_search_path(Folder, Deeper, Start),
        format(atom(Path), '~w/~w', [Start, Name])
    ;   Path = Spec
    ).

alias_folder(Alias, Folder) :-
    current_predicate(user:(file_search_path/2)), user:file_search_path(Alias, Folder).
alias_folder(library, Folder) :-
    current_predicate(user:(library_directory/1)), user:library_directory(Folder).

existing_source(Spec, Found) :-
    catch('$source'(Spec, Found), error(existence_error(source_sink, _), _), fail),
    \+ ( Found = file(Path), exists_directory(Path) ).

exists_source(Spec) :- existing_source(Spec, _).

exists_source(Spec, Path) :-
    existing_source(Spec, Found),
    ( Found = file(Name) -> absolute_file_name(Name, Path) ; Path = Spec ).

% The file itself may be gone.
unload_file(Spec) :-
    (   (   existing_source(Spec, file(Name))
        ;   atomic(Spec), ( Name = Spec ; atomic_list_concat([Spec, '.pl'], Name) )
        ),
        '$loaded_source'(Name, File, _)
    ->  '$announce'(unloading(File)), '$unload_source'(Name)
    ;   true
    ).

source_file(File) :- loaded(File, _, _).

source_file(Head, File) :-
    predicate_property(Head, file(Name)),
    ( '$loaded_source'(Name, Path, _) -> File = Path ; absolute_file_name(Name, File) ).

source_file_property(File, Property) :-
    loaded(File, Declared, Into),
    (   Declared \== [], Property = module(Declared)
    ;   Property = load_context(Into, user, [])
    ).

loaded(File, Declared, Into) :-
    '$loaded_sources'(Sources),
    (   atom(File) -> memberchk(source(File, Declared, Into), Sources)
    ;   member(source(File, Declared, Into), Sources)
    ).

source_location(File, Line) :-
    prolog_load_context(file, File),
    prolog_load_context(term_position, '$stream_position'(_, Line, _, _)).

compile_aux_clauses(Qualified) :-
    strip_module(Qualified, M, Clauses),
    (   is_list(Clauses) -> forall(member(Clause, Clauses), compile_aux_clauses(M:Clause))
    ;   '$add_auxiliary_clause'(M, Clauses)
    ).
