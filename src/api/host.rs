//! Rust closures as predicates. Each is the one clause `Head :- '$host'(Number, Head)`.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use smallvec::SmallVec;

use super::closure::Shared;
use super::term::VariableId;
use super::transfer::{Variables, export, import};
use super::{Error, FromTerm, Machine, Term, View};
use crate::kernel::compile::{Module, Origin};
use crate::kernel::database::Definition;
use crate::kernel::term::{self, Cell, Functor, atom};
use crate::kernel::vm::Parts;
use crate::system::engine::{Builtin, Engine, HostPredicate, builtins};
use crate::system::stream::{StreamId, io_failure};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$host" / 2 => call_host,
    "$is_loaded_module" / 1 => |engine, [name]| Ok(engine.database().modules.contains_key(&Module(engine.atom_arg(name)?))),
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
    outcome.map_err(|error| blame(engine, head, error))
}

/// Has an error name the predicate of `head`.
pub(super) fn blame(engine: &mut Engine, head: Cell, error: term::Error) -> term::Error {
    match (&error, engine.callable_arg(head)) {
        (term::Error::Halt(_) | term::Error::Resource("memory"), _) | (_, Err(_)) => error,
        (_, Ok(functor)) => {
            let name = engine.text(functor.name()).to_owned();
            term::Error::Ball(engine.vm.ball(error, Some((&name, functor.arity()))))
        }
    }
}

/// Runs the embedding program's code. A panic is held until the query has ended.
pub(super) fn guarded<T>(engine: &mut Engine, code: impl FnOnce() -> T) -> term::Result<T> {
    catch_unwind(AssertUnwindSafe(code)).map_err(|panic| hold(engine, panic))
}

fn hold(engine: &mut Engine, panic: Box<dyn Any + Send>) -> term::Error {
    engine.host.panic.get_or_insert(panic);
    // Nothing catches a halt, and the panic takes its place.
    term::Error::Halt(0)
}

/// One call of a predicate that is [written in Rust](Machine::define).
pub struct Call<'a> {
    engine: &'a mut Engine,
    cells: SmallVec<[Cell; 4]>,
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
    /// [`Error::Conversion`], which Prolog sees as a type error or an instantiation error, and
    /// [`Error::Misuse`] if `index` is not below the arity.
    pub fn get<T: FromTerm>(&self, index: usize) -> Result<T, Error> {
        self.cell(index).and_then(|_| self.args[index].get())
    }

    /// Is the argument at `index` an unbound variable now? This tells in which direction the
    /// predicate is being used.
    ///
    /// # Errors
    /// [`Error::Misuse`] if `index` is not below the arity.
    pub fn is_unbound(&self, index: usize) -> Result<bool, Error> {
        Ok(self.engine.deref(self.cell(index)?).is_var())
    }

    fn cell(&self, index: usize) -> Result<Cell, Error> {
        self.cells.get(index).copied().ok_or_else(|| {
            let arity = self.cells.len();
            Error::misuse(format!(
                "a Rust predicate of arity {arity} has no argument at index {index}"
            ))
        })
    }

    /// Unifies the argument at `index` with `value`, and tells whether they unify. If they do not,
    /// nothing is bound. The value may contain parts of the arguments, and their variables. A
    /// [new variable](Term::variable) is one and the same in all the values and the ball of a call.
    ///
    /// # Errors
    /// An [`Error::Exception`] if memory runs out, or if the occurs check throws, and
    /// [`Error::Misuse`] if `index` is not below the arity.
    pub fn unify(&mut self, index: usize, value: impl Into<Term>) -> Result<bool, Error> {
        let (arg, value) = (self.cell(index)?, value.into());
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
}

impl<'a> Call<'a> {
    pub(super) fn begin(engine: &'a mut Engine, head: Cell) -> term::Result<Self> {
        let mut call = Self::resume(engine, head, Vec::new(), Variables::default())?;
        call.args =
            export(&call.cells, call.engine.heap(), call.engine.atoms(), &mut call.variables)?;
        Ok(call)
    }

    /// The arguments, and their variables in the order of `term_variables/2`.
    pub(super) fn suspend(self, head: Cell) -> (Vec<Term>, Vec<VariableId>) {
        (self.args, self.variables.ids(&self.engine.heap().variables(head)))
    }

    pub(super) fn resume(
        engine: &'a mut Engine,
        head: Cell,
        args: Vec<Term>,
        variables: Variables,
    ) -> term::Result<Self> {
        engine.streams.flush(StreamId::OUTPUT)?;
        let cells =
            engine.heap().as_callable(head).map_or(SmallVec::new(), |(_, args)| args.into());
        Ok(Self { engine, cells, args, variables })
    }

    /// Runs the embedding program's code as a part of this call.
    pub(super) fn run<T>(
        &mut self,
        code: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> term::Result<T> {
        match catch_unwind(AssertUnwindSafe(|| code(self))) {
            Ok(outcome) => outcome.map_err(|error| self.translate(error)),
            Err(panic) => Err(hold(self.engine, panic)),
        }
    }

    /// Puts a value for each argument on the heap. One that is the argument itself is not copied.
    pub(super) fn import_arguments(&mut self, values: &[Term]) -> term::Result<Vec<Cell>> {
        let import = |(index, value): (usize, &Term)| match value.identity() {
            own @ Some(_) if own == self.args[index].identity() => Ok(self.cells[index]),
            _ => self.import(value),
        };
        values.iter().enumerate().map(import).collect()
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
    /// such as [`Error::throw`]. For several solutions, see [`define_many`](Self::define_many). If it
    /// panics, the query ends, the panic goes on in the code that asked for the answer, and the
    /// machine stays usable.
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
    pub fn define<F>(&mut self, name: &str, arity: usize, closure: F) -> Result<(), Error>
    where
        F: FnMut(&mut Call<'_>) -> Result<bool, Error> + Send + 'static,
    {
        self.define_in("user", name, arity, closure)
    }

    /// As [`define`](Self::define), but in a module. That module's clauses call the predicate by
    /// its name, and others as `Module:Goal`, or by its name if the module exports it to them.
    ///
    /// # Errors
    /// An [`Error::Exception`] if the standard reserves the name, or the module is `system`.
    pub fn define_in<F>(
        &mut self,
        module: &str,
        name: &str,
        arity: usize,
        closure: F,
    ) -> Result<(), Error>
    where
        F: FnMut(&mut Call<'_>) -> Result<bool, Error> + Send + 'static,
    {
        let closure = Shared::new(closure);
        let predicate = move |engine: &mut Engine, head| {
            Call::begin(engine, head)?.run(|call| closure.with(|closure| closure(call)))
        };
        self.install([module, name], arity, "$host", Arc::new(predicate))
    }

    /// `driver` is the name of the clause's one goal.
    pub(super) fn install(
        &mut self,
        names: [&str; 2],
        arity: usize,
        driver: &'static str,
        run: Run,
    ) -> Result<(), Error> {
        self.end_query();
        let (engine, known) = (&mut self.engine, &mut self.predicates);
        let installed = install(engine, known, names, arity, driver, run);
        installed.map_err(|error| Error::raised(engine, error))
    }
}

/// Runs a predicate of the host's on a goal.
type Run = Arc<dyn Fn(&mut Engine, Cell) -> term::Result<bool> + Send + Sync>;

/// A predicate of the host's. Its clause knows it by its position among the machine's.
#[derive(Clone)]
pub(super) struct RustPredicate {
    module: Module,
    functor: Functor,
    run: Run,
}

impl RustPredicate {
    pub(super) fn for_engine(&self) -> (Functor, HostPredicate) {
        let run = self.run.clone();
        (self.functor, Box::new(move |engine, head| run(engine, head)))
    }
}

fn install(
    engine: &mut Engine,
    known: &mut Vec<RustPredicate>,
    names: [&str; 2],
    arity: usize,
    driver: &'static str,
    run: Run,
) -> term::Result<()> {
    let [module, name] = names.map(|name| engine.atoms_mut().intern(name));
    let head = engine.heap_mut().skeleton(name, arity)?;
    let (module, functor) = (Module(module), Functor::new(name, arity));
    let id = engine.vm.own_predicate(module, functor)?;
    let earlier = known.iter().position(|known| (known.module, known.functor) == (module, functor));
    let body = engine.system_term(driver, [Cell::count(earlier.unwrap_or(known.len())), head]);
    let clause = engine.heap_mut().structure(atom::NECK, [head, body]);
    let clause = engine.vm.new_clause(module, clause)?;
    let predicate = RustPredicate { module, functor, run };
    match earlier {
        Some(index) => {
            (engine.host.predicates[index], known[index]) = (predicate.for_engine(), predicate)
        }
        None => {
            engine.host.predicates.push(predicate.for_engine());
            known.push(predicate);
        }
    }
    engine.vm.abolish(id);
    engine.database_mut().define(id, Definition::Static);
    engine.vm.add_clause(id, clause, Origin::default(), false)
}
