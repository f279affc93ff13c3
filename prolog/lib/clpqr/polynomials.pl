% Expressions to polynomials, and back.
%
% A polynomial is a constant and a sorted list of Monomial-Coefficient. A monomial is a variable or
% product(Factors), and a factor is a variable or a function that cannot be evaluated yet.

% Fails if the expression has no value, as after a division by zero.
polynomial(Domain, Expression, Constant, Monomials) :-
    ( Domain == clpq -> One = 1 ; One = 1.0 ),
    add_up(Expression, One, Domain, 0, Constant, Found, []),
    ( ( Found == [] ; Found = [_] ) -> Monomials = Found ; keysort(Found, Sorted), collect(Sorted, Monomials) ).

inward(clpq, Number, Value) :- ( float(Number) -> Value is rationalize(Number) ; Value = Number ).
inward(clpr, Number, Value) :-
    ( float(Number) -> Value = Number ; Value is float(Number) ),
    ( Value < 1.0Inf, Value > -1.0Inf -> true ; throw(error(evaluation_error(undefined), {}/1)) ).

% add_up(+Expression, +Scale, +Domain, +Constant0, -Constant)//: the monomials of Scale * Expression.
add_up(Expression, Scale, Domain, Constant0, Constant, Monomials, Rest) :-
    (   var(Expression) -> Constant = Constant0, Monomials = [Expression-Scale|Rest]
    ;   number(Expression)
    ->  ( integer(Expression) -> Value = Expression ; inward(Domain, Expression, Value) ),
        plus_product(Constant0, Scale, Value, Constant), Monomials = Rest
    ;   Expression = A + B
    ->  add_up(B, Scale, Domain, Constant0, Constant1, Later, Rest),
        add_up(A, Scale, Domain, Constant1, Constant, Monomials, Later)
    ;   Expression = A - B
    ->  Negated is 0 - Scale,
        add_up(B, Negated, Domain, Constant0, Constant1, Later, Rest),
        add_up(A, Scale, Domain, Constant1, Constant, Monomials, Later)
    ;   Expression = A * B, ( number(A) -> Number = A, Other = B ; number(B), Number = B, Other = A ), Number =\= 0
    ->  inward(Domain, Number, Value), Product is Scale * Value,
        add_up(Other, Product, Domain, Constant0, Constant, Monomials, Rest)
    ;   Expression = -A -> Negated is 0 - Scale, add_up(A, Negated, Domain, Constant0, Constant, Monomials, Rest)
    ;   Expression = +A -> add_up(A, Scale, Domain, Constant0, Constant, Monomials, Rest)
    ;   other_polynomial(Expression, Domain, Own, Others),
        plus_product(Constant0, Scale, Own, Constant), scaled_monomials(Others, Scale, Monomials, Rest)
    ).

scaled_monomials([], _) --> [].
scaled_monomials([Monomial-Factor|Monomials], Scale) -->
    ( { Scale =:= 0 } -> [] ; { Product is Scale * Factor }, [Monomial-Product], scaled_monomials(Monomials, Scale) ).

collect([], []).
collect([Monomial-Factor|Sorted], Monomials) :-
    (   Sorted = [Next-Other|Later], Next == Monomial
    ->  plus_product(Factor, 1, Other, Sum), collect([Monomial-Sum|Later], Monomials)
    ;   Factor =:= 0 -> collect(Sorted, Monomials)
    ;   Monomials = [Monomial-Factor|Rest], collect(Sorted, Rest)
    ).

other_polynomial(Expression, Domain, Constant, Monomials) :-
    (   Expression = A * B
    ->  polynomial(Domain, A, C1, M1), polynomial(Domain, B, C2, M2), multiply(C1, M1, C2, M2, Constant, Monomials)
    ;   ( Expression = A / B ; Expression = rdiv(A, B) )
    ->  polynomial(Domain, A, C1, M1), polynomial(Domain, B, Divisor, Varying),
        (   Varying == []
        ->  Divisor =\= 0, quotient(C1, Divisor, Constant), quotient(1, Divisor, Scale), scaled_monomials(M1, Scale, Monomials, [])
        ;   expression(Varying, Divisor, Normal), multiply(C1, M1, 0, [product([1 / Normal])-1], Constant, Monomials)
        )
    ;   function(Expression, Name, Arguments)
    ->  maplist(normal_form(Domain), Arguments, Normal), Call =.. [Name|Normal],
        (   ground(Call) -> defined(Call, Value), inward(Domain, Value, Constant), Monomials = []
        ;   Call = Base ^ Exponent, number(Exponent), Exponent =:= round(Exponent), Exponent >= 0, Exponent =< 2
        ->  Count is round(Exponent), nth0(Count, [1, Base, Base * Base], Product),
            polynomial(Domain, Product, Constant, Monomials)
        ;   Constant = 0, Monomials = [product([Call])-1]
        )
    ;   refuse(Domain, expression, Expression)
    ).

function(A ^ B, ^, [A, B]).
function(A ** B, ^, [A, B]).
function(pow(A, B), ^, [A, B]).
function(exp(A, B), ^, [A, B]).
function(exp(A), ^, [E, A]) :- E is e.
function(min(A, B), min, [A, B]).
function(max(A, B), max, [A, B]).
function(abs(A), abs, [A]).
function(sin(A), sin, [A]).
function(cos(A), cos, [A]).
function(tan(A), tan, [A]).

normal_form(Domain, Expression, Normal) :-
    polynomial(Domain, Expression, Constant, Monomials), outward(Domain, Constant, Number),
    expression(Monomials, Number, Normal).

% Fails where the function has no value.
defined(Call, Value) :-
    (   Call = Base ^ Exponent, integer(Exponent), Exponent < 0, rational(Base)
    ->  Base =\= 0, Value is rdiv(1, Base ^ -Exponent)
    ;   catch(Value is Call, error(evaluation_error(undefined), _), fail)
    ).

multiply(C1, M1, C2, M2, Constant, Monomials) :-
    Constant is C1 * C2,
    scaled_monomials(M1, C2, Found, Second), scaled_monomials(M2, C1, Second, Products),
    foldl(products(M2), M1, Products, []),
    keysort(Found, Sorted), collect(Sorted, Monomials).

products(Monomials, Monomial) --> foldl(product(Monomial), Monomials).

product(A-K, B-L) -->
    { factors(A, As), factors(B, Bs), append(As, Bs, All), msort(All, Factors), Product is K * L },
    [product(Factors)-Product].

factors(Monomial, Factors) :- ( var(Monomial) -> Factors = [Monomial] ; Monomial = product(Factors) ).

% isolation(+Factors, +Domain, +Value, -Argument, -Solutions): the product has the Value just when
% Argument is one of the Solutions. Of a periodic function's, only the principal one counts.
isolation(Factors, Domain, Value, Argument, Solutions) :-
    (   Factors = [Factor], nonvar(Factor) -> inverse(Factor, Domain, Value, Argument, Solutions)
    ;   Factors = [Argument|Others], maplist(==(Argument), Others), length(Factors, Degree),
        roots(Domain, Value, Degree, Solutions)
    ).

inverse(1 / Argument, _, Value, Argument, Solutions) :- ( Value =:= 0 -> Solutions = [] ; Solutions = [1 / Value] ).
inverse(sin(Argument), _, Value, Argument, Solutions) :- findall(Angle, defined(asin(Value), Angle), Solutions).
inverse(cos(Argument), _, Value, Argument, Solutions) :- findall(Angle, defined(acos(Value), Angle), Solutions).
inverse(tan(Argument), _, Value, Argument, [Angle]) :- Angle is atan(Value).
inverse(Base ^ Exponent, Domain, Value, Argument, Solutions) :-
    (   number(Exponent) -> Argument = Base, roots(Domain, Value, Exponent, Solutions)
    ;   number(Base), Base > 0, Base =\= 1, Argument = Exponent,
        findall(Power, logarithm(Base, Value, Power), Solutions)
    ).

logarithm(Base, Value, Power) :-
    Value > 0, Near is log(Base, Value), Whole is round(Near),
    ( abs(Near - Whole) < 1.0e-9, defined(Base ^ Whole, Exact), Exact =:= Value -> Power = Whole ; Power = Near ).

% Fails, so that the constraint waits, if a root is not a number of the domain.
roots(Domain, Value, Degree, Solutions) :-
    ( Degree =:= round(Degree) -> Parity is round(Degree) mod 2 ; Parity = none ),
    (   Value =:= 0 -> ( Degree > 0 -> Solutions = [0] ; Solutions = [] )
    ;   Value < 0, Parity \== 1 -> Solutions = []
    ;   quotient(1, Degree, Inverse), Size is abs(Value), defined(Size ^ Inverse, Root),
        ( Domain == clpq -> rational(Root) ; true ),
        ( Value < 0 -> Solutions = [-Root] ; Parity == 0 -> Solutions = [Root, -Root] ; Solutions = [Root] )
    ).

% The constant comes first, as in 1+2*X-Y.
expression(Monomials, Constant, Expression) :-
    (   Constant =:= 0, Monomials = [Monomial-Factor|Others]
    ->  ( Factor =:= -1 -> term(Monomial, 1, Term), First = -Term ; term(Monomial, Factor, First) ),
        foldl(add_term, Others, First, Expression)
    ;   foldl(add_term, Monomials, Constant, Expression)
    ).

add_term(Monomial-Factor, Left, Sum) :-
    Size is abs(Factor), term(Monomial, Size, Term), ( Factor < 0 -> Sum = Left - Term ; Sum = Left + Term ).

term(Monomial, Factor, Term) :-
    factors(Monomial, Factors), ( Factor =:= 1 -> Factors = [First|Others] ; First = Factor, Others = Factors ),
    foldl(times, Others, First, Term).

times(Factor, Left, Product) :-
    ( nonvar(Factor), Factor = 1 / Divisor -> Product = Left / Divisor ; Product = Left * Factor ).

% A polynomial's relation to 0, with 1 for the first coefficient and the constant on the right.
statement(Monomials, Constant, Relation, Statement) :-
    Monomials = [_-First|_],
    maplist(divided_by(First), Monomials, Divided), expression(Divided, 0, Left),
    root(Constant, First, Quotient), Right is Quotient + 0 * abs(First),
    ( First < 0, mirrored(Relation, Mirrored) -> true ; Mirrored = Relation ),
    Statement =.. [Mirrored, Left, Right].

divided_by(Divisor, Monomial-Factor, Monomial-Quotient) :- quotient(Factor, Divisor, Quotient).

mirrored(>=, =<).
mirrored(>, <).
