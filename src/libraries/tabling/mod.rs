//! Tabling: each call of a tabled predicate is evaluated once, and its answers are kept.
//!
//! This is SLG resolution with local scheduling. A call that meets a variant of itself is
//! suspended, and resumed with each answer. No answer leaves a group of calls that depend on one
//! another until all their tables are complete.
//!
//! | file | job |
//! | --- | --- |
//! | `terms`, `rows` | terms stored once, and sets of tuples of them |
//! | `transfer`, `known` | copying between those and the heap, and what needs no copy |
//! | `tables` | from a call to its table; freeing abolished tables |
//! | `schedule` | incomplete tables, their consumers, and completion |
//! | `evaluation`, `declarations`, `errors` | the built-ins of `prolog/lib/tabling.pl` |

mod declarations;
mod errors;
mod evaluation;
mod known;
mod messages;
mod rows;
mod schedule;
mod tables;
mod terms;
mod transfer;

use tables::Tables;

use crate::system::extension::{Library, Predicate, predicates};

pub(super) const LIBRARY: Library =
    Library { predicates: PREDICATES, describe_error: messages::describe_error, ..Library::EMPTY };

const PREDICATES: &[Predicate] = predicates! {
    for Tables;
    "$table_find" / 4 => evaluation::find,
    "$table_enter" / 3 => evaluation::enter,
    "$table_add" / 2 => evaluation::add,
    "$table_replace" / 2 => evaluation::replace,
    "$table_suspend" / 2 => evaluation::suspend,
    "$table_resume" / 0 => evaluation::resume,
    "$table_leave" / 2 => evaluation::leave,
    "$table_answer" / 3 => evaluation::answer,
    "$table_declare" / 5 as "table" / 1 => declarations::declare,
    "$table_undeclare" / 1 => declarations::undeclare,
    "$table_calls" / 3 => declarations::calls,
    "$table_abolish" / 1 => declarations::abolish,
    "$table_abolish_all" / 0 => declarations::abolish_all,
};
