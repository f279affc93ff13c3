% What programs for DEC-10, Quintus and older SWI-Prolog call.

string_is(String, Atom) :- string(String), atom_string(Text, String), same(Text, Atom).
codes_are(Codes, Atom) :- atom_codes(Text, Codes), same(Text, Atom).
reading(Text, Goal) :- open_string(Text, Stream), set_input(Stream), Goal.

concat(a, 1, a1), concat(X, b, ab), X == a, answers(A-B, concat(A, B, x), [''-x, x-'']).
substring(hello, 2, 3, S), string_is(S, ell).
sformat(S, 'a~w', [b]), string_is(S, ab).
swritef(S, '%w-%d', [a, 1]), string_is(S, 'a-1').
swritef(S, 'a\\nb'), string_is(S, 'a\nb').
writef('%t-%w', [a, b]) prints 'a-b'.
writef('\\65%f') prints 'A'.
( write_ln(a), displayq('A' + 1), flush ) prints 'a\n+(\'A\',1)'.
reading('f(X, Y). g.', ( read_variables(f(A, B), Names), read_clause(g) )), Names == ['X' = A, 'Y' = B].
checklist(atom, [a]), sublist(atom, [a, 1, b], [a, b]), proper_list([]), \+ proper_list([_|_]).
det(merge([1, 3], [1, 2, 4], L)), L == [1, 1, 2, 3, 4].
merge_set([1, 3], [1, 2], [1, 2, 3]), 'C'([a, b], a, [b]).
free_variables(f(X, Y, X), Vs), Vs == [X, Y].
convert_time(0, S), string_is(S, 'Thu Jan  1 00:00:00 1970').
convert_time(61.5, 1970, 1, 1, 0, 1, 1, 500).
feature(bounded, false), prolog_flag(bounded, false).

otherwise, simple(_), simple(a), \+ simple(f(x)).
answers(N-A, genarg(N, f(a, b), A), [1-a, 2-b]).
on_exception(X, raise_exception(up), true), X == up.
pow(2, 10, 1024), pow(2.0, 3, 8.0), pow(4, 0.5, 2.0), pow(2, -1, 0.5).
sqrt(4, 2.0), sin(0, 0.0), cos(0, 1.0), log(1, 0.0), floor(1.5, 1), ceiling(1.5, 2), round(-1.5, -2), sign(-2, -1).
atom_char(a, 97), date(date(Year, _, _)), Year > 2000.
answers(Fringes-Before, midstring(abcb, b, Fringes, Before), [acb-1, abc-3]).
midstring(Whole, x, ab, 1), Whole == axb.
reading('ab\nc', ( skip_line, get_char(c) )).
unknown(Old, fail), \+ no_such_predicate, unknown(fail, Old), Old == trace.

write_to_chars(f('A b'), Codes), codes_are(Codes, 'f(A b)').
format_to_chars('~a', [x], Codes, [0'y]), codes_are(Codes, xy).
number_to_chars(12, Codes), atom_to_chars(12, Codes), with_output_to_chars(write(12), Codes).
write_term_to_codes('A', Codes, [quoted(true)]), codes_are(Codes, '\'A\'').
with_output_to_codes(write(Stream, a), Stream, Codes, []), codes_are(Codes, a).
atom_codes('f(X, X).', Codes), read_from_codes(Codes, Term), same(Term, f(A, A)).
open_chars_stream([0'a], Stream), get_char(Stream, a), close(Stream).

to_lower(0'A, 0'a), to_lower(0'a, 0'a), to_upper(0'a, 0'A), to_upper(0'1, 0'1), to_lower(X, 0'a), X == 0'A.
upper_lower(0'A, L), upper_lower(U, L), U == 0'A, \+ upper_lower(0'a, _).
is_digit(0'f, 16, 15), \+ is_digit(0'8, 8, _), is_digit(C, 16, 10), C == 0'a.
is_csym(0'_), is_csymf(0'_), \+ is_csymf(0'1), is_period(0'?), is_quote(0'"), is_endfile(-1), is_paren(0'(, 0')).

reading('Hello, big_world 12 3.5!\nnext', readln(Words)), same(Words, ['Hello', ',', big_world, 12, 3.5, !]).
reading('It Is. More', readln(Words, _, ".", _, lowercase)), same(Words, [it, is, '.']).
reading('', readln(Words, End)), same(Words-End, []-end_of_file).

concurrent_maplist(succ, [1, 2], [2, 3]), concurrent_maplist(plus, [1], [2], [3]), \+ concurrent_maplist(atom, [a, 1]).
answers(Xs, concurrent_maplist([L, X]>>member(X, L), [[a, b], [c, d]], Xs), [[a, c]]).
concurrent(2, [X = 1, Y = 2], []), X-Y == 1-2, concurrent_forall(member(Z, [1]), Z > 0), with_mutex(m, true).

% A program's own predicate wins over one that the library has loaded.
otherwise, date(_), retractall(date(_)), \+ date(_), assertz(date(today)), answers(D, date(D), [today]).
