//! A whole Prolog system: the abstract machine, and around it the streams, the flags, the loader
//! and the libraries' states. This is what a built-in gets, so none of them can see the machine's stacks.

mod builtin;
pub(crate) mod flags;
mod hooks;
pub(crate) mod loading;
pub(crate) mod messages;
mod term_io;

pub(crate) use builtin::{Builtin, HostPredicate, builtins, effect};
pub(crate) use term_io::put_term;

use std::sync::atomic::Ordering;

use crate::kernel::clock::Instant;
use crate::kernel::database::Database;
use crate::kernel::syntax::Operators;
use crate::kernel::term::{Atom, Atoms, Cell, Heap, Result, View};
use crate::kernel::vm::{self, Outcome, Pause, Vm};
use crate::system::extension::{Library, States};
use crate::system::stream::Streams;

/// What `statistics/2` measures from.
pub(crate) struct Clock {
    pub(crate) started: Instant,
    /// The last reading of each clock that also reports the time since then.
    pub(crate) laps: [usize; 3],
}

#[repr(C)]
pub(crate) struct Engine {
    pub(crate) vm: Vm,
    pub(crate) operators: Operators,
    pub(crate) flags: flags::Flags,
    pub(crate) streams: Streams,
    pub(crate) loading: loading::Loading,
    pub(crate) libraries: loading::Libraries,
    pub(crate) reporter: messages::Reporter,
    pub(crate) clock: Clock,
    pub(crate) builtins: Vec<&'static Builtin>,
    pub(crate) host: builtin::HostPredicates,
    pub(crate) extensions: &'static [Library],
    pub(crate) states: States,
}

/// Queries.
impl Engine {
    /// An engine with the system's predicates. It fails only if the system refuses address space.
    pub(crate) fn new(
        memory_limit: usize,
        builtins: &[&'static [Builtin]],
        extensions: &'static [Library],
    ) -> std::io::Result<Box<Self>> {
        let expansions = extensions.iter().flat_map(|library| library.expansions).copied();
        let added = extensions.iter().flat_map(|library| library.predicates).map(|row| &row.0);
        let mut vm = Vm::new(memory_limit, expansions.collect())?;
        let mut engine = Box::new(Self {
            operators: Operators::standard(vm.parts().atoms),
            vm,
            flags: flags::Flags::default(),
            streams: Streams::default(),
            loading: loading::Loading::default(),
            libraries: loading::Libraries::default(),
            reporter: messages::Reporter::default(),
            clock: Clock { started: Instant::now(), laps: [0; 3] },
            builtins: builtins.iter().copied().flatten().chain(added).collect(),
            host: builtin::HostPredicates::default(),
            extensions,
            states: States::default(),
        });
        engine.define_system();
        Ok(engine)
    }

    /// An engine with the same program and flags, and the standard streams alone. It has none of the
    /// host's predicates. This one must have no query open.
    pub(crate) fn copy(&mut self, memory_limit: usize) -> std::io::Result<Box<Self>> {
        Ok(Box::new(Self {
            vm: self.vm.copy_machine(memory_limit)?,
            operators: self.operators.clone(),
            flags: self.flags.clone(),
            streams: self.streams.for_copy(),
            loading: self.loading.for_copy(),
            libraries: self.libraries.for_copy(),
            reporter: messages::Reporter::default(),
            clock: Clock { started: Instant::now(), laps: [0; 3] },
            builtins: self.builtins.clone(),
            host: builtin::HostPredicates::default(),
            extensions: self.extensions,
            states: self.states.copy(),
        }))
    }

    /// Runs the open query to its next outcome.
    pub(crate) fn next_answer(&mut self) -> Outcome {
        self.timed(vm::next_answer)
    }

    /// The same, but pauses after about `budget` inferences, or when no input is ready.
    pub(crate) fn step(&mut self, budget: u64) -> std::result::Result<Outcome, Pause> {
        self.timed(|engine| vm::step(engine, budget))
    }

    /// Stops the query at its next call.
    pub(crate) fn abort(&mut self) {
        self.vm.interrupt_flag().store(true, Ordering::Relaxed);
        self.vm.request_poll();
    }

    /// Charges the processor's time for `run` to this engine.
    fn timed<T>(&mut self, run: impl FnOnce(&mut Self) -> T) -> T {
        self.vm.evaluator_mut().stopwatch.start();
        let result = run(self);
        self.vm.evaluator_mut().stopwatch.stop();
        result
    }

    /// Ends the open query, if any: runs its cleanup goals, undoes its bindings, frees its terms.
    pub(crate) fn close_query(&mut self) {
        self.close_query_by(None);
    }

    /// The same, but stops the cleanup goals at the deadline.
    pub(crate) fn close_query_by(&mut self, deadline: Option<Instant>) {
        if self.timed(|engine| vm::close_query(engine, deadline)) {
            self.abandon_sources();
            self.states.tell(|state| state.query_ended(&self.vm));
        }
    }

    /// Fails unless the program, with its streams and libraries, has room for `bytes` more.
    #[inline]
    pub(crate) fn ensure_program_room(&mut self, bytes: usize) -> Result<()> {
        self.vm.set_held_by_host(vm::Host::held_bytes(self));
        self.vm.ensure_program_room(bytes)
    }
}

/// Short ways to what most built-ins need.
impl Engine {
    #[inline(always)]
    pub(crate) fn heap(&self) -> &Heap {
        self.vm.heap()
    }

    #[inline(always)]
    pub(crate) fn heap_mut(&mut self) -> &mut Heap {
        self.vm.heap_mut()
    }

    #[inline(always)]
    pub(crate) fn atoms(&self) -> &Atoms {
        self.vm.atoms()
    }

    #[inline(always)]
    pub(crate) fn atoms_mut(&mut self) -> &mut Atoms {
        self.vm.atoms_mut()
    }

    #[inline(always)]
    pub(crate) fn database(&self) -> &Database {
        self.vm.database()
    }

    #[inline(always)]
    pub(crate) fn database_mut(&mut self) -> &mut Database {
        self.vm.parts().database
    }

    #[inline(always)]
    pub(crate) fn deref(&self, cell: Cell) -> Cell {
        self.heap().deref(cell)
    }

    #[inline(always)]
    pub(crate) fn view(&self, cell: Cell) -> View {
        self.heap().view(cell)
    }

    #[inline(always)]
    pub(crate) fn unify(&mut self, left: Cell, right: Cell) -> Result<bool> {
        self.vm.unify(left, right)
    }

    pub(crate) fn atom(&mut self, text: &str) -> Cell {
        self.vm.atom(text)
    }

    pub(crate) fn text(&self, atom: Atom) -> &str {
        self.atoms().text(atom)
    }

    pub(crate) fn structure<const N: usize>(&mut self, name: &str, args: [Cell; N]) -> Cell {
        self.vm.structure(name, args)
    }

    /// A term whose name may be one of the system's own.
    pub(crate) fn system_term<const N: usize>(
        &mut self,
        name: &'static str,
        args: [Cell; N],
    ) -> Cell {
        let name = self.atoms_mut().intern_static(name);
        self.heap_mut().structure(name, args)
    }
}
