//! The queries of the prompt, and what its editor needs to know of the program.

mod debugging;

use std::collections::BTreeSet;

use super::{Answer, Console, Fault, Length, Outcome};
use crate::api::prompt_text::answer;
use crate::kernel::compile::Module;
use crate::kernel::term::{Attributes, Record, atom};
use crate::system::syntax::ReadOptions;

/// An answer that outlasts its query.
pub(crate) struct Kept {
    names: Vec<String>,
    template: Record,
}

impl Console {
    /// Opens a query whose answers will be shown, or reports its syntax error and gives `false`.
    pub(crate) fn open_query(&mut self, text: &str) -> Result<bool, Fault> {
        let engine = &mut *self.engine;
        let Some(query) = engine.read_query("<query>", text) else {
            return Ok(false);
        };
        // A query copied from a book often brings its prompt along.
        let prompt = engine.atoms_mut().intern_static("?-");
        let [goal] = engine.heap().matching(query.term, prompt).unwrap_or([query.term]);
        let goal = engine.wrap_query(goal)?;
        let heap = engine.heap_mut();
        let variables = heap.list(query.variables.iter().map(|variable| variable.cell))?;
        self.names = query.variables.into_iter().map(|variable| variable.name).collect();
        let [values, pending] = [heap.new_var(), heap.new_var()];
        let template = heap.structure(atom::MINUS, [values, pending]);
        let goal = engine.system_term("$prompt_query", [goal, variables, values, pending]);
        engine.vm.open_query(goal, template);
        self.begin_query();
        Ok(true)
    }

    /// Runs the open query for about this many inferences. `None` if it has no outcome yet.
    pub(crate) fn run_for(&mut self, inferences: u64) -> Option<Outcome> {
        self.engine.step(inferences).ok()
    }

    /// Where the paused query is, innermost first.
    pub(crate) fn running_clauses(&self) -> Vec<String> {
        self.engine.running_clauses()
    }

    /// Writes to `user_error`.
    pub(crate) fn write_error(&mut self, text: &str) {
        self.engine.streams.write_error(text);
    }

    /// The answer that the open query has just found.
    pub(crate) fn answer(&self, length: Length) -> Result<Answer, Fault> {
        Ok(answer(&self.engine, &self.names, self.engine.vm.template(), length)?)
    }

    pub(crate) fn keep_answer(&mut self) -> Kept {
        let template = self.engine.vm.template();
        let template = self.engine.heap_mut().record(template, Attributes::Drop);
        Kept { names: self.names.clone(), template }
    }

    pub(crate) fn whole_answer(&mut self, kept: &Kept) -> Result<Answer, Fault> {
        let template = self.engine.heap_mut().load(&kept.template)?;
        Ok(answer(&self.engine, &kept.names, template, Length::Whole)?)
    }

    /// How a query is read.
    pub(crate) fn read_options(&self) -> ReadOptions {
        self.engine.program_read_options()
    }

    /// Of the predicates that a query can call.
    pub(crate) fn predicate_names(&self) -> BTreeSet<String> {
        self.engine
            .scene()
            .callable_predicates(Module::USER)
            .iter()
            .map(|known| known.name.into())
            .collect()
    }
}
