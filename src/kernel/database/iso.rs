//! The predicates that the standard defines, which no program may redefine.

const BY_ARITY: [&str; 9] = [
    "! at_end_of_stream fail false flush_output halt nl repeat true",
    "\\+ abolish acyclic_term asserta assertz at_end_of_stream atom atomic call callable close \
     compound current_input current_output current_predicate float flush_output get_byte get_char \
     get_code ground halt integer nl nonvar number once peek_byte peek_char peek_code put_byte \
     put_char put_code read retract retractall set_input set_output throw var write \
     write_canonical writeq",
    ", ; -> *-> | : = \\= == \\== @< @> @=< @>= < > =< >= =:= =\\= =.. atom_chars atom_codes \
     atom_length call char_code char_conversion clause close copy_term current_char_conversion \
     current_prolog_flag get_byte get_char get_code is keysort number_chars number_codes peek_byte \
     peek_char peek_code put_byte put_char put_code read read_term set_prolog_flag \
     set_stream_position sort stream_property subsumes_term term_variables unify_with_occurs_check \
     write write_canonical write_term writeq",
    "arg atom_concat bagof call catch compare current_op findall functor op open read_term setof \
     write_term",
    "call open",
    "call sub_atom",
    "call",
    "call",
    "call",
];

/// Also true of `*->`, `|` and `:`, which are part of the syntax of bodies.
pub(crate) fn is_iso(name: &str, arity: usize) -> bool {
    BY_ARITY.get(arity).is_some_and(|names| names.split(' ').any(|known| known == name))
}
