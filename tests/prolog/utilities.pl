% Argument checks, term utilities, listing, grammars and reading text.

det((must_be(positive_integer, 1), must_be(list(atom), [a]), must_be(between(1, inf), 5))).
must_be(integer, _) raises instantiation_error.
must_be(integer, a) raises type_error(integer, a).
must_be(positive_integer, 0) raises type_error(positive_integer, 0).
must_be(list, [a|_]) raises instantiation_error.
must_be(list, [a|b]) raises type_error(list, [a|b]).
must_be(list(integer), [1, a]) raises type_error(integer, a).
must_be(boolean, yes) raises type_error(boolean, yes).
must_be(ground, f(_)) raises instantiation_error.
must_be(var, a) raises uninstantiation_error(a).
must_be(colour, red) raises existence_error(type, colour).
is_of_type(chars, [a]), is_of_type(oneof([a, b]), b), \+ is_of_type(pair, a).
can_be(integer, _), can_be(list, [a|_]).
can_be(integer, a) raises type_error(integer, a).
domain_error(d, v) raises domain_error(d, v).
permission_error(a, k, c) raises permission_error(a, k, c).
det(assertion(X = 1)), var(X).
assertion(fail) raises assertion_error(fail, _).
debug(topic), debugging(topic), nodebug(topic), \+ debugging(topic), debug(topic, '~w', [x]).

det((subsumes_chk(f(X), f(a)), variant(f(X, _), f(_, _)))), var(X).
det(subsumes(f(X), f(a))), X == a.
det(term_size(f(a, g(b)), N)), N == 5.
length(L, 200), foldl([_, T, f(T, T)]>>true, L, a, Shared), term_size(Shared, N), N < 100000.
X = f(X), term_size(X, N), N >= 2.
det(mapargs(succ, f(1, 2), T)), T == f(2, 3).
det(mapsubterms([a, b]>>true, f(a, g(a, X)), T)), T == f(b, g(b, X)).
answers(X, sub_term(X, f(a, g(b))), [f(a, g(b)), a, g(b), b]).
X = f(X), sub_term(_, X) raises domain_error(acyclic, _).
contains_var(X, f(g(X))), free_of_var(X, f(_)), contains_term(g(_), f(g(a))), free_of_term(b, f(a)).
det((occurrences_of_term(a, f(a, _), N), occurrences_of_var(a, f(a, _), M))), N-M == 2-1.

portray_clause(f(X, _, 'A b', X, [1, 2])) prints 'f(A, _, \'A b\', A, [1, 2]).\n'.
portray_clause((a :- true)) prints 'a.\n'.
portray_clause((a(X) :- b(X), \+ c)) prints 'a(A) :-\n    b(A),\n    \\+ c.\n'.
portray_clause((a :- ( b -> c, d ; e ), f))
    prints 'a :-\n    (   b\n    ->  c,\n        d\n    ;   e\n    ),\n    f.\n'.
portray_clause((a :- \+ (b, c))) prints 'a :-\n    \\+ ( b,\n         c\n       ).\n'.
portray_clause(+++) prints '+++ .\n'.
forall(member(C, [(a :- (b ; c) ; d), (a :- (b -> c) -> d), (a :- (b, c), d), (a :- X, \+ X), (a :- (-)),
                  (a :- (b ; c) -> (d ; e)), (:- dynamic(a/1)), (a --> b, [c]), ((a, b) :- c), - (1)]),
       ( with_output_to(atom(Text), portray_clause(C)), term_to_atom(Back, Text), Back =@= C )).
assertz(stored(1)), assertz((stored(X) :- atom(X))), listing(stored/1)
    prints ':- dynamic stored/1.\n\nstored(1).\nstored(A) :-\n    atom(A).\n\n'.
with_output_to(atom(Text), listing(det)), sub_atom(Text, 0, _, _, 'det(Goal) :-\n').
listing(3) raises type_error(predicate_indicator, 3).
answers(X, time(member(X, [1, 2])), [1, 2]).
det(time(true)).
\+ time(fail).

:- use_module(library(dcg/basics)).
det(phrase((blanks, integer(N), whites, remainder(R)), " \n-12 x")), N-R == -12-"x".
det(phrase(number(N), "1.5e2")), N == 150.0.
det(phrase(number(N), "12.a", R)), N-R == 12-".a".
det(phrase(float(F), "3")), F == 3.0.
det(phrase(integer(42), L)), L == "42".
\+ phrase(integer(_), "x").
det(phrase(xinteger(N), "fF")), N == 255.
det(phrase((string_without(",", S), ",", nonblanks(T), eos), "a b,cd")), S-T == "a b"-"cd".
answers(S, phrase((string(S), "b"), "abb", _), ["a", "ab"]).
det(phrase((digits(D), blanks_to_nl, prolog_var_name(V), eol), "12 \nAb_1")), D-V == "12"-'Ab_1'.
det(phrase(alpha_to_lower(C), "Q")), C == 0'q.
det(phrase(atom(hello), L)), L == "hello".
answers(A-B, phrase((seq(A), [x], seq(B)), [a, x, b]), [[a]-[b]]).
phrase(('...', [b], '...'), [a, b, c]).
det(phrase(seqq([[a], [b]]), L)), L == [a, b].
det(phrase(format_('~w!', [a]), L)), L == [a, !].

det(read_from_chars([f, '(', 'X', ')', '.'], T)), T = f(_).
det(write_term_to_chars('A', [quoted(true)], L)), L == ['\'', 'A', '\''].
det((open_string("ab\ncd", S), get_line_to_chars(S, L, []), get_n_chars(S, 5, M))),
    L-M == [a, b, '\n']-[c, d].
det((open_string("ab\ncd", S), read_line_to_codes(S, L, T), read_stream_to_codes(S, T))),
    L == "ab\ncd".
tell(file), write('a. b.\r\nc. '), told,
    read_file_to_codes(file, Codes, []), Codes == "a. b.\r\nc. ",
    read_file_to_string(file, String, []), string_codes(String, Codes),
    read_file_to_terms(file, Terms, [tail([z])]), Terms == [a, b, c, z].
open_string("a\r\n\nb", S), findall(L, ( between(1, 4, _), read_line_to_codes(S, L) ), Lines),
    Lines == ["a", "", "b", end_of_file].
open_string("ab\n", S), read_line_to_string(S, L), string_codes(L, "ab"),
    read_line_to_string(S, end_of_file).

divmod(-7, 2, -4, 1).
ceil(2.5) yields 3.
forall(( between(1, 5, N), between(0, 300, I) ),
       ( nth_integer_root_and_remainder(N, I, R, Left), Left >= 0, (R + 1) ^ N > I )).
nth_integer_root_and_remainder(3, -28, -3, -1).
nth_integer_root_and_remainder(2, -1, _, _) raises evaluation_error(undefined).
date_time_stamp(date(2011, 4, 25, 0, 0, 0, 0, -, -), 1303689600.0).
stamp_date_time(2303689600.0, date(2043, 1, 1, 1, 46, 40.0, 0, 'UTC', -), 'UTC').
date_time_stamp(date(1999, 14, 30), S), stamp_date_time(S, date(2000, 3, 1, 0, 0, _, _, _, _), 0).
forall(( between(-400, 400, N), Stamp is N * 86399.0 * 367 ),
       ( stamp_date_time(Stamp, Date, 3600), arg(3, Date, Day), Day =< 31, date_time_stamp(Date, Stamp) )).
day_of_the_week(date(2013, 5, 13), 1), day_of_the_week(date(1900, 2, 25), 7).
writef('[%4L][%4R][%4c][%2L]', [a, b, c, long]) prints '[a   ][   b][  c ][long]'.
writef('%n%r\\t\\%w%4', [65, ab, 2, c]) prints 'Aabab\t%w%4'.
writef('%w and %d%\\n', [a, 1]) prints 'a and 1%\n'.
display(1 + 'A') prints '+(1,A)'.
concat_atom([a, b], -, 'a-b'), concat_atom([a, 1], a1), nth(2, [a, b], b), string_to_list(ab, "ab").
assertz(passing(1)), abolish(passing, 1), \+ current_predicate(passing/1).
is_alpha(a), is_alnum(0'1), is_digit('1'), is_lower(a), is_upper('A'), is_space(' '), is_punct(!), \+ is_digit(a).
option(a(1), [b(2), a = 1]), \+ option(a(1), [a(2), a(1)]), option(c(X), [], 3), X == 3.
string_lines('a\n\nb\n', Lines), maplist(atom_string, [a, '', b], Lines), string_lines(S, Lines), atom_string('a\n\nb\n', S).
atomics_to_string([a, 1], S), atom_string(a1, S).
phrase(sequence("[", integer, ",", "]", L), "[1,22]"), L == [1, 22].
phrase(sequence(integer, ",", [1, 2]), Codes), Codes == "1,2".
phrase(( optional("-", []), sequence(digit, Ds) ), "12"), Ds == "12".
open(numbers, write, S), write(S, '1 2'), close(S), phrase_from_file(sequence(integer, " ", L), numbers), L == [1, 2].
statistics(global_stack, [Heap, Free]), statistics(memory, [All, _]), statistics(stack_limit, Limit),
    0 < Heap, Heap < All, 0 < Free, Free < Limit.
catch(type_error(list, a, p/1), E, true), E == error(type_error(list, a), p/1).
catch_with_backtrace(domain_error(small, 9, p/1), E, true), E == error(domain_error(small, 9), p/1).
term_string(f(X, 'a b'), S, [variable_names(['X' = X])]), atom_string('f(X,\'a b\')', S),
    term_string(T, S, [variable_names([Name = Y])]), Name-T == 'X'-f(Y, 'a b').
term_string('a b', S, [quoted(false)]), atom_string('a b', S).
ansi_format([bold, fg(red)], 'a~w', [b]) prints ab.
