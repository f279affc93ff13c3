% The library's predicates on terms, goals, options and text.

string_is(String, Atom) :- string(String), atom_string(Text, String), same(Text, Atom).
add(X, Sum0, Sum) :- integer(X), Sum is Sum0 + X.

foldsubterms(add, f(1, g(2), _), 0, 3).
foldsubterms([X, N, M, N]>>( atom(X), succ(M, N) ), f(a, g(b)), T, 0, 2), T == f(1, g(2)).
mapsubterms_var([X, v]>>var(X), f(_, a), f(v, a)).
term_subsumer(f(a, a, b), f(c, c, b), G), same(G, f(X, X, b)).
term_factorized(f(g(a), g(a), h(b)), S, B), same(S-B, f(X, X, h(b))-[X = g(a)]).
T = f(T), term_factorized(T, S, B), same(S-B, X-[X = f(X)]).
term_singletons(f(X, Y, g(X, Z)), Vs), msort(Vs, Sorted), msort([Y, Z], Expected), Sorted == Expected.
nonground(f(a, X), V), V == X, \+ nonground(f(a), _).
is_most_general_term(f(_, _)), is_most_general_term(a), \+ is_most_general_term(f(X, X)), \+ is_most_general_term(f(a)).
T = f(X, _, X), numbervars(T, 0, 1, [singletons(true)]), T == f('$VAR'(0), '$VAR'('_'), '$VAR'(0)).
T = f(_, _), numbervars(T, 1, 3, [functor_name(v)]), T == f(v(1), v(2)).
copy_term([X], f(X, Y), [A], f(B, C)), A == B, A \== X, C == Y.
term_hash(f(a, g(_)), 2, 100, H), term_hash(f(a, g(b)), 2, 100, I), H == I, term_hash(f(_), 2, 100, J), var(J).
variant_hash(f(_, _), H), variant_hash(f(_, _), H), \+ variant_hash(f(X, X), H).
same_functor(f(a), T, 1), same(T, f(_)), same_functor(A, B, g, 1), same(A-B, g(_)-g(_)).
functor(a, a, 0, atom), functor(f(x), f, 1, compound), functor(1, 1, 0, atomic).
sub_term_shared_variables(g(X, Y), f(X, g(X, Y)), Vs), Vs == [X].
free_variables(X^p(X, Y, Z), Z, [], Vs), Vs == [Y].

varnumbers(f('$VAR'(0), '$VAR'(1), '$VAR'(0)), T), same(T, f(X, _, X)).
varnumbers(f('$VAR'(1), '$VAR'(2)), 1, T), same(T, f(_, _)).
varnumbers_names(f('$VAR'('A'), '$VAR'('A')), T, Names), same(T-Names, f(X, X)-['A' = X]).
max_var_number(f('$VAR'(3)), 0, 3), max_var_number(a, -1, -1), var_number('$VAR'(2), 2).

comma_list(( a, ( b, c ), d ), [a, b, c, d]), comma_list(G, [a, b, c]), G == ( a, b, c ).
semicolon_list(( a ; b ), [a, b]), mkconj(true, a, a), mkconj(( a, b ), c, ( a, b, c )), mkdisj(false, a, a).
pi_head(m:f/2, H), same(H, m:f(_, _)), pi_head(I, f(a)), I == f/1, pi_head(g//1, G), same(G, g(_, _, _)).
head_name_arity(f(a), f, 1), most_general_goal(m:f(a), G), same(G, m:f(_)), extend_goal(m:f(a), [b], m:f(a, b)).
is_control_goal(( a, b )), \+ is_control_goal(a), is_predicate_indicator(m:a/1), \+ is_predicate_indicator(a/b).
is_lambda([X]>>p(X)), \+ is_lambda(p).
push_operators([op(700, xfx, +)]), current_op(700, xfx, +), pop_operators, current_op(500, yfx, +).

select_option(a(X), [b = 1, a(3)], Rest), X-Rest == 3-[b = 1], select_option(c(Y), [], [], 7), Y == 7.
merge_options([a(1), c = 4], [b(2), a(3)], [a(1), b(2), c(4)]).
meta_options(==(goal), [goal(g), n(1)], [goal(user:g), n(1)]).
scanl([A, B, C, D, S, T]>>( T is S + A + B + C + D ), [1], [2], [3], [4], 0, [0, 10]).
answers(L-T, findnsols(2, X, member(X, [a, b, c]), L, T), [[a, b|A]-A, [c|B]-B]).
answers(X, reduced(member(X, [a, b, a])), [a, b]).
put_attrs(X, att(m, 1, att(n, 2, []))), get_attr(X, n, 2), del_attrs(X), \+ attvar(X).
rational(1), \+ rational(1.0), float_class(0.0, zero), float_class(1.0e-310, subnormal), float_class(1.0, normal).

getrand(State), random(X), setrand(State), random(Y), X == Y.
random_numlist(1.0, 1, 3, [1, 2, 3]), random_perm2(a, b, X, Y), msort([X, Y], [a, b]).
numlist(1, 9, L), random_subseq(L, A, B), once(subseq(L, A, B)), random_subseq(M, A, B), once(subseq(M, A, B)).

dedent_lines('  a\n   b\n', S, []), string_is(S, 'a\n b\n').
indent_lines('> ', 'a\n\nb', S), string_is(S, '> a\n\n> b').
atomic_concat(a, 1, a1), atom_prefix(abc, ab), sub_atom_icasechk('ABC', 1, bc), get_string_code(1, a, 97).
get_string_code(0, a, _) raises domain_error(_, 0).
wildcard_match('a*{b,c}[x-z]?', aqcyy), \+ wildcard_match('a?', a), \+ wildcard_match('*.pl', 'a.plt').
wildcard_match('[a', a) raises domain_error(_, _).
write_length('A b', 5, [quoted(true)]), \+ write_length(abc, _, [max_length(2)]).
Codes = [0x24, 0xe9, 0x20ac, 0x1f600], phrase(utf8_codes(Codes), Bytes),
    same(Bytes, [0x24, 0xc3, 0xa9, 0xe2, 0x82, 0xac, 0xf0, 0x9f, 0x98, 0x80]), phrase(utf8_codes(Read), Bytes), Read == Codes.
string_bytes(S, [0xc3, 0xa9], utf8), string_length(S, 1), string_bytes(S, [0xe9], iso_latin_1).
print_term(f(a, [b]), []) prints 'f(a,[b])'.
print_term(pair([first, second], third), [right_margin(12)]) prints 'pair([ first,\n       second\n     ],\n     third)'.

phrase(integer(N), [-, '1', '2']), N == -12.
phrase(number(N), ['1', '.', '5', e, '1']), N == 15.0.
phrase(( blanks, digits(Ds), whites, nonblanks(Cs), eol ), [' ', '1', '\t', a, '\n']), Ds-Cs == ['1']-[a].
phrase(string_without(",", Cs), [a, ',', b], Rest), Cs-Rest == [a]-[',', b].
phrase(( xinteger(255), blank, prolog_var_name('Ab'), blanks_to_nl ), [f, f, ' ', 'A', b, ' ', '\n']).
\+ phrase(integer(_), [one]).
phrase(foreach(member(X, [1, 2]), integer(X), ","), Codes), atom_codes('1,2', Codes).

csv_text(Text, Options, Rows) :- atom_codes(Text, Codes), phrase(csv(Read, Options), Codes), same(Read, Rows).
csv_text('a,1\r\n"b,""c",2.5\n', [], [row(a, 1), row('b,"c', 2.5)]).
csv_text('A; 1', [separator(0';), strip(true), convert(false), case(down), functor(r)], [r(a, '1')]).
csv_text('a,b\nc\n', [], _) raises domain_error(row_arity(2), 1).
phrase(csv([row(a, 'b,c', 1)]), Codes), atom_codes('a,"b,c",1\r\n', Codes).
csv_write_file('t.tsv', [row(a, 1), row(b, 2)]), answers(R, csv_read_file_row('t.tsv', R, []), [row(a, 1), row(b, 2)]).

argv_options(['--n=3', a, '-xy', '--no-colour', '--dry-run', '--', '-z'], Positional, Options),
    same(Positional-Options, [a, '-xy', '-z']-[n(3), colour(false), dry_run(true)]).
:- forall(member(Fact, [opt_type(n, size, natural), opt_type(size, size, natural), opt_type(v, verbose, boolean)]), assertz(script:Fact)).
script:argv_options(['-vn3', f, '--size', '4'], Positional, Options), same(Positional-Options, [f]-[verbose(true), size(3), size(4)]).
script:argv_options(['--size=0'], _, _, []) raises opt_error(value_type(_, _, _)).
script:argv_options(['--other'], _, _, []) raises opt_error(unknown_option(_)).

ending(Goal, How) :- nb_setval(ending, none), ignore(catch(setup_call_catcher_cleanup(true, Goal, C, nb_setval(ending, C)), _, true)), nb_getval(ending, Got), same(Got, How).
ending(true, exit), ending(fail, fail), ending(throw(x), exception(x)), ending(member(_, [1, 2]), !).
call_dcg(( [a], call([S, s(S)]>>true) ), [a], State), State == s([]).

:- assertz(error:( has_type(even, X) :- integer(X), X mod 2 =:= 0 )).
must_be(even, 2), \+ is_of_type(even, 1).
must_be(even, 1) raises type_error(even, 1).

current_arithmetic_function(sin(x)), current_arithmetic_function(pi), \+ current_arithmetic_function(sin(1, 2)).

listen(ear, said(X), write(X)), listen(ear, said(Y), write(Y)), listen(asked(Z), member(Z, [1, 2])).
broadcast(said(a)) prints a.
answers(X, broadcast_request(asked(X)), [1, 2]), unlisten(ear), \+ listening(ear, _, _), broadcast(unheard).
( portray_text(true), portray_text(true), print(f("abc", [1, 2, 3])), portray_text(false), print("abc") ) prints 'f(`abc`,[1,2,3])[97,98,99]'.
