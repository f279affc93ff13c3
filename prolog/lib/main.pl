% The entry point of a script, and its command-line options.

:- module(main, [main/0, argv_options/3, argv_options/4, argv_usage/1]).
:- autoload_from(main/0).

:- meta_predicate(argv_options(:, -, -)).
:- meta_predicate(argv_options(:, -, -, +)).
:- meta_predicate(argv_usage(:)).

main :-
    (   ( Module = user ; current_module(Module) ), current_predicate(Module:main/1)
    ->  current_prolog_flag(argv, Arguments), Module:main(Arguments)
    ;   throw(error(existence_error(procedure, main/0), main/0))
    ).

argv_options(Words, Positional, Options) :-
    argv_options(Words, Positional, Options, [on_error(halt(1))]).

argv_options(Qualified, Positional, Options, How) :-
    '$known_options'(How, [on_error(_), options_after_arguments(_)], argv_options/4),
    strip_module(Qualified, Module, Words),
    must_be(list(atomic), Words),
    ( current_predicate(Module:opt_type/3) -> Guide = Module ; Guide = [] ),
    catch(parsed(Words, Guide, How, Plain, Found),
          error(opt_error(Problem), _),
          refuse(Problem, How)),
    Positional = Plain,
    Options = Found.

refuse(Problem, How) :-
    (   option(on_error(halt(Status)), How)
    ->  complaint(Problem, Format, Arguments),
        print_message(error, format(Format, Arguments)),
        halt(Status)
    ;   throw(error(opt_error(Problem), _))
    ).

complaint(unknown_option(Flag), 'there is no option `~w`; --help lists them', [Flag]).
complaint(missing_value(Flag, Type), 'the option `~w` needs a value of type ~w', [Flag, Type]).
complaint(value_type(Flag, Type, Text),
          'the option `~w` needs a value of type ~w, not `~w`', [Flag, Type, Text]).

problem(Problem) :- throw(error(opt_error(Problem), _)).

% parsed(+Words, +Guide, +How, -Positional, -Options): Guide is the module with opt_type/3, or [].
parsed([], _, _, [], []).
parsed([Word|Words], Guide, How, Positional, Options) :-
    atomic_list_concat([Word], Atom),
    (   Atom == (--) -> Positional = Words, Options = []
    ;   atom_concat(--, Long, Atom)
    ->  long(Long, Guide, Option, Words, Rest), Options = [Option|More],
        parsed(Rest, Guide, How, Positional, More)
    ;   Guide \== [], atom_chars(Atom, [-, Letter|Letters]), \+ atom_number(Atom, _)
    ->  short([Letter|Letters], Guide, Options, More, Words, Rest),
        parsed(Rest, Guide, How, Positional, More)
    ;   option(options_after_arguments(false), How) -> Positional = [Word|Words], Options = []
    ;   Positional = [Word|Others], parsed(Words, Guide, How, Others, Options)
    ).

long(Text, Guide, Option) -->
    (   { sub_atom(Text, Before, _, After, =) }
    ->  { sub_atom(Text, 0, Before, _, Spelt), sub_atom(Text, _, After, 0, Given),
          declared(Guide, Spelt, Name, Type), converted(Spelt, Type, Given, Value) }
    ;   { negation(Text, Guide, Spelt) }
    ->  {   declared(Guide, Spelt, Name, Type),
            switch(Type, On),
            ( On == true -> Value = false ; Value = true )
        }
    ;   { declared(Guide, Text, Name, Type) }, value(Text, Type, Value)
    ),
    { Option =.. [Name, Value] }.

negation(Text, Guide, Spelt) :-
    (   Guide == [] -> atom_concat('no-', Spelt, Text)
    ;   \+ known(Guide, Text, _, _),
        member(Prefix, ['no-', no_, no]), atom_concat(Prefix, Spelt, Text),
        known(Guide, Spelt, _, Type), switch(Type, _)
    ).

short([], _, Options, Options) --> [].
short([Letter|Letters], Guide, [Option|More], Options) -->
    { declared(Guide, Letter, Name, Type), Option =.. [Name, Value] },
    (   { Letters == [] ; switch(Type, _) }
    ->  value(Letter, Type, Value), short(Letters, Guide, More, Options)
    ;   { atom_chars(Given, Letters), converted(Letter, Type, Given, Value), More = Options }
    ).

value(Flag, Type, Value) -->
    (   { switch(Type, On) } -> { Value = On }
    ;   [Given] -> { converted(Flag, Type, Given, Value) }
    ;   { problem(missing_value(Flag, Type)) }
    ).

switch(untyped, true).
switch(boolean, true).
switch(boolean(On), On).

declared(Guide, Spelt, Name, Type) :-
    (   known(Guide, Spelt, Name, Type) -> true
    ;   memberchk(Spelt, [h, ?, help]) -> argv_usage(Guide:debug), halt(0)
    ;   problem(unknown_option(Spelt))
    ).

known(Guide, Spelt, Name, Type) :-
    atomic_list_concat(Parts, -, Spelt),
    atomic_list_concat(Parts, '_', Flag),
    ( Guide == [] -> Name = Flag, Type = untyped ; Guide:opt_type(Flag, Name, Type) ).

converted(Flag, Type, Text, Value) :-
    ( typed(Type, Text, Found) -> Value = Found ; problem(value_type(Flag, Type, Text)) ).

typed(untyped, Text, Value) :- ( atom_number(Text, Value) -> true ; Value = Text ).
typed('|'(Type, Other), Text, Value) :- ( typed(Type, Text, Value) ; typed(Other, Text, Value) ).
typed(boolean(_), Text, Value) :- typed(boolean, Text, Value).
typed(boolean, Text, Value) :-
    downcase_atom(Text, Word),
    memberchk(Word-Value, [true-true, on-true, '1'-true, false-false, off-false, '0'-false]).
typed(number, Text, Value) :- atom_number(Text, Value).
typed(integer, Text, Value) :- atom_number(Text, Value), integer(Value).
typed(float, Text, Value) :- atom_number(Text, Number), Value is float(Number).
typed(nonneg, Text, Value) :- typed(between(0, inf), Text, Value).
typed(natural, Text, Value) :- typed(between(1, inf), Text, Value).
typed(between(Low, High), Text, Value) :-
    ( ( float(Low) ; float(High) ) -> typed(float, Text, Value) ; typed(integer, Text, Value) ),
    Low =< Value, Value =< High.
typed(atom, Text, Text).
typed(oneof(Atoms), Text, Text) :- memberchk(Text, Atoms).
typed(string, Text, Value) :- atom_string(Text, Value).
typed(file, Text, Text).
typed(file(Mode), Text, Text) :- ( Text == (-) -> true ; access_file(Text, Mode) ).
typed(term, Text, Value) :- catch(term_to_atom(Value, Text), error(syntax_error(_), _), fail).

argv_usage(Qualified) :-
    strip_module(Qualified, Module, _),
    forall(hook(Module:opt_help(help(header), Header)), usage_line('~w~n', [Header])),
    ( hook(Module:opt_help(help(usage), Usage)) -> true ; Usage = ' [options]' ),
    usage_line('Usage:~w~n~nOptions:', [Usage]),
    findall(Name, hook(Module:opt_type(_, Name, _)), Names),
    list_to_set(Names, Distinct),
    maplist(describe_option(Module), Distinct),
    forall(hook(Module:opt_help(help(footer), Footer)), usage_line('~n~w', [Footer])).

describe_option(Module, Name) :-
    findall(Spelt,
            ( Module:opt_type(Flag, Name, Type), synopsis(Module, Flag, Name, Type, Spelt) ),
            Spellings),
    atomic_list_concat(Spellings, ', ', Flags),
    ( hook(Module:opt_help(Name, Help)) -> true ; Help = '' ),
    usage_line('~w ~t~28|~w', [Flags, Help]).

synopsis(Module, Flag, Name, Type, Spelt) :-
    ( atom_length(Flag, 1) -> Dashes = (-), Link = ' ' ; Dashes = (--), Link = (=) ),
    (   switch(Type, _) -> atom_concat(Dashes, Flag, Spelt)
    ;   (   hook(Module:opt_meta(Name, Meta)) -> true
        ;   functor(Type, Kind, _), upcase_atom(Kind, Meta)
        ),
        format(atom(Spelt), '~w~w~w~w', [Dashes, Flag, Link, Meta])
    ).

hook(Module:Goal) :- current_predicate(_, Module:Goal), Module:Goal.

% Help texts are in double quotes, which may have been read as lists.
usage_line(Format, Arguments) :-
    maplist(as_text, Arguments, Texts),
    format(user_error, Format, Texts),
    nl(user_error).

as_text(Given, Text) :- ( is_of_type(text, Given) -> text_to_string(Given, Text) ; Text = Given ).
