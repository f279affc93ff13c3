//! Rust closures as predicates. Each is the one clause `Head :- '$host'(Number, Head)`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use super::transfer::{Variables, export, import};
use super::{Error, FromTerm, Machine, Term, View};
use crate::compile::{Module, Origin};
use crate::database::Definition;
use crate::engine::{Builtin, Engine, HostPredicate, builtins};
use crate::stream::{StreamId, io_failure};
use crate::term::{self, Cell, Functor, atom};
use crate::vm::Parts;

pub(super) const TABLE: &[Builtin] = builtins! {
    "$host" / 2 => call_host,
};

fn call_host(engine: &mut Engine, [number, head]: [Cell; 2]) -> term::Result<bool> {
    let (index, functor) = (engine.count_arg(number)?, engine.callable_arg(head)?);
    let mut predicates = std::mem::take(&mut engine.host.predicates);
    let outcome = match predicates.get_mut(index) {
        Some((known, run)) if *known == functor => run(engine, head),
        _ => Err(term::Error::Existence("procedure", head)),
    };
    engine.host.predicates = predicates;
    // It may have taken any time.
    engine.vm.request_poll();
    outcome
}

/// One call of a predicate that is [written in Rust](Machine::define).
pub struct Call<'a> {
    engine: &'a mut Engine,
    cells: Vec<Cell>,
    args: Vec<Term>,
    variables: Variables,
}

impl Call<'_> {
    /// The arguments, as they were when the call began.
    pub fn args(&self) -> &[Term] {
        &self.args
    }

    /// The argument at `index`, counting from 0, as a Rust value.
    ///
    /// # Errors
    /// [`Error::Conversion`], which Prolog sees as a type error or an instantiation error.
    ///
    /// # Panics
    /// If `index` is not below the arity.
    pub fn get<T: FromTerm>(&self, index: usize) -> Result<T, Error> {
        self.args[index].get()
    }

    /// Unifies the argument at `index` with `value`, and tells whether they unify. If they do not,
    /// nothing is bound. The value may contain parts of the arguments, and their variables.
    ///
    /// # Errors
    /// An [`Error::Exception`] if memory runs out, or if the occurs check throws.
    ///
    /// # Panics
    /// If `index` is not below the arity.
    pub fn unify(&mut self, index: usize, value: impl Into<Term>) -> Result<bool, Error> {
        let (arg, value) = (self.cells[index], value.into());
        let unified = self.import(&value).and_then(|value| {
            let vm = &mut self.engine.vm;
            let checkpoint = vm.checkpoint();
            let unified = vm.unify(arg, value);
            match unified {
                Ok(false) => vm.rollback(checkpoint),
                _ => vm.commit(checkpoint),
            }
            unified
        });
        unified.map_err(|error| Error::raised(self.engine, error))
    }

    fn import(&mut self, term: &Term) -> term::Result<Cell> {
        let Parts { heap, atoms, .. } = self.engine.vm.parts();
        import(term, heap, atoms, &mut self.variables)
    }

    /// What Prolog sees of a closure's error.
    fn translate(&mut self, error: Error) -> term::Error {
        let translated = match error {
            Error::Halted(status) => Ok(term::Error::Halt(status)),
            Error::Io(error) => Ok(io_failure(error)),
            Error::Exception { ball: term, .. } | Error::Conversion { found: term, .. }
                if matches!(term.view(), View::Variable) =>
            {
                Ok(term::Error::Instantiation)
            }
            Error::Exception { ball, .. } => self.import(&ball).map(term::Error::Ball),
            Error::Conversion { expected, found } => {
                self.import(&found).map(|found| term::Error::Type(expected, found))
            }
            other => {
                let formal = Term::compound("system_error", [other.to_string()]);
                self.import(&formal).map(term::Error::Formal)
            }
        };
        translated.unwrap_or_else(|error| error)
    }
}

impl std::fmt::Debug for Call<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        out.debug_struct("Call").field("args", &self.args).finish_non_exhaustive()
    }
}

impl Machine {
    /// Makes a closure the predicate `name/arity` in the module `user`, in place of any that the
    /// program has of that name.
    ///
    /// The closure succeeds once with `Ok(true)`, fails with `Ok(false)`, and throws with an `Err`,
    /// such as [`Error::throw`]. For several answers, give a list to `member/2`. If it panics, the
    /// query ends, the panic goes on in the code that asked for the answer, and the machine stays usable.
    ///
    /// ```
    /// use herbrand::Machine;
    ///
    /// let mut machine = Machine::new()?;
    /// machine.define("shout", 2, |call| {
    ///     let text: String = call.get(0)?;
    ///     call.unify(1, text.to_uppercase())
    /// })?;
    /// assert_eq!(machine.query("shout(hey, X)").first()?.unwrap().to_string(), "X = 'HEY'");
    /// let caught = machine.query("catch(shout(1, _), error(E, _), true)").first()?.unwrap();
    /// assert_eq!(caught.to_string(), "E = type_error(atom,1)");
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    ///
    /// # Errors
    /// An [`Error::Exception`] if the standard reserves the name.
    pub fn define<F>(&mut self, name: &str, arity: usize, mut closure: F) -> Result<(), Error>
    where
        F: FnMut(&mut Call<'_>) -> Result<bool, Error> + Send + 'static,
    {
        self.end_query();
        let own_name = name.to_owned();
        let predicate = Box::new(move |engine: &mut Engine, head| {
            run(engine, head, &mut closure).map_err(|error| match error {
                term::Error::Halt(_) | term::Error::Resource("memory") => error,
                _ => term::Error::Ball(engine.vm.ball(error, Some((&own_name, arity)))),
            })
        });
        let engine = &mut self.engine;
        install(engine, name, arity, predicate).map_err(|error| Error::raised(engine, error))
    }
}

fn run(
    engine: &mut Engine,
    head: Cell,
    closure: &mut dyn FnMut(&mut Call<'_>) -> Result<bool, Error>,
) -> term::Result<bool> {
    engine.streams.flush(StreamId::OUTPUT)?;
    let cells = engine.heap().as_callable(head).map_or(Vec::new(), |(_, args)| args.to_vec());
    let mut variables = Variables::default();
    let args = export(&cells, engine.heap(), engine.atoms(), &mut variables)?;
    let mut call = Call { engine, cells, args, variables };
    match catch_unwind(AssertUnwindSafe(|| closure(&mut call))) {
        Ok(outcome) => outcome.map_err(|error| call.translate(error)),
        Err(panic) => {
            call.engine.host.panic = Some(panic);
            // Nothing catches a halt, and the panic takes its place.
            Err(term::Error::Halt(0))
        }
    }
}

fn install(engine: &mut Engine, name: &str, arity: usize, run: HostPredicate) -> term::Result<()> {
    let name = engine.atoms_mut().intern(name);
    let head = engine.heap_mut().skeleton(name, arity)?;
    let functor = Functor::new(name, arity);
    let id = engine.vm.own_predicate(Module::USER, functor)?;
    let predicates = &mut engine.host.predicates;
    let known = predicates.iter().position(|(known, _)| *known == functor);
    let number = Cell::count(known.unwrap_or(predicates.len()));
    match known {
        Some(index) => predicates[index].1 = run,
        None => predicates.push((functor, run)),
    }
    let body = engine.system_term("$host", [number, head]);
    let clause = engine.heap_mut().structure(atom::NECK, [head, body]);
    let clause = engine.vm.new_clause(Module::USER, clause)?;
    engine.vm.abolish(id);
    engine.database_mut().define(id, Definition::Static);
    engine.vm.add_clause(id, clause, Origin::default(), false)
}
