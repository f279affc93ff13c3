//! Dispatch: how one instruction leads to the next.
//!
//! Each opcode has a handler, a function whose arguments are the machine's hot registers. In an
//! optimised build it ends by jumping to the next handler, so those stay in the processor's
//! registers. Otherwise it returns to `Vm::run_handlers`, which calls the next. Whatever needs more
//! than that returns to the loop in [`run`](super::host::run).
//!
//! Nothing obliges the optimiser to make those calls jumps. So each call, return and failure looks
//! at the depth of the native stack, and returns to the loop if it has grown. The compiler bounds
//! the run of instructions between two of those.
//!
//! A handler is fast because it calls nothing. Where it would have to, it hands the instruction to
//! the *careful* handler, which always returns to the loop.

use super::Vm;
use super::speculation::effect_of;
use super::stack::Frame;
use crate::kernel::compile::instruction::{self, Instruction, Opcode, units_of};
use crate::kernel::compile::operand::Label;
use crate::kernel::compile::{CodeAddr, FUSIONS, WAKE_FLAG, with_fusions, with_instructions};
use crate::kernel::database::Policy;
use crate::kernel::term::{Addr, Cell, Result};
use crate::kernel::unify::OccursCheck;

/// How much a binding must attend to. Handlers are compiled once for each mode.
pub(super) type Mode = u8;
/// The occurs check is off and nothing is ranked.
pub(super) const PLAIN: Mode = 0;
/// The occurs check is on, and nothing is ranked. Most handlers are the plain ones.
pub(super) const CHECKED: Mode = 1;
/// Bindings respect the occurs check and its ranks.
pub(super) const RANKED: Mode = 2;
/// Everything is attended to, one instruction at a time.
pub(super) const CAREFUL: Mode = 3;

/// The machine, with the registers that are kept outside it while handlers run.
pub(super) struct Cpu<'a> {
    pub(super) m: &'a mut Vm,
    /// The current instruction.
    pub(super) p: CodeAddr,
    /// The top of the heap.
    pub(super) h: Addr,
    pub(super) e: Frame,
    pub(super) s: Addr,
    /// What was last put in a register.
    pub(super) result: Cell,
}

/// What happens after an instruction.
#[derive(Clone, Copy)]
pub(super) enum Flow {
    Next,
    Jump(Label),
    Goto(CodeAddr),
    Fail,
    /// In a fast mode, go on with [`Semantics::execute_more`].
    More,
    /// Nothing has been done that doing again would harm. The instruction runs again in the careful
    /// mode, or if this is that mode, is completed.
    Slow,
    /// Return to the loop, which has a request to serve.
    Pause,
}

/// What an instruction does.
pub(super) trait Semantics: Copy + Into<Instruction> {
    /// The last fast mode in which it does just what it does in the plain one.
    const PLAIN_UP_TO: Mode = RANKED;

    /// The common cases.
    #[inline(always)]
    fn execute<const MODE: Mode>(&self, _cpu: &mut Cpu) -> Flow {
        Flow::Slow
    }

    /// Common cases that need to call a function, kept apart so that `execute` saves no registers.
    #[inline(always)]
    fn execute_more<const MODE: Mode>(&self, _cpu: &mut Cpu) -> Flow {
        Flow::Slow
    }

    /// The other cases, with every register in the machine. By default there are none.
    fn complete(self, m: &mut Vm) -> Result<Flow> {
        let mut cpu = Cpu::load(m);
        let flow = self.execute_more::<CAREFUL>(&mut cpu);
        cpu.store();
        Ok(flow)
    }
}

type Handler = fn(&mut Vm, CodeAddr, Addr, Frame, Addr);

const TABLE_SIZE: usize = WAKE_FLAG as usize;
const _: () = assert!(Opcode::COUNT + FUSIONS.len() <= TABLE_SIZE);

/// The handlers for the current mode, by opcode: without the wake flag, then with it.
#[repr(C)]
pub(super) struct Handlers {
    table: [[Handler; TABLE_SIZE]; 2],
    /// What they were chosen for: the flag, and whether there were no ranks.
    chosen_for: Option<(OccursCheck, bool)>,
    /// Without tail calls: has the last handler returned only so that the next can be called?
    goes_on: bool,
}

impl Default for Handlers {
    fn default() -> Self {
        Self { table: [PLAIN_HANDLERS; 2], chosen_for: None, goes_on: false }
    }
}

static PLAIN_HANDLERS: [Handler; TABLE_SIZE] = fast_handlers::<PLAIN>();
static CHECKED_HANDLERS: [Handler; TABLE_SIZE] = fast_handlers::<CHECKED>();
static RANKED_HANDLERS: [Handler; TABLE_SIZE] = fast_handlers::<RANKED>();
static CAREFUL_HANDLERS: [Handler; TABLE_SIZE] = careful_handlers();

/// The plain handler wherever that will do, so that the build compiles it only once.
const fn shared<const MODE: Mode, R: Run>() -> Handler {
    if MODE > R::PLAIN_UP_TO { fast::<MODE, R> } else { fast::<PLAIN, R> }
}

const fn fast_handlers<const MODE: Mode>() -> [Handler; TABLE_SIZE] {
    macro_rules! plain {
        ($($(#[$doc:meta])* $name:ident $fields:tt)*) => {
            [$(shared::<MODE, (instruction::$name, ())>(),)*]
        };
    }
    macro_rules! nested {
        () => { () };
        ($first:ident $($rest:tt)*) => { (instruction::$first, nested!($($rest)*)) };
        (($first:ident) $($rest:tt)*) => { Fed<instruction::$first, nested!($($rest)*)> };
    }
    macro_rules! fused {
        ($([$($name:tt)*])*) => { [$(shared::<MODE, nested!($($name)*)>(),)*] };
    }
    let mut table = unfused(with_instructions!(plain));
    // The unit tests are about other things, so their build leaves the fused handlers out.
    if !cfg!(test) {
        let back = table.split_at_mut(Opcode::COUNT).1;
        back.split_at_mut(FUSIONS.len()).0.copy_from_slice(&with_fusions!(fused));
    }
    table
}

const fn careful_handlers() -> [Handler; TABLE_SIZE] {
    macro_rules! plain {
        ($($(#[$doc:meta])* $name:ident $fields:tt)*) => { [$(careful::<instruction::$name> as Handler,)*] };
    }
    unfused(with_instructions!(plain))
}

/// A fused opcode gets the handler of its first instruction.
const fn unfused(plain: [Handler; Opcode::COUNT]) -> [Handler; TABLE_SIZE] {
    let mut table = [plain[0]; TABLE_SIZE];
    table.split_at_mut(plain.len()).0.copy_from_slice(&plain);
    let mut position = 0;
    while position < FUSIONS.len() {
        table[plain.len() + position] = plain[FUSIONS[position][0].opcode as usize];
        position += 1;
    }
    table
}

/// The stack grows downwards. Where handlers return to the loop, it does not grow.
#[inline(always)]
fn native_stack_pointer() -> usize {
    #[cfg(not(tail_calls))]
    let pointer = usize::MAX;
    #[cfg(tail_calls)]
    let pointer;
    #[cfg(tail_calls)]
    // SAFETY: this only reads a register.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("mov {}, rsp", out(reg) pointer, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("mov {}, sp", out(reg) pointer, options(nomem, nostack, preserves_flags));
    }
    pointer
}

#[inline(always)]
fn opcode_at(p: CodeAddr) -> usize {
    // SAFETY: the machine only ever goes to the start of an instruction in code that still exists.
    usize::from(unsafe { p.pointer::<u16>().read() })
}

#[inline(always)]
fn operands_at<'a, I: Semantics>(p: CodeAddr) -> &'a I {
    const { assert!(align_of::<I>() == 1) };
    // SAFETY: as in `opcode_at`; the opcode there, or that of its fused run, names this type.
    unsafe { &*p.plus(1).pointer::<I>() }
}

impl<'a> Cpu<'a> {
    #[inline(always)]
    fn new(m: &'a mut Vm, p: CodeAddr, h: Addr, e: Frame, s: Addr) -> Self {
        Self { m, p, h, e, s, result: Cell::NIL }
    }

    #[inline(always)]
    fn load(m: &'a mut Vm) -> Self {
        Self::new(m, m.p, m.store.heap.top(), m.e, m.s)
    }

    #[inline(always)]
    fn store(self) -> &'a mut Vm {
        (self.m.p, self.m.e, self.m.s) = (self.p, self.e, self.s);
        self.m.store.heap.set_top(self.h);
        self.m
    }

    #[inline(always)]
    fn go(self, handler: Handler) {
        handler(self.m, self.p, self.h, self.e, self.s);
    }

    #[inline(always)]
    fn handler(&self) -> Handler {
        let table = self.m.handlers.table.as_flattened();
        debug_assert!(opcode_at(self.p) < table.len());
        // SAFETY: the assembler writes only opcodes that the table covers.
        unsafe { *table.get_unchecked(opcode_at(self.p)) }
    }

    #[inline(always)]
    fn dispatch_if_shallow(self) {
        if native_stack_pointer() < self.m.native_limit {
            return self.go(pause);
        }
        self.dispatch();
    }

    #[inline(always)]
    fn dispatch(self) {
        if cfg!(tail_calls) {
            let handler = self.handler();
            self.go(handler);
        } else {
            self.store().handlers.goes_on = true;
        }
    }
}

/// A run of instructions: `()`, or an instruction paired with the rest.
trait Run {
    const PLAIN_UP_TO: Mode;

    fn run<const MODE: Mode>(cpu: Cpu);
}

impl Run for () {
    const PLAIN_UP_TO: Mode = RANKED;

    #[inline(always)]
    fn run<const MODE: Mode>(cpu: Cpu) {
        cpu.dispatch();
    }
}

impl<I: Semantics, Rest: Run> Run for (I, Rest) {
    const PLAIN_UP_TO: Mode =
        if I::PLAIN_UP_TO < Rest::PLAIN_UP_TO { I::PLAIN_UP_TO } else { Rest::PLAIN_UP_TO };

    #[inline(always)]
    fn run<const MODE: Mode>(mut cpu: Cpu) {
        let flow = operands_at::<I>(cpu.p).execute::<MODE>(&mut cpu);
        follow::<MODE, I, Rest>(flow, cpu);
    }
}

/// As `(I, Rest)`, where the input of `I` is the result of the instruction before it.
struct Fed<I, Rest>(I, Rest);

impl<I: Semantics, Rest: Run> Run for Fed<I, Rest> {
    const PLAIN_UP_TO: Mode = <(I, Rest)>::PLAIN_UP_TO;

    #[inline(always)]
    fn run<const MODE: Mode>(cpu: Cpu) {
        if let Some(input) = (*operands_at::<I>(cpu.p)).into().input() {
            // SAFETY: the assembler chooses a run only where it is fed as it says.
            unsafe { std::hint::assert_unchecked(cpu.m.get(input) == cpu.result) };
        }
        <(I, Rest)>::run::<MODE>(cpu);
    }
}

#[inline(always)]
fn follow<const MODE: Mode, I: Semantics, Rest: Run>(flow: Flow, cpu: Cpu) {
    match flow {
        Flow::Next => Rest::run::<MODE>(Cpu { p: cpu.p.plus(units_of::<I>()), ..cpu }),
        Flow::Fail | Flow::Jump(Label::BACKTRACK) => cpu.go(backtrack),
        Flow::Jump(label) => Cpu { p: cpu.p.jump(label), ..cpu }.dispatch(),
        Flow::Goto(p) => Cpu { p, ..cpu }.dispatch_if_shallow(),
        Flow::More => cpu.go(more::<MODE, I>),
        Flow::Slow => cpu.go(rarely_careful::<I>),
        Flow::Pause => _ = cpu.store(),
    }
}

#[inline(never)]
fn more<const MODE: Mode, I: Semantics>(m: &mut Vm, p: CodeAddr, h: Addr, e: Frame, s: Addr) {
    let mut cpu = Cpu::new(m, p, h, e, s);
    let flow = operands_at::<I>(p).execute_more::<MODE>(&mut cpu);
    follow::<MODE, I, ()>(flow, cpu);
}

fn fast<const MODE: Mode, R: Run>(m: &mut Vm, p: CodeAddr, h: Addr, e: Frame, s: Addr) {
    R::run::<MODE>(Cpu::new(m, p, h, e, s));
}

/// Being cold, this keeps the way to it out of the fast handlers' straight line.
#[cold]
#[inline(never)]
fn rarely_careful<I: Semantics>(m: &mut Vm, p: CodeAddr, h: Addr, e: Frame, s: Addr) {
    careful::<I>(m, p, h, e, s);
}

#[cold]
#[inline(never)]
fn pause(m: &mut Vm, p: CodeAddr, h: Addr, e: Frame, s: Addr) {
    Cpu::new(m, p, h, e, s).store();
}

/// One for all modes, so that they can share each handler that binds nothing.
#[inline(never)]
fn backtrack(m: &mut Vm, p: CodeAddr, top: Addr, e: Frame, s: Addr) {
    let choice = m.b.header();
    // The boundary is the choice point's heap top, or the floor if that is higher.
    let h = m.store.boundary;
    if m.steps_to_poll == 0 || !m.store.undo_bindings_to(choice.trail) {
        return backtrack_carefully(m, top);
    } else if h < m.store.ranks.top() {
        return backtrack_past_ranks(m, p, h, e, s);
    }
    m.steps_to_poll -= 1;
    m.cp = choice.continuation;
    Cpu::new(m, choice.alternative, h, choice.frame, s).dispatch_if_shallow();
}

#[inline(never)]
fn backtrack_past_ranks(m: &mut Vm, p: CodeAddr, h: Addr, e: Frame, s: Addr) {
    m.store.ranks.forget_from(h);
    backtrack(m, p, h, e, s);
}

#[cold]
#[inline(never)]
fn backtrack_carefully(m: &mut Vm, top: Addr) {
    m.store.heap.set_top(top);
    m.fail();
}

#[inline(never)]
fn careful<I: Semantics>(m: &mut Vm, p: CodeAddr, h: Addr, e: Frame, s: Addr) {
    // A copy, since completing a call may free the code that made it.
    let instruction = *operands_at::<I>(p);
    if let Some(observer) = m.polling.profile.as_mut().and_then(|profile| profile.observer.as_mut())
    {
        observer(p, instruction.into());
    }
    let mut cpu = Cpu::new(m, p, h, e, s);
    let mut flow = instruction.execute::<CAREFUL>(&mut cpu);
    let m = cpu.store();
    if let Flow::Slow | Flow::More = flow {
        if m.watches_effects() && !m.permit_effect(effect_of(instruction.into())) {
            return;
        }
        let outcome = instruction.complete(m);
        if m.polling.profile.is_some() {
            m.profile_checks(p);
        }
        match outcome {
            Ok(completed) => flow = completed,
            Err(error) => return m.throw_from_instruction(error, instruction.into()),
        }
    }
    m.go_on(flow, units_of::<I>());
}

impl Vm {
    pub(super) fn limit_native_stack(&mut self) {
        const ALLOWANCE: usize = 16 << 10;
        self.native_limit = native_stack_pointer().saturating_sub(ALLOWANCE);
    }

    /// Executes instructions until one returns to the loop.
    #[inline(always)]
    pub(super) fn run_handlers(&mut self) {
        if self.handlers.chosen_for != Some((self.store.occurs_check, self.store.ranks.is_empty()))
        {
            self.choose_handlers();
        }
        if !self.store.woken.is_empty() || self.polling.profile.is_some() {
            return self.step_carefully();
        }
        loop {
            let cpu = Cpu::load(self);
            let handler = cpu.handler();
            cpu.go(handler);
            if cfg!(tail_calls) || !std::mem::take(&mut self.handlers.goes_on) {
                return;
            }
        }
    }

    /// Executes one instruction, or at a wake point first runs the woken goals.
    #[inline(never)]
    fn step_carefully(&mut self) {
        let opcode = opcode_at(self.p);
        if opcode >= TABLE_SIZE && !self.store.woken.is_empty() {
            return self.wake_here();
        }
        Cpu::load(self).go(CAREFUL_HANDLERS[opcode % TABLE_SIZE]);
    }

    /// Leaves the current instruction, which is complete and is `units` long.
    #[inline(always)]
    pub(super) fn go_on(&mut self, flow: Flow, units: usize) {
        match flow {
            Flow::Next => self.p = self.p.plus(units),
            Flow::Fail | Flow::Jump(Label::BACKTRACK) => self.fail(),
            Flow::Jump(label) => self.p = self.p.jump(label),
            Flow::Goto(target) => self.p = target,
            Flow::Pause => {}
            Flow::Slow | Flow::More => unreachable!("completing an instruction completes it"),
        }
    }

    /// Installs the handlers that suit the state of the store. No fast handler makes them unfit.
    #[cold]
    fn choose_handlers(&mut self) {
        let (check, optimisations) = (self.store.occurs_check, self.store.optimisations);
        let chosen_for = (check, self.store.ranks.is_empty());
        let table = match chosen_for {
            (OccursCheck::False, true) => &PLAIN_HANDLERS,
            (_, true) => &CHECKED_HANDLERS,
            (_, false) => &RANKED_HANDLERS,
        };
        self.handlers =
            Handlers { table: [*table; 2], chosen_for: Some(chosen_for), goes_on: false };
        self.database
            .set_policy(Policy { check_throws: check == OccursCheck::Error, optimisations });
    }
}
