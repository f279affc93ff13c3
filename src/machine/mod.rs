//! The abstract machine: its registers and stacks, the instruction handlers, exceptions, and the
//! collector.

pub(crate) mod arguments;
mod builtin;
mod clauses;
mod collector;
mod dispatch;
mod exceptions;
mod execute;
mod fixtures;
pub(crate) mod flags;
mod library;
mod memory;
mod message;
mod poll;
mod query;
mod resolve;
mod scan;
mod sources;
mod stack;
mod term_io;
pub(crate) mod text;
mod tracer;
mod wake;
mod warnings;

pub(crate) use builtin::{Builtin, HostPredicate, builtins};
pub(crate) use clauses::Access;
pub(crate) use message::{Location, Message, Severity, alternatives, similar};
pub(crate) use poll::{Bound, Limit};
pub(crate) use query::{Outcome, Stop};
pub(crate) use term_io::put_term;
pub(crate) use tracer::Port;
#[cfg(feature = "cli")]
pub(crate) use {
    message::{Excerpt, clipped},
    sources::words,
};

use std::mem::MaybeUninit;
use std::time::Instant;

use rustc_hash::FxHashMap;

use crate::arith::Evaluator;
use crate::compile::operand::{MAX_BUILTIN_ARITY, X};
use crate::compile::{CodeAddr, Module, REGISTERS};
use crate::database::Database;
use crate::stream::Streams;
use crate::syntax::Operators;
use crate::term::{Addr, Atom, Atoms, Cell, Key, RecordBuffer, Region};
use crate::unify::Store;
use stack::{Choice, Frame};

pub(crate) const DEFAULT_MEMORY_LIMIT: usize = 1 << 30;

/// What `statistics/2` measures from.
pub(crate) struct Clock {
    pub(crate) started: Instant,
    /// The last reading of each clock that also reports the time since then.
    pub(crate) laps: [usize; 3],
}

#[repr(transparent)]
struct Registers([MaybeUninit<Cell>; REGISTERS]);

impl Registers {
    #[inline(always)]
    fn get(&self, register: X) -> Cell {
        // SAFETY: an `X` is in range, and code reads only registers that have been written.
        unsafe { self.0.get_unchecked(register.index()).assume_init() }
    }

    #[inline(always)]
    fn set(&mut self, register: X, value: Cell) {
        // SAFETY: an `X` is in range.
        unsafe { self.0.get_unchecked_mut(register.index()).write(value) };
    }
}

/// The hot fields come first, where instructions reach them with short offsets.
#[repr(C)]
pub(crate) struct Engine {
    /// Calls left until the next poll.
    fuel: u64,
    /// The newest choice point.
    b: Choice,
    /// Where the current predicate returns to.
    cp: CodeAddr,
    /// Backtracking frees no cell below this address, and every change below it is trailed.
    floor: Addr,
    /// The heap top at which the collector should run.
    heap_trigger: Addr,
    /// The newest choice point that holds a cleanup goal.
    cleanup: Choice,
    /// The stack top at which the memory limit needs a look.
    stack_trigger: Addr,
    /// These three, and the heap top, are in the processor's registers while handlers run.
    p: CodeAddr,
    e: Frame,
    s: Addr,
    pub(crate) store: Store,
    x: Registers,
    handlers: dispatch::Handlers,

    /// Frames and choice points, interleaved.
    stack: Region,
    pub(crate) atoms: Atoms,
    pub(crate) operators: Operators,
    pub(crate) flags: flags::Flags,
    pub(crate) streams: Streams,
    pub(crate) evaluator: Evaluator,
    pub(crate) database: Database,
    pub(crate) memory: memory::Memory,
    pub(crate) polling: poll::Polling,
    pub(crate) loading: sources::Loading,
    pub(crate) reporter: message::Reporter,
    pub(crate) tracer: tracer::Tracer,
    libraries: library::Libraries,
    fixtures: fixtures::Fixtures,
    query: query::Query,
    throwing: exceptions::Throwing,

    pub(crate) clock: Clock,
    pub(crate) builtins: Vec<&'static Builtin>,
    pub(crate) host: builtin::Host,
    builtin_args: [Cell; MAX_BUILTIN_ARITY],
    /// The module of the goal that called the running built-in.
    pub(crate) context: Module,
    /// The answers so far of each running `findall/3`, innermost last.
    pub(crate) bags: memory::Bags,
    /// Each global variable is the head of a list pair that backtracking never frees.
    pub(crate) globals: FxHashMap<Atom, Cell>,
    /// Space reused from one operation to the next.
    pub(crate) record_buffer: RecordBuffer,
    goal_keys: Vec<(usize, Key)>,
    call_cache: execute::CallCache,
}

impl Engine {
    /// A machine with the system's predicates. It fails only if the system refuses address space.
    pub(crate) fn new(
        memory_limit: usize,
        builtins: &[&'static [Builtin]],
    ) -> std::io::Result<Box<Self>> {
        const STACK_SLACK: usize = 64 << 20;
        let store = Store::new(memory_limit)?;
        let stack = Region::reserve(memory_limit + STACK_SLACK)?;
        let mut atoms = Atoms::default();
        let mut database = Database::default();
        let mut engine = Box::new(Self {
            fuel: 0,
            b: Choice::bottom(&stack),
            cp: CodeAddr::default(),
            floor: store.heap.base(),
            heap_trigger: store.heap.base(),
            cleanup: Choice::bottom(&stack),
            stack_trigger: stack.start().plus(memory_limit / Cell::SIZE),
            p: CodeAddr::default(),
            e: Frame::bottom(&stack),
            s: Addr::NULL,
            x: Registers([MaybeUninit::uninit(); REGISTERS]),
            handlers: dispatch::Handlers::default(),
            operators: Operators::standard(&mut atoms),
            flags: flags::Flags::default(),
            streams: Streams::default(),
            evaluator: Evaluator::default(),
            memory: memory::Memory::new(memory_limit, &store),
            polling: poll::Polling::default(),
            loading: sources::Loading::default(),
            reporter: message::Reporter::default(),
            tracer: tracer::Tracer::default(),
            libraries: library::Libraries::default(),
            fixtures: fixtures::Fixtures::new(&mut database, &mut atoms),
            query: query::Query::default(),
            throwing: exceptions::Throwing::default(),
            clock: Clock { started: Instant::now(), laps: [0; 3] },
            builtins: builtins.iter().copied().flatten().collect(),
            host: builtin::Host::default(),
            builtin_args: [Cell::NIL; MAX_BUILTIN_ARITY],
            context: Module::USER,
            bags: memory::Bags::default(),
            globals: FxHashMap::default(),
            record_buffer: RecordBuffer::default(),
            goal_keys: Vec::new(),
            call_cache: execute::CallCache::default(),
            store,
            stack,
            atoms,
            database,
        });
        engine.define_system();
        engine.schedule_collection();
        Ok(engine)
    }

    #[inline(always)]
    fn get(&self, register: X) -> Cell {
        self.x.get(register)
    }

    #[inline(always)]
    fn set(&mut self, register: X, value: Cell) {
        self.x.set(register, value);
    }

    #[inline(always)]
    fn argument(&self, position: usize) -> Cell {
        self.get(X::new(position))
    }

    #[inline(always)]
    fn set_arguments(&mut self, first: usize, values: impl IntoIterator<Item = Cell>) {
        for (position, value) in (first..).zip(values) {
            self.set(X::new(position), value);
        }
    }
}
