//! Code generation: one pass along each path through a clause.
//!
//! Variables are born in registers and saved to the frame only when a call or a choice point
//! needs it; the frame itself is allocated then. A choice point, too, is pushed only before the
//! first goal that may bind something. Until then it is *pending*, and a test that fails jumps
//! straight to the alternative.

mod calls;
mod control;
mod operations;
mod registers;
mod screening;
mod unification;

use super::assemble::{Assembly, Item};
use super::goal::{Clause, Goal, Var, VarSet};
use super::head::{self, Known, Specialised};
use super::instruction::{Allocate, CheckDepth, CheckMemory, Fail, Instruction, Trust};
use super::operand::{X, Y};
use super::{Linker, Options};
use crate::kernel::optimisations::Optimisation;
use control::{Alternative, Pending};
use registers::State;

/// The most cells that code may take between two calls without the machine looking at its memory.
const MAX_UNCHECKED_CELLS: usize = 256;
/// The most instructions on a path, and the most alternatives in a row, between two looks at the
/// native stack.
const LONGEST_RUN: usize = 100;
const MOST_SKIPPED: usize = 16;

pub(super) struct Generator<'a> {
    pub(super) assembly: Assembly,
    linker: &'a mut dyn Linker,
    options: Options,
    /// Code for the rarer paths, placed after the clause.
    cold: Vec<Item>,
    state: State,
    /// The slot of each variable that some path saves.
    slots: Vec<Option<Y>>,
    slot_count: usize,
    /// The first register that is never an argument.
    first_temporary: usize,
    pending: Option<Pending>,
    /// The alternatives of the enclosing choices, innermost last.
    alternatives: Vec<Alternative>,
}

/// What follows the goal being compiled.
#[derive(Clone, Copy)]
struct Future<'a> {
    /// The rest of its sequence.
    goals: &'a [Goal],
    /// The variables that occur later on this path.
    live: &'a VarSet,
}

impl<'a> Generator<'a> {
    pub(super) fn new(linker: &'a mut dyn Linker, options: Options) -> Self {
        Self {
            assembly: Assembly::default(),
            linker,
            options,
            cold: Vec::new(),
            state: State::default(),
            slots: Vec::new(),
            slot_count: 0,
            first_temporary: 0,
            pending: None,
            alternatives: Vec::new(),
        }
    }

    pub(super) fn finish(mut self) -> Assembly {
        self.assembly.is_unfused = !self.options.has(Optimisation::FusedRuns);
        self.assembly
    }

    fn emit(&mut self, instruction: impl Into<Instruction>) {
        self.state.run += 1;
        // A side table's entry must stay with the instruction that it describes.
        if self.state.run > LONGEST_RUN
            && let Some(Item::Instruction(_)) = self.assembly.items.last()
        {
            self.check_depth();
        }
        self.assembly.emit(instruction);
    }

    fn check_depth(&mut self) {
        self.state.run = 0;
        self.assembly.emit(CheckDepth {});
    }

    /// Starts the code for the alternative that follows `skipped` others.
    fn enter_alternative(&mut self, skipped: usize) {
        if skipped % MOST_SKIPPED == MOST_SKIPPED - 1 {
            self.check_depth();
        }
    }

    /// Emits code out of line.
    fn out_of_line(&mut self, generate: impl FnOnce(&mut Self)) {
        let start = self.assembly.items.len();
        generate(self);
        self.cold.extend(self.assembly.items.drain(start..));
    }

    /// Notes that the path takes memory.
    fn take_cells(&mut self, cells: usize) {
        self.state.unchecked_cells += cells;
    }

    fn check_memory(&mut self) {
        if self.state.unchecked_cells > MAX_UNCHECKED_CELLS {
            self.state.unchecked_cells = 0;
            self.emit(CheckMemory {});
        }
    }

    /// Compiles clauses to be tried in turn. `open` is the argument that `S` points into.
    pub(super) fn chain(&mut self, clauses: &[&Clause], known: &[Known], mut open: Option<usize>) {
        if clauses.is_empty() {
            return self.emit(Fail {});
        }
        let mut versions: Vec<_> =
            clauses.iter().map(|clause| head::specialise(clause, known)).collect();
        let mut arrival: Option<Alternative> = None;
        for (index, clause) in clauses.iter().enumerate() {
            let (version, later) =
                versions[index..].split_first_mut().expect("one version a clause");
            if let Some(guard) = version.guard
                && let Some(position) = guard.passed_at
                && !later.is_empty()
                && later.iter().all(|other| other.guard.is_some_and(|other| guard.excludes(other)))
            {
                version.goals.insert(position, Goal::Commit(clause.level()));
            }

            self.assembly.items.push(Item::Site(clause.site));
            if let Some(arrival) = &arrival {
                if arrival.pushed {
                    self.assembly.place(arrival.retry);
                    self.emit(Trust {});
                }
                if arrival.jumped_to {
                    self.assembly.place(arrival.direct);
                }
            }
            self.enter(clause, version, known);
            self.enter_alternative(index);
            self.state.open = open.take().map(Var);
            let has_alternative = !later.is_empty();
            if has_alternative {
                let alternative = Alternative::new(&mut self.assembly);
                self.alternatives.push(alternative);
            }
            self.pending = Some(Pending::clause(clause, has_alternative));
            self.body(&version.goals);
            arrival = self.alternatives.pop();
            if !arrival.as_ref().is_some_and(|arrival| arrival.pushed || arrival.jumped_to) {
                return;
            }
        }
    }

    /// Compiles a clause whose choice point, if any, the database has pushed.
    pub(super) fn selected_clause(&mut self, clause: &Clause) {
        let known = vec![Known::Nothing; clause.head.len()];
        let version = head::specialise(clause, &known);
        self.assembly.items.push(Item::Site(clause.site));
        self.enter(clause, &version, &known);
        self.state.assign(clause.level(), X::new(known.len()));
        self.body(&version.goals);
    }

    fn enter(&mut self, clause: &Clause, version: &Specialised, known: &[Known]) {
        self.state = State::on_entry(version.var_count, known);
        self.slots = vec![None; version.var_count];
        self.slot_count = 0;
        self.first_temporary = clause.widest + 1;
    }

    fn body(&mut self, goals: &[Goal]) {
        let start = self.assembly.items.len();
        self.sequence(goals, &VarSet::default(), true);
        self.pending = None;
        self.assembly.items.append(&mut self.cold);
        // Only now is the size of the frame known.
        let mut index = start;
        while let Some(item) = self.assembly.items.get_mut(index) {
            index += 1;
            if let Item::Instruction(Instruction::Allocate(allocate)) = item {
                *allocate = Allocate { slots: self.slot_count as u16 };
                if self.slot_count > MAX_UNCHECKED_CELLS {
                    self.assembly.items.insert(index, Item::Instruction(CheckMemory {}.into()));
                }
            }
        }
    }

    /// Compiles goals after which `live_out` is needed. In `tail` position, the clause then returns.
    fn sequence(&mut self, goals: &[Goal], live_out: &VarSet, tail: bool) {
        let mut live = vec![live_out.clone(); goals.len() + 1];
        for (index, goal) in goals.iter().enumerate().rev() {
            live[index] = live[index + 1].with(std::slice::from_ref(goal));
        }
        for (index, goal) in goals.iter().enumerate() {
            if !self.state.reachable {
                return;
            }
            self.release(&live[index]);
            let future = Future { goals: &goals[index + 1..], live: &live[index + 1] };
            self.goal(goal, &live[index], future, tail && future.goals.is_empty());
            self.check_memory();
        }
        if self.state.reachable {
            self.push_pending(live_out, None);
            if tail {
                self.proceed();
            }
        }
    }

    /// `live` holds the variables of this goal and of its future.
    fn goal(&mut self, goal: &Goal, live: &VarSet, future: Future, last: bool) {
        let may_be_woken =
            !matches!(goal, Goal::Unify(..) | Goal::Call { .. } | Goal::Instantiate { .. });
        if self.state.may_have_woken && may_be_woken {
            self.wake_point(live);
        }
        match goal {
            Goal::Unify(var, term) => self.unification(*var, term, live, future),
            Goal::UnifySoundly(left, right) => {
                self.push_pending(live, None);
                self.unify_soundly([*left, *right]);
            }
            Goal::Open { term, fields } => self.open(*term, fields, future),
            Goal::Instantiate { tuple, fields } => self.instantiate(tuple, fields, future),
            Goal::Test(test) => self.test(*test, live),
            Goal::Compute(result, operation, setting) => {
                self.compute(*result, *operation, setting, future)
            }
            Goal::Decompose { term, name, arity } => self.decompose(*term, *name, *arity, future),
            Goal::Builtin { builtin, module, args } => {
                self.push_pending(live, None);
                self.builtin(*builtin, *module, args, live);
            }
            Goal::Validate(builtin, var) => self.validate(*builtin, *var),
            Goal::Call { module, functor, args } => {
                self.push_pending(live, None);
                let kept = self.options.keep_callers && !self.linker.is_users(*module, *functor);
                self.call(*module, *functor, args, future.live, last && !kept);
            }
            Goal::Mark(level) => {
                self.push_pending(live, None);
                self.mark(*level);
            }
            Goal::Cut(level) => self.cut(*level, live, future.live, false),
            Goal::SoftCut(level) => self.cut(*level, live, future.live, true),
            Goal::Commit(level) => self.commit(*level, future.live),
            Goal::RunWoken => {}
            Goal::Fail => self.fail(),
            Goal::Choice { arms, last: final_arm } => {
                self.push_pending(live, None);
                self.choice(arms, final_arm, future.live, last);
            }
        }
    }

    /// Lets the machine run woken goals before the next instruction.
    fn wake_point(&mut self, live: &VarSet) {
        let mut registers = self.state.occupied();
        if let Some(pending) = &self.pending {
            registers.extend((0..pending.saved_arguments()).map(X::new));
        }
        let mut needed = live.clone();
        self.pending
            .iter()
            .flat_map(|pending| pending.kept.iter())
            .for_each(|var| needed.insert(var));
        let frame = self.state.has_frame.then(|| self.live_slots(&needed));
        self.assembly.items.push(Item::Wake { registers: registers.into(), frame });
        self.state.may_have_woken = false;
        self.state.types.clear();
        self.state.open = None;
    }
}
