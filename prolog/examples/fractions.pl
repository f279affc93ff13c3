% Writes a fraction as a sum of distinct unit fractions, as the Egyptians did, in exact arithmetic.
%
%     herbrand prolog/examples/fractions.pl -g main

% units(+Fraction, -Denominators): each step takes the largest unit fraction that fits.
units(0, []) :- !.
units(Fraction, [Denominator|Denominators]) :-
    Denominator is ceiling(rdiv(1, Fraction)),
    Rest is Fraction - rdiv(1, Denominator),
    units(Rest, Denominators).

main :-
    Fraction is rdiv(5, 121),
    units(Fraction, Denominators),
    format('~w is about ~20f~n', [Fraction, Fraction]),
    forall(member(Denominator, Denominators), format('  + 1/~d~n', [Denominator])).
