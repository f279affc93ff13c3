//! The Rust part of `library(clpfd)`: constraints over the integers.
//!
//! All that lasts is on the heap, so backtracking, the collector and copying need know nothing of
//! it. A variable's attribute holds its domain and the propagators that watch it, and those point
//! back to the attributes. Only the queues are here, and they last for one call.
//!
//! Common cases run on machine integers. The rest run on [`int::Int`], which never overflows.

mod domain;
mod expansion;
mod expression;
mod holes;
mod int;
mod labelling;
mod linear;
mod predicates;
mod propagator;
mod propagators;
mod queue;
mod reflection;
mod space;
mod unification;
mod variable;
mod watchers;

use crate::kernel::term::{Atom, Cell, atom};
use crate::system::extension::{Library, Scratch, State, kept};
use crate::system::report::{Message, Scene};
use propagator::Propagator;
use variable::Var;

pub(super) const LIBRARY: Library = Library {
    predicates: predicates::PREDICATES,
    expansions: expansion::EXPANSIONS,
    describe_error,
    ..Library::EMPTY
};

/// The advice for a list on the left of `in`.
fn describe_error(scene: &Scene, formal: Cell, context: Cell) -> Option<Message> {
    let [name, _] = scene.heap().matching(context, atom::SLASH)?;
    let [_, culprit] = scene.heap().matching(formal, scene.atoms().find("type_error")?)?;
    (scene.atom_text(name)? == "in" && scene.list_arg(culprit).is_ok()).then(|| {
        let text = format!("in/2: expected an integer, but found `{}`", scene.show(culprit));
        Message::error(text).help(Some("a list of variables takes `ins`, as in `[X, Y] ins 1..9`"))
    })
}

#[derive(Default)]
struct Solver {
    /// The name of the attribute, once a constraint has needed it.
    key: Option<Atom>,
    rounds: queue::Rounds,
    /// The space for [`queue::Queues`].
    changed: Scratch<(Var, Propagator)>,
    cheap: Scratch<Propagator>,
    costly: Scratch<Propagator>,
}

kept!(Solver { key, rounds, changed, cheap, costly });

impl State for Solver {
    fn query_ended(&mut self, _: &crate::kernel::vm::Vm) {
        self.changed.trim();
        self.cheap.trim();
        self.costly.trim();
    }
}
