% Checking arguments, and throwing the standard errors.

:- module(error,
          [ must_be/2, can_be/2, is_of_type/2,
            instantiation_error/1, uninstantiation_error/1, type_error/2, type_error/3,
            domain_error/2, domain_error/3, existence_error/2, existence_error/3,
            permission_error/3, representation_error/1, resource_error/1, syntax_error/1,
            catch_with_backtrace/3
          ]).

:- meta_predicate(catch_with_backtrace(0, ?, 0)).

catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

instantiation_error(_) :- throw(error(instantiation_error, _)).
uninstantiation_error(Culprit) :- throw(error(uninstantiation_error(Culprit), _)).
type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).
type_error(Type, Culprit, Context) :- throw(error(type_error(Type, Culprit), Context)).
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).
domain_error(Domain, Culprit, Context) :- throw(error(domain_error(Domain, Culprit), Context)).
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).
existence_error(Kind, Culprit, Set) :- throw(error(existence_error(Kind, Culprit, Set), _)).
permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).
representation_error(Limit) :- throw(error(representation_error(Limit), _)).
resource_error(Resource) :- throw(error(resource_error(Resource), _)).
syntax_error(Cause) :- throw(error(syntax_error(Cause), _)).

must_be(Type, X) :- ( is_of_type(Type, X) -> true ; refuse(Type, X) ).

can_be(Type, X) :-
    nonvar(Type),
    !,
    catch(must_be(Type, X), error(instantiation_error, _), true).
can_be(Type, _) :- instantiation_error(Type).

% Throws the error for an X that is not of the type.
refuse(var, X) :- !, uninstantiation_error(X).
refuse(_, X) :- var(X), !, instantiation_error(X).
refuse(ground, X) :- !, instantiation_error(X).
refuse(Type, X) :-
    list_type(Type, Element),
    !,
    '$skip_list'(_, X, Tail),
    (   var(Tail) -> instantiation_error(X)
    ;   Tail == [] -> maplist(must_be(Element), X)
    ;   type_error(list, X)
    ).
refuse(not_less_than_zero, X) :- !, must_be(integer, X), domain_error(not_less_than_zero, X).
refuse(Type, X) :- ( Type == acyclic ; Type == cyclic ), !, domain_error(Type, X).
refuse(record(Name, _), X) :- !, type_error(Name, X).
refuse(Type, X) :- type_error(Type, X).

list_type(list, any).
list_type(proper_list, any).
list_type(list_or_partial_list, any).
list_type(list(Type), Type).
list_type(chars, char).
list_type(codes, code).

is_of_type(Type, X) :-
    (   var(Type) -> instantiation_error(Type)
    ;   test(Type, X, Test) -> once(Test)
    ;   is_programs(Type) -> once(error:has_type(Type, X))
    ;   existence_error(type, Type)
    ).

% A program adds a type with clauses for error:has_type/2.
is_programs(Type) :-
    current_predicate(error:has_type/2),
    \+ \+ '$clause'(error:has_type(Type, _), _).

test(any, _, true).
test(acyclic, X, acyclic_term(X)).
test(atom, X, atom(X)).
test(atomic, X, atomic(X)).
test(between(Low, High), X, in_range(Low, High, X)).
test(boolean, X, one_of([true, false], X)).
test(bool, X, one_of([true, false], X)).
test(callable, X, callable(X)).
test(char, X, is_char(X)).
test(character, X, is_char(X)).
test(chars, X, list_of(char, X)).
test(code, X, in_range(0, 0x10ffff, X)).
test(codes, X, list_of(code, X)).
test(compound, X, compound(X)).
test(constant, X, atomic(X)).
test(cyclic, X, \+ acyclic_term(X)).
test(float, X, float(X)).
test(rational, X, rational(X)).
test(stream, X, is_stream(X)).
test(ground, X, ground(X)).
test(integer, X, integer(X)).
test(list, X, is_list(X)).
test(list(Type), X, list_of(Type, X)).
test(list_or_partial_list, X, is_partial_list(X)).
test(negative_integer, X, is_negative(X)).
test(nonneg, X, at_least(0, X)).
test(nonvar, X, nonvar(X)).
test(not_less_than_zero, X, at_least(0, X)).
test(number, X, number(X)).
test(oneof(Values), X, one_of(Values, X)).
test(pair, X, is_pair(X)).
test(positive_integer, X, at_least(1, X)).
test(proper_list, X, is_list(X)).
test(record(_, Test), X, call(Test, X)).
test(string, X, string(X)).
test(symbol, X, atom(X)).
test(text, X, is_text(X)).
test(var, X, var(X)).

at_least(Low, X) :- integer(X), X >= Low.
is_negative(X) :- integer(X), X < 0.
is_char(X) :- atom(X), atom_length(X, 1).
is_pair(X) :- nonvar(X), X = _-_.
is_text(X) :- ( atom(X) ; string(X) ; list_of(char, X) ; list_of(code, X) ).
is_partial_list(X) :- '$skip_list'(_, X, Tail), ( var(Tail) -> true ; Tail == [] ).
one_of(Values, X) :- nonvar(X), \+ \+ memberchk(X, Values).
list_of(Type, X) :- is_list(X), maplist(is_of_type(Type), X).

in_range(Low, High, X) :-
    ( integer(Low), integer(High) -> integer(X) ; number(X) ),
    X >= Low,
    ( High == inf -> true ; High == infinite -> true ; X =< High ).
