% Infers types in the simply typed lambda calculus. It is wrong without the occurs check: to apply
% x to itself, x needs a type A with A = (A -> B), and only the check refuses that equation.
%
%     herbrand prolog/examples/type_checker.pl -g main
%     herbrand prolog/examples/type_checker.pl -g main --occurs-check=true

% type(+Context, +Term, ?Type): Context is a list of Name:Type, innermost first.
type(Context, var(Name), Type) :- lookup(Context, Name, Type).
type(Context, lam(Name, Body), (From -> To)) :- type([Name:From|Context], Body, To).
type(Context, app(Function, Argument), To) :-
    type(Context, Function, (From -> To)),
    type(Context, Argument, From).

lookup([Name:Type|_], Name, Type).
lookup([Other:_|Context], Name, Type) :- Other \== Name, lookup(Context, Name, Type).

example(identity, lam(x, var(x))).
example(constant, lam(x, lam(y, var(x)))).
example(compose, lam(f, lam(g, lam(x, app(var(f), app(var(g), var(x))))))).
example(self_application, lam(x, app(var(x), var(x)))).

main :- forall(example(Name, Term), report(Name, Term)).

report(Name, Term) :-
    (   type([], Term, Type) -> show(Name, Type)
    ;   format('~w has no type~n', [Name])
    ).

show(Name, Type) :-
    (   acyclic_term(Type) -> numbervars(Type, 0, _), format('~w : ~w~n', [Name, Type])
    ;   format('~w is accepted, with an infinite type~n', [Name])
    ).
