//! The wording of errors and warnings, as functions of a read-only [`Scene`].

mod absent;
mod backtrace;
mod errors;
mod mistakes;
mod slips;
mod suggestions;
mod unbound;
mod undefined;

pub(crate) use suggestions::{alternatives, similar};

use crate::kernel::compile::{Module, strip_module};
use crate::kernel::syntax::chars;
use crate::kernel::term::{Cell, Functor, Record};
use crate::system::engine::Engine;
pub(crate) use crate::system::engine::messages::Scene;
pub(crate) use crate::system::message::{
    Draw, Excerpt, Location, Message, Severity, draw_plainly, printable,
};
use crate::system::syntax::WriteOptions;

impl Engine {
    /// The message for the ball that ended the last query.
    pub(crate) fn describe_uncaught(&mut self, ball: &Record) -> Message {
        let ball = self.heap_mut().load(ball).unwrap_or_else(|error| self.vm.ball(error, None));
        self.describe_thrown(ball)
    }

    /// The message for the ball last thrown, with the clauses that were running then.
    pub(crate) fn describe_thrown(&mut self, ball: Cell) -> Message {
        let throw = self.trace_throw(self.scene().raiser(ball));
        let recursion =
            self.scene().is_out_of_memory(ball).then(|| self.find_recursion(&throw.sites));
        self.scene().describe_throw(ball, &throw, recursion)
    }

    /// Warns of each predicate that is called and not defined. Returns their number.
    pub(crate) fn report_undefined(&mut self) -> usize {
        let undefined = self.undefined_calls();
        for each in &undefined {
            self.emit(&self.scene().undefined_warning(each));
        }
        undefined.len()
    }
}

/// Short ways to the wordings that most callers need.
impl Engine {
    pub(crate) fn describe(&self, ball: Cell) -> Message {
        self.scene().describe_as(ball, None)
    }

    pub(crate) fn show(&self, term: Cell) -> String {
        self.scene().show(term)
    }

    pub(crate) fn show_goal(&self, goal: Cell) -> String {
        self.scene().show_goal(goal)
    }

    pub(crate) fn show_predicate(&self, module: Module, functor: Functor) -> String {
        self.scene().show_predicate(module, functor)
    }
}

impl Scene<'_> {
    /// The arguments of `term`, if it is `name/N`.
    pub(crate) fn parts<const N: usize>(&self, term: Cell, name: &str) -> Option<[Cell; N]> {
        self.heap().matching(term, self.atoms().find(name)?)
    }

    /// A term as a message quotes it: short, and with its variables called `_A`, `_B` and so on.
    pub(crate) fn show(&self, term: Cell) -> String {
        self.show_with(term, self.variable_letters(term))
    }

    fn variable_letters(&self, term: Cell) -> Vec<(Cell, String)> {
        let names = ('A'..='Z').map(|letter| format!("_{letter}"));
        self.heap().variables(term).into_iter().zip(names).collect()
    }

    pub(crate) fn show_with(&self, term: Cell, variable_names: Vec<(Cell, String)>) -> String {
        const LONGEST: usize = 240;
        let depth = if self.heap().tree_size_at_most(term, LONGEST) { 0 } else { 6 };
        let options = WriteOptions { max_depth: depth, variable_names, ..WriteOptions::writeq() };
        clipped(self.term_text(term, &options).unwrap_or_else(|_| "...".to_owned()), LONGEST)
    }

    /// The same, without the module.
    pub(crate) fn show_goal(&self, goal: Cell) -> String {
        self.show(strip_module(self.heap(), Module::USER, goal).map_or(goal, |(_, plain)| plain))
    }

    /// `name/arity`, with the module unless that is `user` or part of the system.
    pub(crate) fn show_predicate(&self, module: Module, functor: Functor) -> String {
        let name = self.show(functor.name().into());
        let text = match self.operators.is_operator(functor.name()) {
            true if !name.starts_with(char::is_lowercase) => {
                format!("({name})/{}", functor.arity())
            }
            _ if name.ends_with(chars::is_symbol) => format!("{name} /{}", functor.arity()),
            _ => format!("{name}/{}", functor.arity()),
        };
        if module == Module::USER || self.database().is_built_in(module) {
            return text;
        }
        format!("{}:{text}", self.show(module.0.into()))
    }
}

/// Cuts a text to about `length` bytes.
pub(crate) fn clipped(mut text: String, length: usize) -> String {
    if text.len() > length {
        text.truncate(text.floor_char_boundary(length));
        text.push_str("...");
    }
    text
}
