% Integer division.
7 // 2 yields 3.
-7 // 2 yields -3.
-7 div 2 yields -4.
7 div -2 yields -4.
-7 mod 2 yields 1.
7 mod -2 yields -1.
-7 rem 2 yields -1.
-(10^20) div 3 yields -33333333333333333334.
-(10^20) mod 3 yields 2.
10^20 mod -3 yields -2.
-(10^20) rem 3 yields -1.
min_integer // -1 yields 9223372036854775808.
min_integer mod -1 yields 0.
min_integer div -1 yields 9223372036854775808.
4 / 2 yields 2.0.
-1 / 4 yields -0.25.
10^400 / 10^399 yields 10.0.
-1 / 10^300 yields -1.0e-300.
1 / 10^4000 yields 0.0.
0 / 10^4000 yields 0.0.

% Across the edges of machine integers.
max_tagged_integer + 1 yields 1152921504606846976.
max_integer + 1 yields 9223372036854775808.
min_integer - 1 yields -9223372036854775809.
-(min_integer) yields 9223372036854775808.
abs(min_integer) yields 9223372036854775808.
4294967296 * 4294967296 yields 18446744073709551616.
2^64 - 2^64 yields 0.
sign(-(2^70)) yields -1.
succ(max_integer) yields 9223372036854775808.

% Powers.
2 ** 3 yields 8.0.
2 ** -1 yields 0.5.
2 ^ 100 yields 1267650600228229401496703205376.
0 ^ 0 yields 1.
0.0 ** 0 yields 1.0.
1 ^ -5 yields 1.
-1 ^ -5 yields -1.
-1 ^ (10^30) yields 1.
0 ^ (10^30) yields 0.
2.0 ^ -1 yields 0.5.
_ is 2 ^ -1 raises type_error(float, 2).
_ is 0 ^ -1 raises evaluation_error(undefined).
_ is 0.0 ** -1 raises evaluation_error(undefined).
_ is -8 ** 0.5 raises evaluation_error(undefined).

% Bits.
1 << 64 yields 18446744073709551616.
-1 << 63 yields -9223372036854775808.
3 << 62 yields 13835058055282163712.
-16 >> 2 yields -4.
-1 >> 200 yields -1.
-(2^70) >> (10^30) yields -1.
8 << -2 yields 2.
8 >> -2 yields 32.
0 << (10^30) yields 0.
\ 5 yields -6.
-1 /\ 2^70 yields 1180591620717411303424.
5 \/ 2 yields 7.
xor(5, 1) yields 4.
msb(2^70) yields 70.
lsb(12) yields 2.
popcount(255) yields 8.
gcd(0, 0) yields 0.
gcd(0, -5) yields 5.
gcd(-12, 18) yields 6.
gcd(2^70, 6^20) yields 1048576.
lcm(-4, 6) yields 12.
_ is msb(0) raises type_error(not_less_than_one, 0).

% Floats and rounding.
round(2.5) yields 3.
round(-0.6) yields -1.
round(-2.5) yields -2.
round(0.49999999999999994) yields 0.
integer(-2.5) yields -3.
truncate(-1.9) yields -1.
ceiling(-0.5) yields 0.
floor(-0.5) yields -1.
floor(1.0e20) yields 100000000000000000000.
floor(7) yields 7.
float_integer_part(-2.5) yields -2.0.
float_fractional_part(-2.5) yields -0.5.
sign(-2.5) yields -1.0.
max(1, 2.0) yields 2.0.
min(1, 2.0) yields 1.
copysign(2, -0.0) yields -2.0.
log2(2^2000) yields 2000.0.
log(2, 8) yields 3.0.
atan2(1, 0) =:= pi / 2.
atan(1, 0) =:= pi / 2.
2^53 + 1 > 2.0^53.
10^400 < inf.
"a" + 0 yields 97.

% Errors.
_ is _ + 1 raises instantiation_error.
_ is foo + 1 raises type_error(evaluable, foo/0).
_ is foo(1, 2, 3) raises type_error(evaluable, foo/3).
_ is [1, 2] raises type_error(evaluable, '.'/2).
_ is [a] raises type_error(evaluable, '.'/2).
_ is [1.5] raises type_error(evaluable, '.'/2).
_ is [] raises type_error(evaluable, []/0).
forall(member(F, [//, rem, mod, div, /]), ( E =.. [F, 1, 0], (_ is E raises evaluation_error(zero_divisor)) )).
forall(member(F, [//, rem, mod, div, <<, >>, /\, \/, xor, gcd]),
       ( Left =.. [F, 1.5, 1], (_ is Left raises type_error(integer, 1.5)),
         Right =.. [F, 1, 2.5], (_ is Right raises type_error(integer, 2.5)) )).
_ is 1 / 0.0 raises evaluation_error(zero_divisor).
_ is \ 1.0 raises type_error(integer, 1.0).
forall(member(E, [0.0 / 0, sqrt(-1), log(0), log(-1.0), asin(2), acos(2), atan2(0, 0), acosh(0),
                  atanh(1), cot(0), log(1, 2), inf - inf, floor(inf)]),
       (_ is E raises evaluation_error(undefined))).
forall(member(E, [1.0e308 * 10, 1.0e308 + 1.0e308, exp(1000), float(10^400), 10.0 ** 400,
                  10^400 + 0.5, 10^400 / 3, 1.0e308 / 0.1]),
       (_ is E raises evaluation_error(float_overflow))).

% Relations.
succ(3, 4), succ(X, 4), X == 3, succ(3, Y), Y == 4.
\+ succ(_, 0).
succ(9223372036854775807, 9223372036854775808).
succ(_, _) raises instantiation_error.
succ(a, _) raises type_error(integer, a).
succ(-1, _) raises domain_error(not_less_than_zero, -1).
plus(1, 2, A), plus(1, B, 3), plus(C, 2, 3), [A, B, C] == [3, 2, 1].
plus(_, _, 3) raises instantiation_error.
plus(1.0, _, 3) raises type_error(integer, 1.0).

% Random numbers.
set_random(seed(7)), A is random(10^30), set_random(seed(7)), B is random(10^30), A == B.
setof(X, I^(between(1, 200, I), X is random(3)), [0, 1, 2]).
X is random_float, 0 < X, X < 1.
_ is random(0) raises type_error(not_less_than_one, 0).
set_random(foo) raises domain_error(random_option, foo).

powm(2, 10, 7) yields 2.
powm(0, 0, 5) + powm(5, 0, 1) yields 1.
1 + powm(powm(2, 3, 5), 1 + 1, powm(7, 1, 100)) yields 3.
powm(3, 2^127 - 2, 2^127 - 1) yields 1.
_ is powm(2, -1, 7) raises domain_error(not_less_than_zero, -1).
_ is powm(2, 1.0, 7) raises type_error(integer, 1.0).
_ is powm(2, 1, 0) raises evaluation_error(zero_divisor).
_ is powm(3, 1 << 1000000, (1 << 1000000) + 1) raises resource_error(_).
getbit(5, 2) + getbit(5, 1) + getbit(1 << 100, 100) + getbit(1, 1 << 100) yields 2.
_ is getbit(-5, 0) raises domain_error(not_less_than_zero, -5).
abs(-2, 2), truncate(-2.5, -2), lcm(4, 6, 12).

eval(1 + 2) yields 3, numerator(-4) yields -4, denominator(-4) yields 1, nexttoward(1, 2) yields 1.0000000000000002.
forall(member(F-V, [erf(1)-0.8427007929497149, erfc(1)-0.15729920705028513, lgamma(5)-log(24), acoth(2)-atanh(0.5)]),
       abs(F - V) < 1.0e-15).
_ is numerator(0.5) raises type_error(integer, 0.5).
_ is acoth(0.5) raises evaluation_error(undefined).

% Rational numbers. `is_ratio(Expression, N, D)` checks a value without the syntax of the `swi` dialect.
is_ratio(Expression, N, D) :- Value is Expression, rational(Value, Above, Below), same(Above/Below, N/D).

is_ratio(rdiv(2, 6), 1, 3), is_ratio(rdiv(2, -6), -1, 3), rdiv(6, 3) yields 2, rdiv(0, 5) yields 0.
is_ratio(rdiv(1, 6) + rdiv(1, 10), 4, 15), is_ratio(rdiv(1, 2) - 2, -3, 2), rdiv(1, 3) + rdiv(2, 3) yields 1.
is_ratio(rdiv(4, 9) * rdiv(3, 8), 1, 6), is_ratio(rdiv(1, 2) / 3, 1, 6), 1 / rdiv(1, 3) yields 3, rdiv(1, 3) * 0 yields 0.
rdiv(1, 3) - rdiv(1, 3) yields 0, rdiv(1, 4) + 0.5 yields 0.75, 1 / 4 yields 0.25.
is_ratio(-rdiv(1, 3), -1, 3), is_ratio(abs(rdiv(-1, 3)), 1, 3), sign(rdiv(-1, 3)) yields -1, is_ratio(min(rdiv(1, 3), 0.5), 1, 3).
is_ratio(rdiv(2, 3) ^ 3, 8, 27), is_ratio(rdiv(-2, 3) ^ -3, -27, 8), rdiv(2, 3) ^ 0 yields 1, rdiv(1, 2) ** 2 yields 0.25.
8 ^ rdiv(2, 3) yields 4, -8 ^ rdiv(1, 3) yields -2, is_ratio(rdiv(4, 9) ^ rdiv(-1, 2), 3, 2), 2 ^ rdiv(1, 2) yields 1.4142135623730951.
_ is -4 ^ rdiv(1, 2) raises evaluation_error(undefined).
_ is rdiv(1, 3) ^ (10 ^ 30) raises resource_error(memory).
X is rdiv(-5, 2), floor(X) yields -3, ceiling(X) yields -2, truncate(X) yields -2, integer(X) yields -3, round(X) yields -2.
is_ratio(rational(0.25), 1, 4), is_ratio(rational(0.1), 3602879701896397, 36028797018963968), rational(3) yields 3.
is_ratio(rationalize(0.1), 1, 10), is_ratio(rationalize(-0.75), -3, 4), rationalize(1.0e20) yields 100000000000000000000.
forall(member(F, [1.0e-320, 5.0e-324, 0.3, 0.5, 2.2250738585072014e-308, 4503599627370495.5]), ( F =:= float(rationalize(F)), F =:= float(rational(F)) )).
numerator(rdiv(-4, 6)) yields -2, denominator(rdiv(-4, 6)) yields 3.
float(rdiv(10 ^ 400 + 1, 10 ^ 400)) yields 1.0, abs(log10(rdiv(1, 10 ^ 400)) + 400) < 1.0e-9.
_ is float(rdiv(10 ^ 400, 3)) raises evaluation_error(float_overflow).
_ is rational(inf) raises evaluation_error(undefined).
_ is rationalize(inf) raises evaluation_error(undefined).
_ is rdiv(1, 0) raises evaluation_error(zero_divisor).
_ is rdiv(1, 2) / 0 raises evaluation_error(zero_divisor).
_ is rdiv(1.0, 2) raises type_error(rational, 1.0).
_ is rdiv(1, 2) mod 2 raises type_error(integer, _).
X is rdiv(1, 2), catch(length(_, X), error(type_error(integer, Y), _), true), X == Y.
rdiv(1, 10) < 0.1, rdiv(1, 3) > 0.3333333333333333, rdiv(1, 4) =:= 0.25, rdiv(10 ^ 400, 3) < inf, rdiv(10 ^ 30 + 1, 10) > 10 ^ 29.
X is rdiv(1, 3), number(X), atomic(X), rational(X), \+ integer(X), \+ float(X), \+ compound(X), is_of_type(rational, X).
X is rdiv(1, 3), Y is rdiv(2, 6), X = Y, X == Y, term_hash(X, H), term_hash(Y, H), findall(X, true, [Z]), Z == X.
X is rdiv(3, 2), msort([2, X, a, 1, 3.0], [3.0, 1, X, 2, a]).
X is rdiv(1, 3), Y is rdiv(1, 4), assertz(ratio(X, third)), assertz(ratio(Y, quarter)), answers(N, ratio(Y, N), [quarter]).
X is rdiv(1, 3), Y is -X, writeq(f(X, 1 - Y, -(X), rdiv, rdiv(1, 3))) prints 'f(1r3,1- -1r3,- (1r3),rdiv,rdiv(1,3))'.
X is rdiv(2, 3), format('~4f ~0f ~25f ~2e ~w', [X, X, X, X, X]) prints '0.6667 1 0.6666666666666666666666667 6.67e-01 2r3'.
X is rdiv(-1, 8), format('~2f', [X]) prints '-0.13'.
X is rdiv(1, 3), format('~d', [X]) raises type_error(integer, _).
\+ atom_number('1r3', _), \+ current_op(_, _, rdiv).

% Around the sizes at which the paths for small numbers give way.
Max is max_tagged_integer, succ(Max, Next), Next =:= Max + 1, succ(Back, Next), Back == Max, succ(Max, Next).
Min is min_tagged_integer, plus(Min, -1, Sum), Sum =:= Min - 1, plus(X, 1, Min), X == Sum, plus(Min, Y, 0), Y =:= -Min.
plus(1, 2, a) raises type_error(integer, a).
compiled_fractions(X, Y, [S, D, P, Q]) :- S is X + Y, D is X - Y, P is X * Y, Q is rdiv(X, Y).
forall(( member(A, [1, -6, 2 ^ 31, 2 ^ 62 - 1, -(2 ^ 62), 2 ^ 63]), member(B, [1, 6, 2 ^ 32 + 1, 2 ^ 62 - 3]), X is rdiv(A, B),
         member(C, [-1, 15, 2 ^ 62 - 1]), member(D, [1, 10, 2 ^ 32 + 1, 2 ^ 64]), Y is rdiv(C, D)
       ),
       ( compiled_fractions(X, Y, Found), maplist(is, Expected, [X + Y, X - Y, X * Y, rdiv(X, Y)]), same(Found, Expected) )).
compiled_fractions(1, 0, _) raises evaluation_error(zero_divisor).

% A long sum stays in lowest terms, and taking its terms away again leaves nothing.
numlist(1, 600, Ns), foldl([N, S0, S]>>( S is S0 + rdiv(1, N) ), Ns, 0, Sum), gcd(numerator(Sum), denominator(Sum)) yields 1,
    foldl([N, S0, S]>>( S is S0 - rdiv(1, N) ), Ns, Sum, Rest), Rest == 0.
