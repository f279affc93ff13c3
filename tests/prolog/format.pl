format('plain~~~n') prints 'plain~\n'.
format("~w ~q ~a ~k", ['A b', 'A b', 'A b', 1+2]) prints 'A b \'A b\' A b +(1,2)'.
format('~w', hello) prints hello.
format('~w', [[1, 2]]) prints '[1,2]'.
format('~a~s~s', [[], [], "ab"]) prints '[]ab'.
format('~i~w', [a, b]) prints b.
format('~c~3c~*c', [97, 98, 2, 99]) prints abbbcc.
format('a~2nb~N~Nc') prints 'a\n\nb\nc'.
format('~W', [f('A', b), [quoted(true), spacing(next_argument)]]) prints 'f(\'A\', b)'.
format('~d ~2d ~2d ~D ~2D ~D', [-12, 1234, -5, 1234567, 123456789, -123]) prints '-12 12.34 -0.05 1,234,567 1,234,567.89 -123'.
format('~2r ~16r ~16R ~36r', [5, 255, -255, 35]) prints '101 ff -FF z'.
format('~f ~2f ~0f ~1f ~0f', [1.5, 3.14159, 2.7, 100000000000000000001, 3]) prints '1.500000 3.14 3 100000000000000000001.0 3'.
format('~e ~2e ~0e', [1.5, 12345, 1.0e-300]) prints '1.500000e+00 1.23e+04 1e-300'.
format('~g ~g ~g ~g', [0.1, 100, 1.0e20, 0.00001234]) prints '0.1 100 1e+20 1.234e-05'.
format(atom(A), '~70000f', [0.5]), atom_length(A, 70002).

% Column stops.
format('~w~6|~w', [ab, c]) prints 'ab    c'.
format('~t~w~6|', [é]) prints '     é'.
format('~t~w~t~4|', [a]) prints ' a  '.
format('~`-t~5|') prints '-----'.
format('~`0t~d~4+~t~w~3+', [42, a]) prints '0042  a'.
format('a~+b~+c') prints 'a       b       c'.
format('abcdef~3|x~4+y') prints 'abcdefx   y'.
format('ab~|c~t~3+d') prints 'abc  d'.
format('a~3+b~nc~3+d') prints 'a  b\nc  d'.
format('~*t~*|', [0'., 3]) prints '...'.
write(abc), format('~t~w~6|', [d]) prints 'abc  d'.

% Sinks.
format(atom(A), '~w', [1]), A == '1'.
format(codes(C), ab, []), C == "ab", format(codes(D, T), a, []), D == [97|T].
format(chars(C), ab, []), C == [a, b], format(string(S), ab, []), string(S).
format(foo(_), a, []) raises domain_error(output_sink, foo(_)).
format(_, a, []) raises instantiation_error.
format(user_input, a, []) raises permission_error(output, stream, user_input).
with_output_to(atom(A), ( write(a), with_output_to(atom(B), write(b)), write(c) )), A-B == ac-b.
\+ with_output_to(atom(_), fail), current_output(S), stream_property(S, alias(user_output)).
catch(with_output_to(atom(_), throw(x)), x, true), current_output(S), stream_property(S, alias(user_output)).

% Goals.
format('~p ~@~t~10|.', ['A', write(b)]) prints '\'A\' b     .'.
portray(secret(_)) :- write(hidden).
format('~p ~p', [secret(1), 'A']), print(secret(2)) prints 'hidden \'A\'hidden'.

% Errors.
format('~w') raises format('not enough arguments').
format('', [a]) raises format('too many arguments').
format('~z', [a]) raises format('unknown directive ~z').
format('~', []) raises format(_).
format(_, []) raises instantiation_error.
format('~d', [1.0]) raises type_error(integer, 1.0).
format('~a', [f(x)]) raises type_error(text, f(x)).
format('~a', [_]) raises instantiation_error.
format('~*c', [a, b]) raises type_error(integer, a).
format('~1r', [1]) raises domain_error(radix, 1).
catch(format('a~w'), _, true) prints ''.
print(f('A', [secret(1), a - secret(_)|b], '$VAR'(1))) prints 'f(\'A\',[hidden,a-hidden|b],B)'.
write_term(g(X, secret(1)), [portray(true), variable_names(['X' = X])]) prints 'g(X,hidden)'.

format('~:d ~2:d ~:D', [1234, 1234, 1234]) prints '1234 12.34 1,234'.
format('~I ~2I ~0I ~I', [1234567, 12345, 1234, -123456]) prints '1_234_567 1_23_45 1234 -123_456'.
format('~I', [1.5]) raises type_error(integer, 1.5).
tab(2), format('~t~w~6+~t~w~3+', [1, 2]) prints '     1  2'.
( X is inf, format("~w ~w ~q", [X, f(X), X]) ) prints 'inf f(inf) 1.0Inf'.
X is inf, atomic_list_concat([d, X], dinf), number_codes(X, Codes), number_codes(Y, Codes), Y == X.
format(current_output, "~a", [here]) prints here.
