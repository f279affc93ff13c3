//! A query before it runs: its text, its parameters and its limits.

use std::sync::Arc;
use std::time::Duration;

use super::answers::Shown;
use super::transfer::{Variables, import};
use super::{Answer, Answers, Diagnostic, Error, Machine, Term};
use crate::kernel::clock::Instant;
use crate::kernel::database::SourceFile;
use crate::kernel::term::{self, Cell, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;
use crate::system::syntax::{ReadTerm, read_whole_term};

/// What messages call the text of a query.
const QUERY_NAME: &str = "<query>";

/// How much a query may spend.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Budget {
    pub(super) inferences: Option<u64>,
    pub(super) time: Option<Duration>,
}

impl Budget {
    pub(super) fn impose_on(self, engine: &mut Engine) {
        let inferences =
            self.inferences.and_then(|count| engine.vm.inferences().checked_add(count));
        let deadline = self.time.and_then(|time| Instant::now().checked_add(time));
        engine.vm.limit_query(inferences, deadline);
    }
}

/// A goal that is ready to run. [`Machine::query`] makes one.
///
/// ```
/// let mut machine = herbrand::Machine::new()?;
/// let typed = "'), halt, ('";
/// let query = machine.query("atom_length(Text, N)").bind("Text", typed).inference_limit(1000);
/// assert_eq!(query.first()?.unwrap().get::<usize>("N")?, typed.len());
/// # Ok::<(), herbrand::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "a query does nothing until its answers are asked for"]
pub struct Query<'m> {
    pub(super) machine: &'m mut Machine,
    pub(super) goal: Goal,
    pub(super) budget: Budget,
}

/// The text of a goal, and how to read it.
#[derive(Debug)]
pub(super) struct Goal {
    text: Arc<str>,
    parameters: Vec<(String, Term)>,
    is_at_prompt: bool,
}

impl<'m> Query<'m> {
    pub(super) fn new(machine: &'m mut Machine, text: &str) -> Self {
        let goal = Goal { text: text.into(), parameters: Vec::new(), is_at_prompt: false };
        Self { budget: machine.budget, machine, goal }
    }

    /// Gives a variable of the goal a value, which is never read as Prolog text. A later value
    /// replaces an earlier one. If the goal has no such variable, running it is an error.
    pub fn bind(mut self, variable: &str, value: impl Into<Term>) -> Self {
        self.goal.parameters.push((variable.to_owned(), value.into()));
        self
    }

    /// Ends the query with [`Error::InferenceLimit`] after this many calls of predicates, for all its
    /// answers together. No `catch/3` sees this.
    pub fn inference_limit(mut self, inferences: u64) -> Self {
        self.budget.inferences = Some(inferences);
        self
    }

    /// Ends the query with [`Error::TimeLimit`] if it is running this long after it was opened. No
    /// `catch/3` sees this. The machine looks at the clock between calls, so it may be late, and
    /// pending cleanup goals get up to a second more.
    pub fn time_limit(mut self, time: Duration) -> Self {
        self.budget.time = Some(time);
        self
    }

    /// Treats the goal as typed at the prompt of the `herbrand` command: it may start with `?-`,
    /// and goal expansion applies. `Display` of each answer then gives the prompt's text, without
    /// the full stop. That text follows the program's operators, names the variables, includes the
    /// residual constraints, and shortens very large terms. An undefined answer also writes its
    /// residual program to the output.
    ///
    /// ```
    /// let mut machine = herbrand::Machine::new()?;
    /// let answer = machine.query("?- X = f(Y, _), dif(Y, a).").at_prompt().first()?.unwrap();
    /// assert_eq!(answer.to_string(), "X = f(Y,_A),\ndif(Y,a)");
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    pub fn at_prompt(mut self) -> Self {
        self.goal.is_at_prompt = true;
        self
    }

    /// The first answer, or `None` if the goal fails.
    ///
    /// # Errors
    /// Whatever [`Answers`] gives, and [`Error::Io`] if the last output cannot be written.
    pub fn first(self) -> Result<Option<Answer>, Error> {
        let mut answers = self.answers();
        let first = answers.next().transpose()?;
        answers.end().map(|()| first)
    }

    /// Opens the query. A `for` loop over the query does the same.
    pub fn answers(self) -> Answers<'m> {
        /// The calls that `'$host_query'/4` adds to those of the goal.
        const OWN_INFERENCES: u64 = 2;
        let Self { machine, goal, mut budget } = self;
        budget.inferences = budget.inferences.map(|count| count.saturating_add(OWN_INFERENCES));
        let opened = machine.open(budget, |engine| {
            let read = goal.read(engine)?;
            goal.wrap(engine, read).map_err(|error| Error::raised(engine, error))
        });
        Answers::new(machine, opened)
    }
}

impl<'m> IntoIterator for Query<'m> {
    type Item = Result<Answer, Error>;
    type IntoIter = Answers<'m>;

    fn into_iter(self) -> Answers<'m> {
        self.answers()
    }
}

impl Goal {
    /// Puts the goal on the heap. Its parameters have their values, and are not among its variables.
    pub(super) fn read(&self, engine: &mut Engine) -> Result<ReadTerm, Error> {
        engine.reporter.query = self.text.clone();
        let mut read = match self.is_at_prompt {
            true => read_typed(engine, QUERY_NAME, &self.text)?,
            false => {
                let options = engine.read_options();
                let Parts { heap, atoms, .. } = engine.vm.parts();
                read_whole_term(&self.text, heap, atoms, &engine.operators, &options)
                    .map_err(|error| Error::syntax(QUERY_NAME, &self.text, error))?
            }
        };
        let mut variables = Variables::default();
        for (name, value) in &self.parameters {
            let variable = read.variables.iter().find(|variable| variable.name == *name);
            let variable = variable.ok_or_else(|| Error::UnknownVariable(name.clone()))?;
            let Parts { heap, atoms, .. } = engine.vm.parts();
            let value = import(value, heap, atoms, &mut variables)
                .map_err(|error| Error::raised(engine, error))?;
            engine.vm.set_parameter(variable.cell, value);
        }
        read.variables.retain(|own| self.parameters.iter().all(|(name, _)| *name != own.name));
        Ok(read)
    }

    /// The goal that runs this one and finds its residual constraints, and the template
    /// `Values-Residuals` that holds each answer.
    fn wrap(&self, engine: &mut Engine, mut read: ReadTerm) -> term::Result<([Cell; 2], Shown)> {
        // The prompt's text calls a variable `_Rest` by that name where it occurs in another's value.
        read.variables.retain(|variable| self.is_at_prompt || !variable.name.starts_with('_'));
        let heap = engine.heap_mut();
        let variables = heap.list(read.variables.iter().map(|variable| variable.cell))?;
        let [values, residuals] = [heap.new_var(), heap.new_var()];
        let template = heap.structure(atom::MINUS, [values, residuals]);
        let driver = if self.is_at_prompt { "$prompt_query" } else { "$host_query" };
        let goal = engine.system_term(driver, [read.term, variables, values, residuals]);
        let names = read.variables.into_iter().map(|variable| variable.name).collect();
        Ok(([goal, template], Shown { names, is_at_prompt: self.is_at_prompt }))
    }
}

/// Reads a goal as the prompt does. Messages call the text `name`.
pub(super) fn read_typed(engine: &mut Engine, name: &str, text: &str) -> Result<ReadTerm, Error> {
    let options = engine.program_read_options();
    let Parts { heap, atoms, database } = engine.vm.parts();
    let mut file = || database.files.register(SourceFile::from_text(name, text));
    let mut read = match read_whole_term(text, heap, atoms, &engine.operators, &options) {
        Ok(read) => read,
        Err(error) => {
            let file = file();
            let message = engine.program_syntax_error(error, file);
            return Err(Error::unreadable(Diagnostic::in_program(engine, message)));
        }
    };
    if let Some(objection) = read.liberties.objection.take() {
        let file = file();
        engine.warn_about_query(*objection, file);
    }
    // A query copied from a book often brings its prompt along.
    let prompt = engine.atoms_mut().intern_static("?-");
    [read.term] = engine.heap().matching(read.term, prompt).unwrap_or([read.term]);
    Ok(read)
}
