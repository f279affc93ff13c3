atom_length('été', 3), atom_length([], 2).
atom_length(_, _) raises instantiation_error.
atom_length(1, _) raises type_error(atom, 1).
atom_length(a, a) raises type_error(integer, a).
atom_length(a, -1) raises domain_error(not_less_than_zero, -1).
atom_chars(A, [é, '1']), A == é1, atom_codes(A, [233, 49]).
atom_chars(ab, [a|T]), T == [b].
atom_chars(_, [a|_]) raises instantiation_error.
atom_chars(_, [a, _]) raises instantiation_error.
atom_chars(_, [a, bc]) raises type_error(character, bc).
atom_chars(a, foo) raises type_error(list, foo).
atom_codes(_, [a]) raises type_error(integer, a).
atom_codes(_, [-1]) raises representation_error(character_code).
atom_codes(_, [0xD800]) raises representation_error(character_code).
char_code(C, 0x1F600), atom_length(C, 1).
char_code(_, _) raises instantiation_error.
char_code(a, b) raises type_error(integer, b).
number_codes(N, " 0x1F"), N == 31.
number_chars(1, ['0', '1']).
number_chars(-1.5, L), L == [-, '1', '.', '5'].
number_codes(_, "1 ") raises syntax_error(_).
number_codes(_, "") raises syntax_error(_).
number_codes(a, _) raises type_error(number, a).
atom_number('-0''a', -97), atom_number(A, 1.5), A == '1.5'.
\+ atom_number(abc, _), \+ atom_number(' 1', _), \+ atom_number('- 1', _).
atom_number(_, _) raises instantiation_error.
name(N, "12"), N == 12, name(A, "1a"), A == '1a', name(1.5, "1.5").
upcase_atom('aé b', 'AÉ B'), downcase_atom('AÉ', aé).
normalize_space(atom(A), ' a \n b  '), A == 'a b'.

det(atom_concat(a, b, X)), X == ab.
det(atom_concat(X, é, aé)), X == a.
answers(A+B, atom_concat(A, B, éa), [''+éa, é+a, éa+'']).
answers(A, atom_concat(A, A, abab), [ab]).
atom_concat(a, _, _) raises instantiation_error.
atom_concat(_, _, _) raises instantiation_error.
atom_concat(a, 1, _) raises type_error(atom, 1).

det(sub_atom(héllo, 1, 3, A, S)), A-S == 1-éll.
det(sub_atom(hello, 0, _, _, he)), det(sub_atom(hello, _, _, 0, lo)).
answers(B-A, sub_atom(éééaéé, B, _, A, éé), [0-4, 1-3, 4-0]).
answers(B, sub_atom(ab, B, _, _, ''), [0, 1, 2]).
answers(S, sub_atom(aé, _, _, _, S), ['', a, aé, '', é, '']).
answers(S, sub_atom(aéb, 1, _, _, S), ['', é, éb]).
answers(S, sub_atom(aéb, _, 2, _, S), [aé, éb]).
answers(S, sub_atom(aéb, _, _, 1, S), [aé, é, '']).
answers(S, sub_atom(abcd, N, _, N, S), [abcd, bc, '']).
answers(S, sub_atom(abcd, N, N, _, S), ['', b, cd]).
answers(S, sub_atom('', _, _, _, S), ['']).
\+ sub_atom(abc, 2, 2, _, _), \+ sub_atom(abc, _, 1, _, ab), \+ sub_atom(abc, 1, 1, 0, _).
\+ sub_atom(abc, 100000000000000000000, _, _, _).
sub_atom(_, _, _, _, _) raises instantiation_error.
sub_atom(a, _, _, _, 1) raises type_error(atom, 1).
sub_atom(a, -1, _, _, _) raises domain_error(not_less_than_zero, -1).

atomic_list_concat([a, 1, 2.5], 'a12.5').
atomic_list_concat(['', a, ''], ', ', X), X == ', a, '.
atomic_list_concat(L, ', ', 'a, 1, '), L == [a, '1', ''].
atomic_list_concat([a, X], -, 'a-b'), X == b.
atomic_list_concat([a, _], _) raises instantiation_error.
atomic_list_concat([f(x)], _) raises type_error(atomic, f(x)).
atomic_list_concat(_, '', abc) raises domain_error(non_empty_atom, '').

term_to_atom(f('A', [1]), A), A == 'f(\'A\',[1])'.
term_to_atom(T, 'p(X, Y, X)'), T =@= p(A, _, A).
atom_to_term('X + Y.', T, Names), T-Names =@= (X+Y)-['X' = X, 'Y' = Y].
term_to_atom(_, 'f(') raises syntax_error(_).
term_to_atom(_, 'a. b') raises syntax_error(_).
atom_to_term(_, _, _) raises instantiation_error.

det(char_type(a, alpha)), char_type(é, lower), \+ char_type('1', alpha), char_type('_', csym).
char_type('7', digit(7)), code_type(0'f, xdigit(15)), code_type(0' , space), char_type(!, punct).
det(char_type(C, digit(5))), C == '5'.
answers(U, char_type(U, upper(a)), ['A']).
answers(U, code_type(0'a, lower(U)), [0'A]).
answers(L, char_type(L, to_lower('A')), [a]).
answers(U, char_type(U, to_upper(a)), ['A']).
answers(W, char_type(_, digit(W)), [0, 1, 2, 3, 4, 5, 6, 7, 8, 9]).
answers(C, limit(2, code_type(C, upper)), [65, 66]).
findall(T, char_type(' ', T), Types), memberchk(white, Types), \+ memberchk(graph, Types).
code_type(-1, end_of_file), \+ code_type(-1, alpha).
char_type(a, foo) raises domain_error(char_type, foo).
char_type(ab, alpha) raises type_error(character, ab).
char_type('7', decimal), char_type('٣', decimal), \+ char_type('²', decimal), \+ char_type('Ⅷ', decimal).
forall(member(C-T, [' '-whitespace, '\n'-layout, é-alphabetic, '½'-numeric, '9'-decimal_digit,
                    'F'-hexadecimal_digit, a-lowercase, 'A'-uppercase, (~)-ascii_graphic,
                    '_'-ascii_punctuation, (#)-graphic, (\)-graphic_token, (!)-solo]),
       ( char_type(C, T), \+ char_type('\0\', T) )).
answers(C, limit(2, char_type(C, binary_digit)), ['0', '1']).
