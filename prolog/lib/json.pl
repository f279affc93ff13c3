% JSON as terms: an object is json([Name=Value, ...]), an array is a list, and a string is an atom.
% src/libraries/json reads and writes the text.

:- module(json,
          [ json_read/2, json_read/3, json_write/2, json_write/3, atom_json_term/3,
            is_json_term/1, is_json_term/2
          ]).
:- also_named(http/json).

json_read(Stream, Term) :- json_read(Stream, Term, []).

json_read(Stream, Term, Options) :- checked(Options), read_value(Stream, first, Options, Term).

% Extent is `first` to stop after the value, or `whole` if nothing may follow it.
read_value(Stream, Extent, Options, Term) :-
    constants(Options, Constants),
    option(string(Form), Options, atom),
    option(end_of_file(AtEnd), Options, error),
    (   AtEnd == error -> '$json_read'(Stream, Constants, Form, Extent-required, Value)
    ;   '$json_read'(Stream, Constants, Form, Extent-optional, Value) -> true
    ;   Value = AtEnd
    ),
    Term = Value.

json_write(Stream, Term) :- json_write(Stream, Term, []).

json_write(Stream, Term, Options) :-
    checked(Options),
    ( Stream == user -> line_position(user_output, Column) ; line_position(Stream, Column) ),
    text(Term, Column, Options, Text),
    write(Stream, Text).

text(Term, Column, Options, Text) :-
    constants(Options, Constants),
    option(width(Width), Options, 72),
    option(step(Step), Options, 2),
    option(tab(Tab), Options, 8),
    option(indent(Indent), Options, 0),
    option(serialize_unknown(AnyTerm), Options, false),
    '$json_text'(Term, Constants, layout(Width, Step, Tab, Indent, Column, AnyTerm), Text).

atom_json_term(Text, Term, Options) :-
    checked(Options),
    (   var(Text)
    ->  option(as(Form), Options, atom),
        Sink =.. [Form, Text],
        text(Term, 0, Options, String),
        format(Sink, '~w', [String])
    ;   ( Text == [] -> Source = '[ ]' ; Source = Text ),
        setup_call_cleanup(open_string(Source, Stream),
                           read_value(Stream, whole, Options, Term),
                           close(Stream))
    ).

is_json_term(Term) :- is_json_term(Term, []).

is_json_term(Term, Options) :-
    checked(Options),
    catch(text(Term, 0, [width(0)|Options], _), error(Formal, Context),
          ( Formal = resource_error(_), throw(error(Formal, Context)) )).

constants(Options, constants(Null, True, False)) :-
    option(null(Null), Options, @(null)),
    option(true(True), Options, @(true)),
    option(false(False), Options, @(false)).

checked(Options) :- must_be(list, Options), maplist(checked_option, Options).

checked_option(Option) :-
    must_be(nonvar, Option),
    (   ( Option = (Name = Value) -> atom(Name) ; Option =.. [Name, Value] ),
        option_type(Name, Type)
    ->  must_be(Type, Value)
    ;   domain_error(json_option, Option)
    ).

option_type(null, nonvar).
option_type(true, nonvar).
option_type(false, nonvar).
option_type(string, oneof([atom, string, codes, chars])).
option_type(end_of_file, nonvar).
option_type(as, oneof([atom, string, codes, chars])).
option_type(width, nonneg).
option_type(step, nonneg).
option_type(tab, nonneg).
option_type(indent, nonneg).
option_type(serialize_unknown, boolean).
