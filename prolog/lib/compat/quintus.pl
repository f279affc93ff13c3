% Predicates of Quintus Prolog.

:- module(quintus,
          [ otherwise/0, simple/1, genarg/3, on_exception/3, raise_exception/1, prolog_flag/2,
            compile/1, no_style_check/1, date/1, atom_char/2,
            midstring/3, midstring/4, midstring/5, midstring/6,
            skip_line/0, skip_line/1, current_stream/3, stream_position/3,
            sin/2, cos/2, tan/2, asin/2, acos/2, atan/2, atan2/3, log/2, log10/2, sqrt/2, pow/3,
            floor/2, ceiling/2, round/2, sign/2
          ]).
:- autoload_from(otherwise/0).

:- meta_predicate(on_exception(?, 0, 0)).
:- meta_predicate(compile(:)).

otherwise.

simple(Term) :- \+ compound(Term).

genarg(N, Term, Argument) :- '$enumerate_arg'(N, Term, Argument).

on_exception(Catcher, Goal, Recovery) :- catch(Goal, Catcher, Recovery).

raise_exception(Ball) :- throw(Ball).

prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).

compile(Files) :- consult(Files).

no_style_check(Check) :-
    must_be(oneof([all, single_var, discontiguous, multiple]), Check),
    forall(( member(Check-Style, [single_var-singleton, discontiguous-discontiguous])
           ; Check == all, member(Style, [singleton, discontiguous])
           ),
           style_check(-Style)).

date(date(Year, Month, Day)) :-
    get_time(Now),
    stamp_date_time(Now, date(Year, Month, Day, _, _, _, _, _, _), local).

atom_char(Char, Code) :- char_code(Char, Code).

midstring(Whole, Part, Fringes) :- midstring(Whole, Part, Fringes, _, _, _).
midstring(Whole, Part, Fringes, Before) :- midstring(Whole, Part, Fringes, Before, _, _).
midstring(Whole, Part, Fringes, Before, Length) :-
    midstring(Whole, Part, Fringes, Before, Length, _).

midstring(Whole, Part, Fringes, Before, Length, After) :-
    (   var(Whole)
    ->  atom_length(Part, Length),
        sub_atom(Fringes, 0, Before, After, Front),
        sub_atom(Fringes, Before, After, 0, Back),
        atomic_list_concat([Front, Part, Back], Whole)
    ;   sub_atom(Whole, Before, Length, After, Part),
        sub_atom(Whole, 0, Before, _, Front),
        sub_atom(Whole, _, After, 0, Back),
        atom_concat(Front, Back, Fringes)
    ).

skip_line :- skip(0'\n).
skip_line(Stream) :- skip(Stream, 0'\n).

current_stream(File, Mode, Stream) :-
    stream_property(Stream, file_name(File)),
    stream_property(Stream, mode(Mode)).

stream_position(Stream, Old, New) :-
    stream_property(Stream, position(Old)),
    set_stream_position(Stream, New).

sin(X, Y) :- Y is sin(X).
cos(X, Y) :- Y is cos(X).
tan(X, Y) :- Y is tan(X).
asin(X, Y) :- Y is asin(X).
acos(X, Y) :- Y is acos(X).
atan(X, Y) :- Y is atan(X).
atan2(Y, X, Angle) :- Angle is atan2(Y, X).
log(X, Y) :- Y is log(X).
log10(X, Y) :- Y is log10(X).
sqrt(X, Y) :- Y is sqrt(X).
floor(X, Y) :- Y is floor(X).
ceiling(X, Y) :- Y is ceiling(X).
round(X, Y) :- Y is integer(X).
sign(X, Y) :- Y is sign(X).

pow(X, Y, Power) :-
    Base is X,
    Exponent is Y,
    ( integer(Exponent), Exponent >= 0 -> Power is Base ^ Exponent ; Power is Base ** Exponent ).
