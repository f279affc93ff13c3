term_to_atom(_, '\'\\e\'') raises syntax_error(_).

:- set_prolog_flag(dialect, swi).
string("a").
4 / 2 yields 2.
7 / 2 yields 3.5.
[a] yields 97.
10^30 / 10^10 yields 100000000000000000000.
2 ** 70 yields 1180591620717411303424.
2 ** -1 yields 0.5.
2 ^ -1 yields 0.5.
2.0 ** 2 yields 4.0.
atom_length(123, 3), atom_length([a, b], 2), atom_chars(12, ['1', '2']).
atom_concat(a, 1, A), A == a1, atom_concat(1, 2, 12).
answers(A, atom_concat(A, _, 12), ['', '1', '12']).
sub_atom(123, 1, 1, _, S), S == '2'.
atom_chars(A, [0'a]), A == a, number_codes(N, "12"), N == 12.
atom_codes('\e\s\u00e9', [27, 32, 233]).
atom_length('a
b', 3).
clause(same(_, _), _).
msort([3, 1.5, 1, 1.0, a, 1.0e30, 100000000000000000000], L),
    L == [1.0, 1, 1.5, 3, 100000000000000000000, 1.0e30, a].
\+ msort([b, a], 3), \+ sort([b, a], 3), \+ keysort([a-1], 3).
msort([a, "b", f(x), "a", 1], [1, "a", "b", a, f(x)]).
max_member(X, [1, 2.5]), X == 2.5, 1 \== 1.0, f(1) \=@= f(1.0).
round(-2.5) yields -3.
1 + 2 xor 3 yields 2.
atom_string([], "").
atom_number('1e3', 1000.0), number_string(1000, "1_000").
set_prolog_flag(verbose, silent), current_prolog_flag(verbose, silent).
\+ current_prolog_flag(no_such_flag, _).

% Each part is a flag of its own.
:- set_prolog_flag(prefer_integers, false).
4 / 2 yields 2.0.
:- set_prolog_flag(lenient_text, false).
atom_length(123, _) raises type_error(atom, 123).
:- set_prolog_flag(protect_static_code, true).
clause(same(_, _), _) raises permission_error(access, private_procedure, _).
:- set_prolog_flag(dialect, iso).
"a" == [97].
msort([1, 1.5], [1.5, 1]).
round(-2.5) yields -2.
1 + 2 xor 3 yields 0.
\+ current_op(_, _, thread_local).

% Reading and writing.
:- set_prolog_flag(dialect, swi).
[0xFF_FF, 0o7_7, 16'f_f, 1 000 000, 1_ 000] == [65535, 63, 255, 1000000, 1000].
term_to_atom(_, '[1 2]') raises syntax_error(_).
term_to_atom(_, '[1000 200]') raises syntax_error(_).
f() == f, X is pi(), X > 3.
f(a ',' b, ',') == f((a, b), ','), (a '|' b) == '|'(a, b), [- , ','] = [_, _].
term_to_atom(T, 'a => b'), T == =>(a, b), writeq(f(T)) prints 'f((a=>b))'.
term_to_atom(T, ':- table p/1'), T = (:- table(_)).
S = g(_), write_canonical([X, _, X, S, S, '$VAR'(1)|_]) prints '[A,_,A,g(B),g(B),\'$VAR\'(1)|_]'.
print(f('$VAR'('Name'), '$VAR'('_'), '$VAR'(name))) prints 'f(Name,_,\'$VAR\'(name))'.
write_term('A', [quoted = true]) prints '\'A\''.
current_prolog_flag(gc, true), set_prolog_flag(gc, false), answers(V, current_prolog_flag(gc, V), [false]).
writeq([-(1), -(-(1)), -(1^2), -(x^2), -(1)^2, -(-1), '|'(a, b)]) prints '[- 1,- - 1,- 1^2,-x^2,(- 1)^2,- -1,(a|b)]'.
