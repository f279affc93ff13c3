//! Throwing and halting, and what the compiler's inlined predicates call.

use crate::kernel::term::{Cell, Error, Result, atom};
use crate::kernel::unify::OccursCheck;
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "throw" / 1 => |m, [ball]| Err(Error::Ball(m.bound_arg(ball)?)),
    "$rethrow" / 2 => |m, [ball, level]| Err(m.vm.rethrow(ball, level)),
    "halt" / 0 => |m, []| Err(Error::Halt(if m.reporter.errors > 0 { 2 } else { 0 })),
    "halt" / 1 => |m, [status]| Err(Error::Halt(m.integer_arg(status)?.clamp(i32::MIN.into(), i32::MAX.into()) as i32)),
    "unify_with_occurs_check" / 2 [pure] => |m, [left, right]| {
        let unified = m.vm.unify_with(left, right, OccursCheck::True);
        // A profile looks for the refusals that are due to the flag.
        m.vm.take_refused();
        unified
    },
    // Going back closes the bags that have been opened since.
    "$open_bag" / 0 [pure] => |m, []| {
        m.vm.open_bag();
        Ok(true)
    },
    "$add_to_bag" / 1 as "findall" / 3 [bag] => |m, [answer]| m.vm.add_to_bag(answer).map(|()| true),
    "$must_be_partial_list" / 1 as "findall" / 3 [pure] => |m, [list]| m.partial_list_arg(list).map(|()| true),
    "$must_be_order" / 1 as "compare" / 3 [pure] => must_be_order,
    "$must_be_callable" / 1 as "call" / 1 [pure] => |m, [goal]| m.callable_arg(goal).map(|_| true),
};

fn must_be_order(m: &mut Engine, [order]: [Cell; 1]) -> Result<bool> {
    match m.optional(order, Engine::atom_arg)? {
        None | Some(atom::LESS | atom::EQUALS | atom::GREATER) => Ok(true),
        Some(_) => Err(Error::Domain("order", order)),
    }
}
