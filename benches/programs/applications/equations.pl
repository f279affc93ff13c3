% Size: 120
% Fused runs: held out
% Solves N sheets of school equations in x symbolically, and checks each root numerically. It tries
% factors, isolation, polynomials, collecting and attracting occurrences, and a change of unknown.
:- module(equations, [run/1, solve/3]).

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(occurs)).
:- use_module(library(pairs)).

:- dynamic used/2.

run(N) :-
    retractall(used(_, _)),
    forall(( between(2, N, Sheet), exercise(Sheet, Equation) ), mark(Equation, _)),
    forall(exercise(1, Equation), ( mark(Equation, Line), writeln(Line) )),
    forall(setof(Count, used(Method, Count), [Count]), format('~w: ~d~n', [Method, Count])).

mark(Equation, Line) :-
    findall(Root, solve(Equation, x, Root), Roots),
    convlist(checked(Equation), Roots, Values0),
    sort(Values0, Values),
    length(Roots, Found),
    format(atom(Line), '~w has ~d candidates, and the roots ~w thousandths', [Equation, Found, Values]).

checked(Left = Right, Root, Thousandths) :-
    catch(( evaluate(Root, 0, Value),
            evaluate(Left - Right, Value, Error) ),
          error(evaluation_error(_), _),
          fail),
    abs(Error) < 1.0e-5,
    Thousandths is round(Value * 1000).

evaluate(x, X, X) :- !.
evaluate(Number, _, Value) :- number(Number), !, Value is float(Number).
evaluate(log(Base, A), X, Value) :- !, evaluate(log(A) / log(Base), X, Value).
evaluate(Term, X, Value) :-
    Term =.. [Function|Arguments],
    maplist([A, V]>>evaluate(A, X, V), Arguments, Values),
    Expression =.. [Function|Values],
    Value is Expression.

exercise(Sheet, Equation) :-
    A is Sheet mod 7 + 2, B is Sheet mod 5 + 1, C is Sheet mod 11 + 3,
    Sum is A + B, Product is A * B,
    member(Equation,
           [ A * x + B = C * (x - 1) + x * C,
             (x - A) * (x + B) * (2 * x - C) = 0,
             x^2 - Sum * x + Product = 0,
             (x + 1)^3 - (x - 1)^3 = C * x + 20,
             x^4 - Sum * x^2 + Product = 0,
             (x - A) * (x - B) * (x + C) + x = x,
             (x + 1)^5 = (x + 1)^3 * A^2,
             A * exp(2 * x + 1) - B = C,
             log(2, x + A) + log(2, x - A) = B,
             log(x + C) - log(x) = 1,
             2^(2 * x) - Sum * 2^x + Product = 0,
             exp(3 * x) - Sum * exp(2 * x) + Product * exp(x) = 0,
             A^x * A^(x + 1) = C,
             sin(x) * cos(x) = 1 / (A + 1),
             cos(x)^2 * C + sin(x) = B,
             cos(2 * x) + A * sin(x) = 1,
             sqrt(x + C) * sqrt(x - B) = A,
             sqrt(A * x + C) = x - B,
             x / (x + A) + B / x = 2,
             log(x)^2 - Sum * log(x) + Product = 0,
             cos(x) * (1 - A * sin(x)) = 0,
             x + exp(x) = C ]).

note(Method) :-
    ( retract(used(Method, Old)) -> New is Old + 1 ; New = 1 ),
    assertz(used(Method, New)).

% The first method that applies is kept, and gives equations nearer to a solution.

solve(Equation, X, Root) :- solve(Equation, X, 12, Root).

solve(Left = Right, X, _, Root) :- Left == X, free_of_term(X, Right), !, tidy(Right, Root).
solve(Equation0, X, Fuel, Root) :-
    succ(Less, Fuel),
    tidy(Equation0, Equation),
    member(Method, [factors, isolation, polynomial, stripping, collection, attraction, new_unknown,
                    clearing]),
    call(Method, Equation, X, Equations), !,
    note(Method),
    member(Next, Equations),
    solve(Next, X, Less, Root).

factors(A * B = 0, X, Equations) :-
    operands(*, A * B, Factors),
    findall(Factor = 0, ( member(Factor, Factors), contains_term(X, Factor) ), Equations).

operands(Op, Term, Operands) :- phrase(operands(Op, Term), Operands).

operands(Op, Term) --> { Term =.. [Op, A, B] }, !, operands(Op, A), operands(Op, B).
operands(_, Term) --> [Term].

isolation(Equation, X, Equations) :-
    occurrences_of_term(X, Equation, 1),
    position(X, Equation, [Side|Path]),
    Equation = (A = B),
    ( Side =:= 1 -> Turned = (A = B) ; Turned = (B = A) ),
    findall(Isolated, foldl(invert, Path, Turned, Isolated), Equations).

stripping(Left = Right, X, Equations) :-
    free_of_term(X, Right),
    Left =.. [_|Parts],
    findall(I, ( nth1(I, Parts, Part), contains_term(X, Part) ), [Only]),
    findall(Stripped, invert(Only, Left = Right, Stripped), Equations).

position(X, X, []) :- !.
position(X, Term, [I|Path]) :- Term =.. [_|Parts], nth1(I, Parts, Part), position(X, Part, Path), !.

invert(1, -U = W, U = -W).
invert(1, U + V = W, U = W - V).
invert(2, U + V = W, V = W - U).
invert(1, U - V = W, U = W + V).
invert(2, U - V = W, V = U - W).
invert(1, U * V = W, U = W / V).
invert(2, U * V = W, V = W / U).
invert(1, U / V = W, U = W * V).
invert(2, U / V = W, V = U / W).
invert(1, U^2 = W, U = sqrt(W)).
invert(1, U^2 = W, U = -sqrt(W)).
invert(1, U^N = W, U = exp(log(W) / N)) :- N \== 2.
invert(2, U^V = W, V = log(U, W)).
invert(1, sqrt(U) = W, U = W^2).
invert(1, exp(U) = W, U = log(W)).
invert(1, log(U) = W, U = exp(W)).
invert(2, log(B, U) = W, U = B^W).
invert(1, sin(U) = W, U = asin(W)).
invert(1, sin(U) = W, U = pi - asin(W)).
invert(1, cos(U) = W, U = acos(W)).
invert(1, cos(U) = W, U = -acos(W)).

% A polynomial is a list of Power-Coefficient, with the highest power first.

polynomial(Left = Right, X, Equations) :-
    terms(Left - Right, X, Terms),
    roots(Terms, X, Equations).

terms(X, X, [1-1]) :- !.
terms(A, X, Terms) :- free_of_term(X, A), !, gather([0-A], Terms).
terms(-A, X, Terms) :- terms(-1 * A, X, Terms).
terms(A + B, X, Terms) :- terms(A, X, As), terms(B, X, Bs), append(As, Bs, All), gather(All, Terms).
terms(A - B, X, Terms) :- terms(A + -1 * B, X, Terms).
terms(A * B, X, Terms) :-
    terms(A, X, As),
    terms(B, X, Bs),
    findall(K-(C * D), ( member(I-C, As), member(J-D, Bs), K is I + J ), All),
    gather(All, Terms).
terms(A^N, X, Terms) :- integer(N), N > 0, M is N - 1, tidy(A^M, Rest), terms(A * Rest, X, Terms).

gather(Terms0, Terms) :-
    sort(1, @>=, Terms0, Sorted),
    group_pairs_by_key(Sorted, Groups),
    convlist(add_up, Groups, Terms).

add_up(Power-[C|Cs], Power-Sum) :-
    foldl([A, B, B + A]>>true, Cs, C, Expression),
    tidy(Expression, Sum),
    Sum \== 0.

coefficient(Terms, Power, C) :- ( memberchk(Power-Found, Terms) -> C = Found ; C = 0 ).

roots([0-_], _, []) :- !.
roots([1-A|Rest], X, [X = -B / A]) :- !, coefficient(Rest, 0, B).
roots([2-A|Rest], X, [X = (-B + Root) / (2 * A), X = (-B - Root) / (2 * A)]) :- !,
    maplist(coefficient(Rest), [1, 0], [B, C]),
    Root = sqrt(B^2 - 4 * A * C).
roots(Terms, X, Equations) :-
    forall(member(Power-_, Terms), Power mod 2 =:= 0), !,
    findall(Half-C, ( member(Power-C, Terms), Half is Power // 2 ), Halved),
    roots(Halved, X^2, Equations).
roots(Terms, X, [X = Root|Equations]) :-
    pairs_values(Terms, Coefficients),
    maplist(integer, Coefficients),
    coefficient(Terms, 0, Constant),
    divisor(Constant, Root),
    Terms = [Degree-_|_],
    divide(Degree, Terms, Root, 0, Quotient), !,
    roots(Quotient, X, Equations).

divisor(0, 0) :- !.
divisor(N, D) :- Most is abs(N), between(1, Most, K), N mod K =:= 0, ( D = K ; D is -K ).

divide(Power, Terms, Root, Carry, Quotient) :-
    coefficient(Terms, Power, C),
    Next is Carry * Root + C,
    (   succ(Lower, Power)
    ->  ( Next =:= 0 -> Quotient = Rest ; Quotient = [Lower-Next|Rest] ),
        divide(Lower, Terms, Root, Next, Rest)
    ;   Next =:= 0, Quotient = []
    ).

% Rewriting, with sums and products matched in any order

collection(Equation, X, [Next]) :-
    rewrite(collects, X, Equation, Next),
    occurrences_of_term(X, Equation, Before),
    occurrences_of_term(X, Next, After),
    After < Before.

attraction(Equation, X, [Next]) :- rewrite(attracts, X, Equation, Next).

collects(U, sin(U) * cos(U), sin(2 * U) / 2).
collects(U, U * U, U^2).
collects(U, U * A + U * B, U * (A + B)).
collects(U, (U + V) * (U - V), U^2 - V^2).

attracts(U-V, log(B, U) + log(B, V), log(B, U * V)).
attracts(U-V, log(U) + log(V), log(U * V)).
attracts(U-V, log(U) - log(V), log(U / V)).
attracts(U-V, A^U * A^V, A^(U + V)).
attracts(U-V, sqrt(U) * sqrt(V), sqrt(U * V)).

rewrite(Rules, X, Term, Result) :-
    call(Rules, Unknown, Pattern, Result),
    term_variables(Unknown, Parts),
    maplist(must_contain(X), Parts),
    match(Pattern, Term).
rewrite(Rules, X, Term, Result) :-
    compound(Term),
    Term =.. [F|Arguments],
    select(Old, Arguments, New, Changed),
    contains_term(X, Old),
    rewrite(Rules, X, Old, New),
    Result =.. [F|Changed].

must_contain(X, Part) :- freeze(Part, contains_term(X, Part)).

match(Pattern, Term) :- \+ compound(Pattern), !, Pattern = Term.
match(Pattern, Term) :-
    Pattern =.. [F|Patterns],
    Term =.. [F|Parts],
    ( memberchk(F, [+, *]) -> permutation(Parts, Ordered) ; Ordered = Parts ),
    maplist(match, Patterns, Ordered).

% If every awkward part can be written in terms of one, that one becomes the unknown.

new_unknown(Equation, X, Equations) :-
    setof(Part, awkward(X, Equation, Part), Parts),
    member(Part, Parts),
    basis(Part, X, Basis),
    Basis \== X,
    gensym(y, Y),
    maplist(in_terms_of(Basis, Y), Parts, Replacements),
    pairs_keys_values(Pairs, Parts, Replacements),
    replace(Pairs, Equation, Reduced),
    Reduced \= (Y = _),
    findall(Basis = Root, solve(Reduced, Y, Root), Equations).

awkward(X, Term, Part) :-
    contains_term(X, Term),
    (   ( Term =.. [Op, _, _], memberchk(Op, [=, +, -, *]) ; Term = _^N, integer(N) )
    ->  member(I, [1, 2]), arg(I, Term, Argument), awkward(X, Argument, Part)
    ;   Part = Term
    ).

basis(A^_, X, A^X).
basis(exp(_), X, exp(X)).
basis(log(X), X, log(X)).
basis(sin(X), X, sin(X)).
basis(cos(X)^2, X, sin(X)).

in_terms_of(Basis, Y, Basis, Y) :- !.
in_terms_of(A^X, Y, A^(N * X), Y^N).
in_terms_of(exp(X), Y, exp(N * X), Y^N).
in_terms_of(sin(X), Y, cos(2 * X), 1 - 2 * Y^2).
in_terms_of(sin(X), Y, cos(X), sqrt(1 - Y^2)).

replace(Pairs, Term, Result) :- memberchk(Term-Result, Pairs), !.
replace(Pairs, Term, Result) :-
    Term =.. [F|Old], maplist(replace(Pairs), Old, New), Result =.. [F|New].

clearing(sqrt(A) = B, _, [A = B^2]) :- !.
clearing(Left = Right, X, [Numerator = 0]) :-
    once(( sub_term(_ / Divisor, Left), contains_term(X, Divisor) )),
    fraction(Left - Right, Numerator, _).

fraction(A / B, A, B) :- !.
fraction(Term, Numerator, B * D) :-
    Term =.. [Op, P, Q], memberchk(Op, [+, -]), !,
    fraction(P, A, B), fraction(Q, C, D),
    Numerator =.. [Op, A * D, C * B].
fraction(Term, Term, 1).

% Simplification, from the leaves up

tidy(Term, Term) :- atomic(Term), !.
tidy(Term, Result) :-
    Term =.. [F|Old],
    maplist(tidy, Old, New),
    Next =.. [F|New],
    (   maplist(integer, New), exact(Next)
    ->  Result is Next
    ;   identity(Next, Simpler)
    ->  Result = Simpler
    ;   Result = Next
    ).

exact(_ + _).
exact(_ - _).
exact(_ * _).
exact(-_).
exact(_^N) :- N >= 0.

identity(A + 0, A).
identity(0 + A, A).
identity(A - 0, A).
identity(A - A, 0).
identity(_ * 0, 0).
identity(0 * _, 0).
identity(A * 1, A).
identity(1 * A, A).
identity(A / 1, A).
identity(A / B, C) :- integer(A), integer(B), B =\= 0, A mod B =:= 0, C is A // B.
identity(_^0, 1).
identity(A^1, A).
identity(sqrt(A)^2, A).
identity(-(-A), A).
identity(sqrt(A), B) :- integer(A), A >= 0, B is round(sqrt(A)), B * B =:= A.
identity(log(1), 0).
identity(log(A, A), 1).
identity(exp(log(A)), A).
