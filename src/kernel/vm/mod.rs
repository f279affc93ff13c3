//! The abstract machine: its registers and stacks, the instruction handlers, exceptions, and the
//! collector. Its fields are private, and it reaches the rest of the system through [`Host`].

mod access;
mod attributes;
mod clauses;
mod collector;
pub(crate) mod continuation;
mod copy;
mod dispatch;
mod exceptions;
mod execute;
mod host;
mod limits;
mod memory;
mod mutation;
mod poll;
pub(crate) mod probes;
mod query;
mod resolve;
mod routines;
mod rules;
mod scan;
mod speculation;
mod stack;
#[cfg(test)]
mod tests;
mod wake;

pub(crate) use access::{DialectFlags, Parts};
pub(crate) use clauses::{Access, NewClause};
pub(crate) use exceptions::LibraryRun;
pub(crate) use host::{Host, Roots};
pub(crate) use limits::{Bound, Penalty};
pub(crate) use mutation::Lasting;
pub(crate) use query::{Outcome, Pause, Stop, close_query, next_answer, step};
pub(crate) use speculation::Effect;

use rustc_hash::FxHashMap;

use crate::kernel::arith::Evaluator;
use crate::kernel::compile::operand::{MAX_BUILTIN_ARITY, X};
use crate::kernel::compile::{CodeAddr, Expansion, FreshArgs, Inlines, Module, REGISTERS};
use crate::kernel::database::Database;
use crate::kernel::term::{Addr, Atom, Atoms, Cell, RecordBuffer, Region};
use crate::kernel::unify::Store;
use stack::{Choice, Frame};

/// A machine reserves nine times its limit, and WebAssembly has only 4 GiB of addresses.
pub(crate) const DEFAULT_MEMORY_LIMIT: usize = 1 << if usize::BITS < 64 { 26 } else { 30 };
pub(crate) const MAX_MEMORY_LIMIT: usize = 1 << if usize::BITS < 64 { 28 } else { 40 };

#[repr(transparent)]
struct Registers([Cell; REGISTERS]);

impl Registers {
    #[inline(always)]
    fn get(&self, register: X) -> Cell {
        // SAFETY: an `X` is in range.
        unsafe { *self.0.get_unchecked(register.index()) }
    }

    #[inline(always)]
    fn set(&mut self, register: X, value: Cell) {
        // SAFETY: an `X` is in range.
        unsafe { *self.0.get_unchecked_mut(register.index()) = value };
    }
}

/// The hot fields come first, where instructions reach them with short offsets.
#[repr(C)]
pub(crate) struct Vm {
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
    /// The heap top at which a return polls: `heap_trigger`, or none at all while a poll is wanted.
    return_trigger: Addr,
    /// Failures and built-ins left until the machine looks at the clock without a call.
    steps_to_poll: u32,
    /// The depth of the native stack at which handlers return to the loop.
    native_limit: usize,
    /// The newest choice point that holds a cleanup goal.
    cleanup: Choice,
    /// The stack top at which the memory limit needs a look.
    stack_trigger: Addr,
    /// These three, and the heap top, are in the processor's registers while handlers run.
    p: CodeAddr,
    e: Frame,
    s: Addr,
    store: Store,
    x: Registers,
    handlers: dispatch::Handlers,

    /// Frames and choice points, interleaved.
    stack: Region,
    atoms: Atoms,
    evaluator: Evaluator,
    database: Database,
    memory: memory::Memory,
    polling: poll::Polling,
    limits: limits::Limits,
    speculator: speculation::Speculator,
    routines: routines::Routines,
    query: query::Query,
    throwing: exceptions::Throwing,
    dialect: DialectFlags,
    inlines: Inlines,
    expansions: Vec<Expansion>,

    builtin_args: [Cell; MAX_BUILTIN_ARITY],
    /// Those of them that are fresh, until the built-in has unified anything but a constant.
    fresh_outputs: FreshArgs,
    /// The module of the goal that called the running built-in.
    context: Module,
    /// The answers so far of each running `findall/3`, innermost last.
    bags: memory::Bags,
    /// The choice points at which a continuation ends, innermost last.
    delimiters: Vec<continuation::Delimiter>,
    /// Each global variable is the head of a list pair that backtracking never frees.
    globals: FxHashMap<Atom, Cell>,
    /// Space reused from one operation to the next.
    record_buffer: RecordBuffer,
    goal_args: Vec<Cell>,
    call_cache: execute::CallCache,
    probes: probes::Probes,
}

impl Vm {
    /// A machine with no predicates. It fails only if the system refuses address space.
    pub(crate) fn new(memory_limit: usize, expansions: Vec<Expansion>) -> std::io::Result<Self> {
        Self::with_program(memory_limit, expansions, Atoms::default(), Database::default())
    }

    fn with_program(
        memory_limit: usize,
        expansions: Vec<Expansion>,
        mut atoms: Atoms,
        mut database: Database,
    ) -> std::io::Result<Self> {
        let store = Store::new(memory_limit)?;
        let stack = Region::reserve(memory_limit + Region::SLACK)?;
        let mut vm = Self {
            fuel: 0,
            b: Choice::bottom(&stack),
            cp: CodeAddr::default(),
            floor: store.heap.base(),
            heap_trigger: store.heap.base(),
            return_trigger: store.heap.base(),
            steps_to_poll: 1,
            native_limit: 0,
            cleanup: Choice::bottom(&stack),
            stack_trigger: stack.start().plus(memory_limit / Cell::SIZE),
            p: CodeAddr::default(),
            e: Frame::bottom(&stack),
            s: Addr::NULL,
            x: Registers([Cell::NIL; REGISTERS]),
            handlers: dispatch::Handlers::default(),
            evaluator: Evaluator::default(),
            memory: memory::Memory::new(memory_limit, &store),
            polling: poll::Polling::default(),
            limits: limits::Limits::default(),
            speculator: speculation::Speculator::default(),
            routines: routines::Routines::new(&mut database, &mut atoms),
            query: query::Query::default(),
            inlines: Inlines::new(&mut atoms),
            throwing: exceptions::Throwing::default(),
            builtin_args: [Cell::NIL; MAX_BUILTIN_ARITY],
            fresh_outputs: FreshArgs::NONE,
            context: Module::USER,
            bags: memory::Bags::default(),
            delimiters: Vec::new(),
            globals: FxHashMap::default(),
            record_buffer: RecordBuffer::default(),
            goal_args: Vec::new(),
            call_cache: execute::CallCache::default(),
            probes: probes::Probes::default(),
            store,
            stack,
            atoms,
            database,
            dialect: DialectFlags::default(),
            expansions,
        };
        vm.schedule_collection();
        Ok(vm)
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
