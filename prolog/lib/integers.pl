% Arithmetic as predicates.

:- module(integers,
          [ abs/2, truncate/2, lcm/3, divmod/4, nth_integer_root_and_remainder/4,
            rational/1, rational/3, float_class/2
          ]).
:- autoload_from(rational/1).

rational(Term) :- number(Term), \+ float(Term).

rational(Term, Numerator, Denominator) :-
    rational(Term), Above is numerator(Term), Below is denominator(Term),
    Numerator = Above, Denominator = Below.

float_class(Float, Class) :-
    must_be(float, Float),
    Size is abs(Float),
    (   Size =:= 0 -> Class = zero
    ;   Size =:= inf -> Class = infinite
    ;   Size < 2.2250738585072014e-308 -> Class = subnormal
    ;   Class = normal
    ).

abs(X, Absolute) :- Absolute is abs(X).

truncate(X, Integer) :- Integer is truncate(X).

lcm(I, J, Multiple) :- Multiple is lcm(I, J).

divmod(Dividend, Divisor, Quotient, Remainder) :-
    Quotient is Dividend div Divisor,
    Remainder is Dividend mod Divisor.

nth_integer_root_and_remainder(N, Integer, Root, Remainder) :-
    must_be(positive_integer, N),
    must_be(integer, Integer),
    (   Integer < 0, N mod 2 =:= 0
    ->  throw(error(evaluation_error(undefined), nth_integer_root_and_remainder/4))
    ;   ( Integer =:= 0 ; msb(abs(Integer)) < N ) -> Root is sign(Integer)
    ;   Size is abs(Integer),
        Above is 1 << (msb(Size) // N + 1),
        descend(N, Size, Above, Found),
        Root is sign(Integer) * Found
    ),
    Remainder is Integer - Root ^ N.

% Newton's method falls to the root from above, and then stops falling.
descend(N, Integer, Guess, Root) :-
    Next is ((N - 1) * Guess + Integer // Guess ^ (N - 1)) // N,
    ( Next < Guess -> descend(N, Integer, Next, Root) ; Root = Guess ).
