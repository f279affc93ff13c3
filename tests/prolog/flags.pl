det(current_prolog_flag(bounded, false)).
forall(member(F-V, [double_quotes-codes, unknown-error, debug-off, char_conversion-off, dialect-iso,
                    occurs_check-false, integer_rounding_function-toward_zero]),
       answers(Value, current_prolog_flag(F, Value), [V])).
findall(F, current_prolog_flag(F, _), Flags), memberchk(max_arity, Flags), memberchk(version, Flags).
current_prolog_flag(1, _) raises type_error(atom, 1).
current_prolog_flag(foo, _) raises domain_error(prolog_flag, foo).
set_prolog_flag(_, a) raises instantiation_error.
set_prolog_flag(debug, _) raises instantiation_error.
set_prolog_flag(foo, a) raises domain_error(prolog_flag, foo).
set_prolog_flag(unknown, maybe) raises domain_error(flag_value, unknown+maybe).
set_prolog_flag(bounded, true) raises permission_error(modify, flag, bounded).
:- set_prolog_flag(double_quotes, chars).
"ab" == [a, b].
:- set_prolog_flag(double_quotes, atom).
"ab" == ab.

:- op(200, xfy, [&, &&]).
(a & b && c) == &(a, &&(b, c)).
det(current_op(P, T, &)), P-T == 200-xfy.
setof(P-T, current_op(P, T, -), [200-fy, 500-yfx]).
op(0, xfy, &), \+ current_op(_, _, &).
op(200, xfy, []).
op(_, xfx, a) raises instantiation_error.
op(1, _, a) raises instantiation_error.
op(1, xfx, [a|_]) raises instantiation_error.
op(1, xfx, [a, _]) raises instantiation_error.
op(a, xfx, a) raises type_error(integer, a).
op(1, 1, a) raises type_error(atom, 1).
op(1, xfx, f(a)) raises type_error(list, f(a)).
op(1, xfx, [a, 1]) raises type_error(atom, 1).
op(1201, xfx, a) raises domain_error(operator_priority, 1201).
op(1, yfy, a) raises domain_error(operator_specifier, yfy).
op(1, xfx, [a, ',']) raises permission_error(modify, operator, ',').
\+ current_op(_, _, a).
op(1, xf, +) raises permission_error(create, operator, +).
op(999, xfy, '|') raises permission_error(create, operator, '|').
op(1, xfx, [[]]) raises permission_error(create, operator, []).
op(1, xfx, {}) raises permission_error(create, operator, {}).
current_op(1201, _, _) raises domain_error(operator_priority, 1201).
current_op(_, yfy, _) raises domain_error(operator_specifier, yfy).
current_op(_, _, 1) raises type_error(atom, 1).

char_conversion(_, a) raises instantiation_error.
char_conversion(ab, a) raises representation_error(character).
current_char_conversion(1, _) raises type_error(character, 1).
:- char_conversion('¤', z).
answers(C, current_char_conversion('¤', C), [z]).
answers(C, current_char_conversion(C, z), [z, '¤']).
term_to_atom(T, '¤'), T == '¤'.
:- set_prolog_flag(char_conversion, on).
f(¤, '¤') = f(z, Quoted), Quoted \== z.

create_prolog_flag(fixed, 1, [access(read_only)]), set_prolog_flag(fixed, 2) raises permission_error(modify, flag, fixed).
create_prolog_flag(count, 1, [type(integer)]), set_prolog_flag(count, a) raises domain_error(flag_value, count+a).
set_prolog_flag(count, 2), current_prolog_flag(count, 2).
set_prolog_flag(argv, [f(x)]) raises domain_error(flag_value, _).
