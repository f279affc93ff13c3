//! The queries of the prompt, and what its editor needs to know of the program.

use std::collections::BTreeSet;

use super::{Answer, Console, Fault, Length};
use super::{Message, Outcome, words};
use crate::api::prompt_text::answer;
use crate::kernel::compile::Module;
use crate::kernel::term::{Attributes, Record, atom};
#[cfg(not(no_libraries))]
use crate::libraries::{
    explain::history::{Ending, History, fingerprint},
    tracer::Tracer,
};
use crate::system::extension::{Context, Interceptor, State};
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
        let goal = engine.system_term("$query", [goal, variables, values, pending]);
        engine.vm.open_query(goal, template);
        self.begin_query();
        Ok(true)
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

impl Console {
    fn with_state<S: State + Default, T>(
        &mut self,
        run: impl FnOnce(&mut Context, &mut S) -> T,
    ) -> Option<T> {
        self.engine.run_library(|context| Ok(context.with_state(run))).ok()
    }

    pub(super) fn begin_query(&mut self) {
        #[cfg(not(no_libraries))]
        self.with_state(|engine, history: &mut History| history.begin(engine));
    }

    /// Of the query that the prompt has open.
    pub(crate) fn note_outcome(&mut self, outcome: &Outcome) {
        #[cfg(not(no_libraries))]
        self.with_state(|engine, history: &mut History| {
            history.note(|| match outcome {
                Outcome::Solved { .. } => {
                    match engine.heap().matching(engine.vm.template(), atom::MINUS) {
                        Some([values, _]) => Ending::Answered(fingerprint(engine, values)),
                        None => Ending::Succeeded,
                    }
                }
                Outcome::Failed => Ending::Failed,
                Outcome::Threw(_) => Ending::Threw,
                Outcome::Halted(_) | Outcome::Stopped(_) => Ending::Stopped,
            });
        });
    }

    /// Makes this the query that `why/0` explains, unless it only looks after the program.
    pub(crate) fn remember_query(&mut self, text: &str) {
        let is_explained = !is_housekeeping(text);
        if is_explained {
            self.engine.reporter.previous_query = Some(text.into());
        }
        #[cfg(not(no_libraries))]
        self.with_state(|engine, history: &mut History| history.end(engine, is_explained));
    }

    /// The message for the ball that ended the query, which this closes. If memory ran out in a loop,
    /// the message has the diagnosis that `why_not/1` would give.
    pub(crate) fn diagnose_uncaught(&mut self, ball: &Record) -> Message {
        let message = self.describe_uncaught(ball);
        self.close_query();
        let is_out_of_memory = (self.engine.heap_mut().load(ball))
            .is_ok_and(|ball| self.engine.scene().is_out_of_memory(ball));
        let diagnosis = (is_out_of_memory && cfg!(not(no_libraries))).then(|| self.find_loop());
        match diagnosis.flatten() {
            Some([diagnosis, advice]) => message.note(Some(diagnosis)).help(Some(advice)),
            None => message,
        }
    }

    fn find_loop(&mut self) -> Option<[String; 2]> {
        let engine = &mut *self.engine;
        let entry = Interceptor { library: "explain", name: "runaway" };
        let (module, name) = engine.run_library(|cx| Ok(cx.load_interceptor(entry))).ok()??;
        let heap = engine.heap_mut();
        let sentences = [heap.new_var(), heap.new_var()];
        let (goal, template) =
            (heap.structure(name, sentences), heap.structure(atom::MINUS, sentences));
        let goal = heap.structure(atom::COLON, [module.0.into(), goal]);
        engine.vm.open_query(goal, template);
        let is_found = matches!(engine.next_answer(), Outcome::Solved { .. });
        let sentences =
            engine.heap().matching(engine.vm.template(), atom::MINUS).filter(|_| is_found);
        let texts =
            sentences.map(|pair| pair.map(|it| engine.atom_text(it).unwrap_or("").to_owned()));
        engine.close_query();
        texts
    }

    pub(crate) fn is_tracing(&self) -> bool {
        #[cfg(not(no_libraries))]
        return self.engine.states.get::<Tracer>().is_some_and(|tracer| tracer.is_on);
        #[cfg(no_libraries)]
        false
    }
}

fn is_housekeeping(query: &str) -> bool {
    let words: Vec<_> = words(query).filter(|word| !matches!(*word, "?-" | ".")).collect();
    match &words[..] {
        ["why" | "make" | "help" | "listing"] => true,
        ["listing" | "consult" | "help", group @ ..] | group @ ["[", ..] => is_one_group(group),
        _ => false,
    }
}

/// Does the bracket that starts these words close only at their end?
fn is_one_group(words: &[&str]) -> bool {
    let mut depth = 0;
    let end = words.iter().position(|&word| {
        depth += i32::from(matches!(word, "(" | "[")) - i32::from(matches!(word, ")" | "]"));
        depth == 0
    });
    words.len() > 1 && end == Some(words.len() - 1)
}
