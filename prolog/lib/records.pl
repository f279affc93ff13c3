% The recorded database and the flags of flag/3. Only a key's name and arity count.

:- module(records,
          [ recorda/2, recorda/3, recordz/2, recordz/3, recorded/2, recorded/3,
            erase/1, instance/2, flag/3, get_flag/2, set_flag/2
          ]).

:- dynamic(record/4).
:- dynamic(flag_value/3).
:- dynamic(last_reference/1).

last_reference(0).

key(Key, Name, Arity) :- ( var(Key) -> instantiation_error(Key) ; functor(Key, Name, Arity) ).

new_record(Key, Term, Reference, record(Name, Arity, Number, Term)) :-
    key(Key, Name, Arity),
    must_be(var, Reference),
    once(retract(last_reference(Last))),
    Number is Last + 1,
    assertz(last_reference(Number)),
    Reference = '$record'(Number).

recorda(Key, Term) :- recorda(Key, Term, _).
recorda(Key, Term, Reference) :- new_record(Key, Term, Reference, Record), asserta(Record).

recordz(Key, Term) :- recordz(Key, Term, _).
recordz(Key, Term, Reference) :- new_record(Key, Term, Reference, Record), assertz(Record).

recorded(Key, Term) :- recorded(Key, Term, _).

recorded(Key, Term, '$record'(Number)) :-
    (   var(Key) -> record(Name, Arity, Number, Term), functor(Key, Name, Arity)
    ;   functor(Key, Name, Arity), record(Name, Arity, Number, Term)
    ).

reference_number(Reference, Number) :-
    ( Reference = '$record'(Number), integer(Number) -> true ; type_error(db_reference, Reference) ).

is_record(Reference) :- nonvar(Reference), Reference = '$record'(_).

erase(Reference) :- \+ is_record(Reference), !, '$erase'(Reference).
erase(Reference) :-
    reference_number(Reference, Number),
    ( retract(record(_, _, Number, _)) -> true ; existence_error(db_reference, Reference) ).

instance(Reference, Term) :- \+ is_record(Reference), !, '$instance'(Reference, _, Head, Body), Term = (Head :- Body).
instance(Reference, Term) :- reference_number(Reference, Number), record(_, _, Number, Term), !.

get_flag(Key, Value) :-
    key(Key, Name, Arity),
    ( flag_value(Name, Arity, Stored) -> Value = Stored ; Value = 0 ).

set_flag(Key, Value) :-
    key(Key, Name, Arity),
    ( atomic(Value) -> true ; must_be(atomic, Value) ),
    ignore(retract(flag_value(Name, Arity, _))),
    assertz(flag_value(Name, Arity, Value)).

flag(Key, Old, New) :-
    get_flag(Key, Old),
    ( atom(New) -> Value = New ; Value is New ),
    set_flag(Key, Value).
