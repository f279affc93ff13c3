//! Tabling: each call of a tabled predicate is evaluated once, and its answers are kept.
//!
//! This is SLG resolution with local scheduling. A call that meets a variant of itself is
//! suspended, and resumed with each answer. No answer leaves a group of calls that depend on one
//! another until all their tables are complete.
//!
//! | file | job |
//! | --- | --- |
//! | `list`, `terms`, `rows` | counted vectors, terms stored once, and sets of tuples of them |
//! | `transfer`, `known`, `snapshot` | copying between those and the heap, and what needs no copy |
//! | `tables`, `sweep` | from a call to its table; the memory limit, and freeing abolished tables |
//! | `schedule` | incomplete tables, their consumers, and completion |
//! | `cuts` | catching negation that is spelt with a cut |
//! | `delays`, `model`, `residual` | the well-founded semantics |
//! | `incremental`, `dependencies` | tables that follow the database |
//! | `evaluation`, `suspension`, `declarations` | the built-ins of `prolog/lib/tabling.pl` |
//! | `names`, `errors`, `messages` | the terms that those give |

mod cuts;
mod declarations;
mod delays;
mod dependencies;
mod errors;
mod evaluation;
mod incremental;
mod known;
mod list;
mod messages;
mod model;
mod names;
mod residual;
mod rows;
mod schedule;
mod snapshot;
mod suspension;
mod sweep;
mod tables;
mod terms;
mod transfer;

use tables::Tables;

use crate::system::extension::{Library, Predicate, predicates};

pub(super) const LIBRARY: Library =
    Library { predicates: PREDICATES, describe_error: messages::describe_error, ..Library::EMPTY };

const PREDICATES: &[Predicate] = predicates! {
    for Tables;
    "$table_find" / 4 => |m, tables, args| evaluation::find(m, tables, args, false),
    "$table_find_negated" / 4 => |m, tables, args| evaluation::find(m, tables, args, true),
    "$table_enter" / 0 => evaluation::enter,
    "$table_add" / 2 => evaluation::add,
    "$table_replace" / 3 => evaluation::replace,
    "$table_leave" / 2 => evaluation::leave,
    "$table_answer" / 3 => evaluation::answer,
    "$table_batch" / 4 => evaluation::batch,
    "$table_suspend" / 2 => |m, tables, [table, variables]| {
        suspension::suspend(m, tables, table, Some(variables))
    },
    "$table_suspend_negated" / 1 => |m, tables, [table]| suspension::suspend(m, tables, table, None),
    "$table_resume" / 0 => suspension::resume,
    "$table_feed" / 1 => suspension::feed,
    "$table_witness" / 0 => suspension::witness,
    "$table_interpreted" / 0 => suspension::interpreted,
    "$table_observe" / 2 => incremental::observe,
    "$table_delay_count" / 1 => residual::count,
    "$table_condition" / 3 as "call_delays" / 2 => residual::condition,
    "$table_program" / 3 as "call_residual_program" / 2 => residual::program,
    "$table_declare" / 6 as "table" / 1 => declarations::declare,
    "$table_own" / 2 => declarations::own,
    "$table_undeclare" / 1 => declarations::undeclare,
    "$table_callee" / 3 => declarations::callee,
    "$table_calls" / 4 => declarations::calls,
    "$table_call" / 3 => declarations::call_of,
    "$table_of" / 3 => declarations::table_of,
    "$table_abolish" / 1 => declarations::abolish,
    "$table_abolish_all" / 0 => declarations::abolish_all,
};
