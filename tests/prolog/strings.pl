% The string predicates take lists of codes too, and "" is then the empty text.
string_concat("ab", "", S), string(S), string_chars(S, [a, b]).
split_string("a b", " ", "", [A, B]), atom_string(a, A), atom_string(b, B).
string_length("", 0).

:- set_prolog_flag(double_quotes, string).
string("a"), \+ string(a), atomic("a"), \+ atom("a"), "a" \= a, "é" == "é", "a" @< "é".
string_length("été", 3), string_length(12, 2).
string_chars(S, [a, b]), S == "ab", string_codes(S, [97, 98]), string_codes(12, [49, 50]).
string_code(2, "aéb", 233), \+ string_code(0, "a", _), \+ string_code(2, "a", _).
string_upper("aé", "AÉ"), string_lower('AB', S), S == "ab".
det(string_concat(a, 1, S)), S == "a1".
string_concat(F, "c", "abc"), F == "ab".
answers(A+B, string_concat(A, B, "ab"), [""+"ab", "a"+"b", "ab"+""]).
text_concat(a, b, A), A == ab, text_concat(a, "b", S), S == "ab", text_concat([a], b, L), L == [a, b].
text_concat(1, 2, A), A == '12'.
answers(A+B, text_concat(A, B, ab), [''+ab, a+b, ab+'']).
sub_string("hello world", 6, 5, _, S), S == "world".
answers(B, sub_string("abab", B, _, _, ab), [0, 2]).
answers(S, sub_string([a, é], _, 1, _, S), ["a", "é"]).
split_string("a, b ,,c", ",", " ", ["a", "b", "", "c"]).
split_string("/a//b/", "/", "", ["", "a", "", "b", ""]).
split_string("/a//b/", "/", "/", ["a", "b"]).
split_string("  a b ", "", " ", ["a b"]).
split_string("", ",", "", [""]).
split_string("a, b", ", ", " ", ["a", "", "b"]).
split_string("a ,  b", ", ", " ", ["a", "", "", "b"]).
split_string("a,-_b", ",_", "_-", ["a", "b"]).
number_string(N, " 42 "), N == 42, number_string(1.5, S), S == "1.5", \+ number_string(_, "4a").
atom_string(A, "12"), A == '12', atom_string(12, S), S == "12", atom_string([], "[]").
string_to_atom("a", A), A == a, string_to_atom(S, b), S == "b".
text_to_string([a], "a"), text_to_string([], S), S == "".
term_string(f("a", 'B'), S), S == "f(\"a\",'B')", term_string(T, S), T == f("a", 'B').
atom_length("abc", 3), atom_codes(A, "abc"), A == abc, atom_number("12", 12).
X is "a" + 1, X == 98.
_ is "ab" raises type_error(evaluable, "ab").
string_length(_, _) raises instantiation_error.
string_length(f(x), _) raises type_error(text, f(x)).
string_concat(_, "a", _) raises instantiation_error.
string_chars(_, [a|_]) raises instantiation_error.

open_string("a\r\n\nb", S), read_line_to_string(S, "a"), read_line_to_codes(S, []),
    read_line_to_string(S, "b"), read_line_to_string(S, end_of_file), close(S).
open_string("abc", S), read_string(S, 2, "ab"), read_string(S, N, "c"), N == 1, close(S).
open_string(" a , b", S), read_string(S, ",", " ", 0',, "a"), read_string(S, ",", " ", -1, "b"), close(S).
dedent_lines('\ta\n    b', S, [tab(8)]), atom_string('    a\nb', S).
