reading(Text, Goal) :- open_string(Text, S), set_input(S), call_cleanup(once(Goal), close(S)).

reading('a. b.\nc.%d', ( read(a), get_char(' '), read(b), read(c), read(end_of_file) )).
reading('f(0\'., \'a. b\', "c. d", /* e. f */ 1.5, =..). % g. h\nx.', ( read(f(_, _, _, _, _)), read(x) )).
reading('f(X, _Y, _, X, Z).', read_term(T, [variables(Vs), variable_names(Ns), singletons(Ss)])),
    T = f(X, Y, W, X, Z), Vs == [X, Y, W, Z], Ns == ['X' = X, '_Y' = Y, 'Z' = Z], Ss == ['_Y' = Y, 'Z' = Z].
reading(' ', read_term(end_of_file, [variables([]), variable_names([]), singletons([])])).
reading('"a".', read_term(a, [double_quotes(atom)])).
reading('a b. c.', ( (read(_) raises syntax_error(_)), read(c) )).
reading('a b. c.', ( \+ read_term(_, [syntax_errors(quiet)]), read(c) )).
reading('a. b.', ( \+ read(b), read(b) )).
reading('a', read(_)) raises syntax_error(_).
reading('\'a\nb. c.', read(_)) raises syntax_error(_).
read(_, _) raises instantiation_error.
read(1, _) raises domain_error(stream_or_alias, 1).
read(user_output, _) raises permission_error(input, stream, user_output).
read_term(_, _) raises instantiation_error.
read_term(_, [_]) raises instantiation_error.
read_term(_, [variables(_)|_]) raises instantiation_error.
read_term(_, foo) raises type_error(list, foo).
read_term(_, [foo]) raises domain_error(read_option, foo).
read_term(_, [foo(a)]) raises domain_error(read_option, foo(a)).

write(['A b', '$VAR'(27), 1+2]) prints '[A b,B1,1+2]'.
writeq(['A b', '$VAR'(1), 1 - -1]) prints '[\'A b\',B,1- -1]'.
write_canonical(f('A', '$VAR'(1), 1+2)) prints 'f(\'A\',\'$VAR\'(1),+(1,2))'.
writeln(a), print('A'), tab(1+1), tab(-1), nl prints 'a\n\'A\'  \n'.
write_term(['A', '$VAR'(1)], []) prints '[A,$VAR(1)]'.
write_term('A'+'$VAR'(1), [quoted(true), numbervars(true), ignore_ops(true)]) prints '+(\'A\',B)'.
write_term('A', [quoted(true), quoted(false)]) prints 'A'.
write_term(f(X, Y), [variable_names(['A' = X, 'B' = Y, 'C' = X, 'D' = 1])]) prints 'f(A,B)'.
write_term(f(g(h(i))), [max_depth(2)]) prints 'f(g(...))'.
write_term((a, b), [priority(999)]) prints '(a,b)'.
write_term(a, [fullstop(true), nl(true)]) prints 'a.\n'.
write(_, a) raises instantiation_error.
write(nowhere, a) raises existence_error(stream, nowhere).
write(user_input, a) raises permission_error(output, stream, user_input).
write_term(a, _) raises instantiation_error.
write_term(a, [quoted(true)|_]) raises instantiation_error.
write_term(a, [quoted(_)]) raises instantiation_error.
write_term(a, [quoted(true)|foo]) raises type_error(list, _).
write_term(a, [quoted(yes)]) raises domain_error(write_option, quoted(yes)).
write_term(a, [foo]) raises domain_error(write_option, foo).
write_term(a, [variable_names([_ = _])]) raises instantiation_error.
write_term(a, [variable_names([1 = _])]) raises domain_error(write_option, variable_names(_)).
write_term(a, [variable_names(foo)]) raises domain_error(write_option, variable_names(foo)).
tab(a) raises type_error(evaluable, a/0).
(a:b/2) = _:Indicator, Indicator == b/2, (x+1:y) = Key:_, Key == x+1.

% Old line ends and the end mark of DOS.
terms(S, Terms) :-
    catch(read(S, T), error(syntax_error(_), _), T = bad),
    ( T == end_of_file -> Terms = [] ; Terms = [T|More], terms(S, More) ).
reads(Text, Expected) :- open_string(Text, S), terms(S, Terms), close(S), same(Terms, Expected).
reads('a. % one\rb.% two\r% three\rc(\r1).\r', [a, b, c(1)]).
reads('a. % one\r\nb.\r\n', [a, b]).
reads('\'a\\\rb\'.\rf(\'open).\rc.\r', [ab, bad, c]).
reads('a.\r\n\x1a\', [a]), reads('a.\x1a\\x1a\\n', [a]), reads('\x1a\', []).
reads('\x1a\ a. b.', [bad, b]).
term_to_atom(T, 'f(a, % one\rb)'), T == f(a, b).

% A cycle is cut with dots.
X = f(X, a), writeq(X) prints 'f(...,a)'.
X = [a, b|X], writeq(X) prints '[a,b|...]'.
X = [[X], X], writeq(X) prints '[[...],...]'.
X = X + 1, writeq(X) prints '... +1'.
X = f(X), write_term(X, [cycles(true)]) prints '@(S1,[S1 = f(S1)])'.
X = [a|X], with_output_to(atom(Text), write_term(g(X, -1), [cycles(true)])),
    term_to_atom(@(Term, [Equation]), Text), call(Equation), Term == g(X, -1).
write_term(f(x), [cycles(true), attributes(ignore)]) prints 'f(x)'.
write_term(a, [attributes(write)]) raises domain_error(write_option, attributes(write)).
term_string(_, a, [var_prefix(true)]) raises domain_error(read_option, var_prefix(true)).
open_string('a b. c.', In), read_term(In, c, [syntax_errors(dec10)]).
