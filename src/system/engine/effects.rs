//! The built-ins that the machine may run ahead of the occurs check, and run again if that fails.
//!
//! Such a built-in changes nothing but the heap and the trail, assigns to no argument of a term,
//! and never asks whether the query is overdue. Leaving one out of the list costs only time.

use crate::kernel::vm::Effect;

#[rustfmt::skip]
const WITHOUT_EFFECT: &[&str] = &[
    "unify_with_occurs_check", "unifiable", "subsumes_term", "?=", "=@=", "\\=@=", "same_term",
    "=..", "compound_name_arguments", "compound_name_arity", "copy_term", "copy_term_nat",
    "duplicate_term", "term_variables", "term_hash", "numbervars", "ground", "$ground_keys", "is_list", "string",
    "acyclic_term", "cyclic_term", "$length", "$skip_list", "sort", "msort", "keysort", "succ", "plus",
    "attvar", "get_attr", "put_attr", "del_attr", "b_getval", "nb_getval", "$prolog_flags",
    "strip_module", "$grammar_body", "$must_be_partial_list", "$must_be_order", "$must_be_callable",
    "atom_length", "atom_chars", "atom_codes", "char_code", "atom_number", "number_codes",
    "atom_string", "string_chars", "string_codes", "$atom_concat", "$sub_atom", "atomic_list_concat",
    // Going back closes the bags that have been opened since.
    "$open_bag",
];

pub(crate) const fn effect_of(name: &str) -> Effect {
    let mut index = 0;
    while index < WITHOUT_EFFECT.len() {
        if is_same(name, WITHOUT_EFFECT[index]) {
            return Effect::None;
        }
        index += 1;
    }
    if is_same(name, "$add_to_bag") { Effect::OnBag } else { Effect::Any }
}

/// The names of built-ins differ in more than case, and `==` is no `const fn`.
const fn is_same(left: &str, right: &str) -> bool {
    left.eq_ignore_ascii_case(right)
}

#[test]
fn each_name_is_that_of_a_built_in() {
    let names: Vec<_> = crate::system::builtins::TABLES
        .iter()
        .copied()
        .flatten()
        .map(|builtin| builtin.name)
        .collect();
    for name in WITHOUT_EFFECT.iter().chain(&["$add_to_bag"]) {
        assert!(names.contains(name), "{name}");
    }
}
