% The types of library(chr): their definitions, the check of a rule as it loads, and the check of a
% constraint as it is called. A variable's attribute lists the checks that wait for its value.

:- module('chr/types', []).

% definition(Program, Type, Body): Body is alias(Other) or constructors(List).
:- dynamic definition/3.

define(Program, Type, Body) :- assertz(definition(Program, Type, Body)).

forget(Program) :- retractall(definition(Program, _, _)).

% A program's own definition of list/1 takes the place of this one.
meaning(Program, Type, Body) :-
    (   primitive(Type) -> Body = primitive
    ;   definition(Program, Type, Own) -> Body = Own
    ;   Type = list(Element) -> Body = constructors([[], [Element|list(Element)]])
    ;   Type = chr_enum(Atoms), is_list(Atoms) -> Body = constructors(Atoms)
    ).

primitive(any).
primitive(Type) :- numeric(Type).

numeric(int).
numeric(dense_int).
numeric(natural).
numeric(float).
numeric(number).

admits(any, _).
admits(int, Value) :- integer(Value).
admits(dense_int, Value) :- integer(Value), Value >= 0.
admits(natural, Value) :- integer(Value), Value >= 0.
admits(float, Value) :- float(Value).
admits(number, Value) :- number(Value).

% A part of a type that has no definition.
unknown_part(Program, Type, Part) :-
    nonvar(Type),
    (   \+ meaning(Program, Type, _) -> Part = Type
    ;   Type \= chr_enum(_), Type =.. [_|Parameters], member(Parameter, Parameters),
        unknown_part(Program, Parameter, Part)
    ).

% Writes a type without aliases. Fails if they go round in a circle.
unaliased(Program, Type, Plain) :- unaliased(Program, 100, Type, Plain).

unaliased(Program, Depth, Type, Plain) :-
    Depth > 0, Left is Depth - 1,
    (   ( var(Type) ; Type = chr_enum(_) ) -> Plain = Type
    ;   meaning(Program, Type, alias(Other)) -> unaliased(Program, Left, Other, Plain)
    ;   Type =.. [Name|Parameters], maplist(unaliased(Program, Left), Parameters, Plains), Plain =.. [Name|Plains]
    ).

% The arguments of a term that is not a variable, each with its type. Fails if the term has another.
typed_parts(Program, Type, Term, Parts) :-
    meaning(Program, Type, Body),
    (   Body == primitive -> admits(Type, Term), Parts = []
    ;   Body = alias(Other) -> typed_parts(Program, Other, Term, Parts)
    ;   Body = constructors(Constructors), functor(Term, Name, Arity),
        member(Constructor, Constructors), functor(Constructor, Name, Arity)
    ->  Term =.. [_|Arguments], Constructor =.. [_|Types], pairs_keys_values(Parts, Arguments, Types)
    ).

% The first fault among pairs Term-Type from one rule, if they have one.
fault(Program, Pairs, Fault) :- fault(Pairs, Program, [], Fault).

fault([Term-Declared|Pairs], Program, Seen, Fault) :-
    unaliased(Program, Declared, Type),
    (   var(Term)
    ->  (   member(Var-Earlier, Seen), Var == Term, \+ overlap(Earlier, Type) -> Fault = clash(Term, Earlier, Type)
        ;   fault(Pairs, Program, [Term-Type|Seen], Fault)
        )
    ;   typed_parts(Program, Type, Term, Parts) -> append(Parts, Pairs, Next), fault(Next, Program, Seen, Fault)
    ;   Fault = misfit(Term, Declared)
    ).

overlap(A, B) :-
    (   ( A == any ; B == any ) -> true
    ;   numeric(A), numeric(B) -> ( A == B ; A == number ; B == number ; A \== float, B \== float )
    ;   ( A = chr_enum(_) ; B = chr_enum(_) ) -> true
    ;   A =.. [Name|As], B =.. [Name|Bs], maplist(overlap, As, Bs)
    ).

check(Term, Type, Program, Indicator) :-
    (   Type == int, integer(Term) -> true
    ;   Type == any -> true
    ;   var(Term) -> delay(Term, check(Type, Program, Indicator))
    ;   typed_parts(Program, Type, Term, Parts) -> check_parts(Parts, Program, Indicator)
    ;   throw(error(type_error(Type, Term), context(Indicator, 'the type comes from the declaration of the constraint')))
    ).

check_parts([], _, _).
check_parts([Term-Type|Parts], Program, Indicator) :-
    (   Parts == [] -> check(Term, Type, Program, Indicator)
    ;   check(Term, Type, Program, Indicator), check_parts(Parts, Program, Indicator)
    ).

delay(Var, Check) :-
    ( get_attr(Var, '$chr/types', Checks) -> true ; Checks = [] ),
    ( memberchk(Check, Checks) -> true ; put_attr(Var, '$chr/types', [Check|Checks]) ).

attr_unify_hook([], _).
attr_unify_hook([check(Type, Program, Indicator)|Checks], Value) :-
    check(Value, Type, Program, Indicator),
    attr_unify_hook(Checks, Value).

attribute_goals(_) --> [].
