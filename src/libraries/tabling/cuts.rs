//! Catching negation that is spelt with a cut.
//!
//! A suspended call fails for the time being, so the alternatives run that a cut after it might have
//! removed. Each such cut gets a *guard*. An answer that is first found in those alternatives is in
//! *doubt*, and is unsound if the cut is reached when the call resumes, unless a proof through the
//! cut gives it too. Then the loop is refused.
//!
//! A guard's *scope* lasts until the machine backtracks past its alternatives. It learns that its cut
//! was reached from a witness: a choice point that reports being backtracked into, and has not.

use super::list::{List, numbers, trailed_number};
use super::schedule::{Incomplete, Position, Schedule};
use crate::kernel::term::{Atom, Cell, Result};
use crate::kernel::vm::Vm;
use crate::system::extension::{Context, kept};

numbers! {
    GuardId;
    /// A set of guards whose alternatives are running: one more than its number, or 0 for none.
    ScopeId;
}

#[derive(Clone, Copy)]
struct Guard {
    /// The cut commits to a clause of the tabled predicate itself. Its later clauses may be what
    /// starts a left recursion, so only answers found without any resumption count against it.
    is_lenient: bool,
    is_reached: bool,
}

#[derive(Clone, Copy)]
struct Scope {
    newest: GuardId,
    others: ScopeId,
}

/// A later proof of an answer in doubt, by a clause that had a guard of its own.
#[derive(Clone, Copy)]
struct Proof {
    owner: Position,
    row: u32,
    scope: ScopeId,
}

/// A witness that has not been backtracked into.
#[derive(Clone, Copy)]
struct Watch {
    level: i64,
    guard: GuardId,
    /// Would a cut count against the guard?
    counts: bool,
}

/// What a consumer takes with it.
#[derive(Default)]
pub(super) struct Hazards {
    scope: ScopeId,
    /// Its guards, each with its level at the suspension.
    guards: List<(i64, GuardId)>,
    /// The oldest that it has had, or that the consumer had from which it came.
    oldest: Option<GuardId>,
}

/// The sizes of the lists when a run began, and the oldest guard of the consumer that it is running.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    guards: u32,
    scopes: u32,
    proofs: u32,
    watches: u32,
    oldest: Option<GuardId>,
}

#[derive(Default)]
pub(super) struct Cuts {
    guards: List<Guard>,
    scopes: List<Scope>,
    proofs: List<Proof>,
    watches: List<Watch>,
    /// The name of the trailed number that is the current scope, once there has been a guard.
    name: Option<Atom>,
}

kept!(plain Guard, Scope, Proof, Watch);
kept!(Hazards { scope, guards, oldest });
kept!(Cuts { guards, scopes, proofs, watches, name });

fn number(level: Cell) -> i64 {
    level.as_int().unwrap_or_default()
}

impl Hazards {
    pub(super) fn is_empty(&self) -> bool {
        self.scope == ScopeId::default() && self.oldest.is_none()
    }
}

impl Cuts {
    #[inline(always)]
    pub(super) fn is_idle(&self) -> bool {
        self.guards.is_empty()
    }

    fn scope(&self, vm: &Vm) -> ScopeId {
        ScopeId(self.name.filter(|_| !self.is_idle()).map_or(0, |name| trailed_number(vm, name)))
    }

    fn set_scope(&self, m: &mut Context, scope: ScopeId) -> Result<()> {
        let name = self.name.filter(|_| self.scope(&m.vm) != scope);
        name.map_or(Ok(()), |name| m.set_trailed_number(name, scope.0))
    }

    /// A new table owes nothing to the alternatives from which it was called.
    #[inline]
    pub(super) fn begin(&self, m: &mut Context) -> Result<Mark> {
        if self.is_idle() {
            return Ok(Mark::default());
        }
        self.set_scope(m, ScopeId::default())?;
        let (guards, scopes) = (self.guards.count(), self.scopes.count());
        let (proofs, watches) = (self.proofs.count(), self.watches.count());
        Ok(Mark { guards, scopes, proofs, watches, oldest: None })
    }

    /// What a clause that is being suspended inherits. It may yet cut to these levels.
    pub(super) fn inherit(
        &self,
        vm: &Vm,
        mark: &Mark,
        levels: impl Iterator<Item = Cell>,
    ) -> Hazards {
        let (watches, mut guards) = (&self.watches[mark.watches as usize..], List::default());
        for level in levels.map(number) {
            let own = &watches[watches.partition_point(|watch| watch.level < level)..];
            own.iter()
                .take_while(|it| it.level == level)
                .for_each(|it| guards.push((level, it.guard)));
        }
        Hazards { scope: self.scope(vm), guards, oldest: mark.oldest }
    }

    /// Guards a cut of a clause that is being suspended.
    pub(super) fn guard(
        &mut self,
        m: &mut Context,
        hazards: &mut Hazards,
        level: Cell,
        is_lenient: bool,
    ) -> Result<()> {
        let name = *self.name.get_or_insert_with(|| m.intern_static("$table_cuts"));
        let newest = GuardId(self.guards.count());
        self.guards.push(Guard { is_lenient, is_reached: false });
        let position = hazards.guards.partition_point(|&(other, _)| other <= number(level));
        hazards.guards.insert(position, (number(level), newest));
        hazards.oldest.get_or_insert(newest);
        m.amend_trailed_number(name, level, |others| {
            self.scopes.push(Scope { newest, others: ScopeId(others) });
            self.scopes.count()
        })
    }

    /// Starts to run a consumer.
    pub(super) fn resume(&self, m: &mut Context, mark: &mut Mark, hazards: &Hazards) -> Result<()> {
        mark.oldest = hazards.oldest;
        self.set_scope(m, hazards.scope)
    }

    /// Tells whether a level of a resumed consumer needs a witness. `is_independent` holds of an
    /// answer that was found without any resumption.
    pub(super) fn watch(
        &mut self,
        hazards: &Hazards,
        [old, new]: [Cell; 2],
        is_independent: bool,
    ) -> bool {
        let (before, old) = (self.watches.len(), number(old));
        let own = &hazards.guards[hazards.guards.partition_point(|&(level, _)| level < old)..];
        for &(_, guard) in own.iter().take_while(|&&(level, _)| level == old) {
            let counts = is_independent || !self.guards[guard.index()].is_lenient;
            self.watches.push(Watch { level: number(new), guard, counts });
        }
        self.watches.len() > before
    }

    /// The witness above `level` has been backtracked into. Any newer ones were cut.
    pub(super) fn hear_witness(&mut self, mark: &Mark, level: Cell) {
        let watches = &self.watches[mark.watches as usize..];
        let first = mark.watches as usize + watches.partition_point(|it| it.level < number(level));
        for watch in self.watches.drain(first..) {
            let is_cut = watch.counts && watch.level > number(level);
            self.guards[watch.guard.index()].is_reached |= is_cut;
        }
    }

    /// The running consumer has ended, so the witnesses that it has left were cut.
    #[inline]
    pub(super) fn end_task(&mut self, mark: &mut Mark) {
        if !self.is_idle() {
            mark.oldest = None;
            self.hear_witness(mark, Cell::int(0));
        }
    }

    /// The running consumer is cut short, and not by a cut of its own.
    pub(super) fn dismiss_witnesses(&mut self, mark: &Mark) {
        self.watches.truncate(mark.watches as usize);
    }

    /// Notes a proof of the answer in `row`.
    pub(super) fn prove(
        &mut self,
        vm: &Vm,
        mark: &Mark,
        (owner, table): (Position, &mut Incomplete),
        row: u32,
        is_first: bool,
    ) {
        let (scope, doubt) = (self.scope(vm), table.standing(row).doubt);
        if is_first {
            if scope != ScopeId::default() {
                table.standing_mut(row).doubt = scope;
            }
        } else if let Some(first) = doubt.index().checked_sub(1).map(|index| self.scopes[index]) {
            // Any other proof might rest on the answer itself.
            let is_through_cut = mark.oldest.is_some_and(|guard| guard <= first.newest);
            let is_resumed = table.first_resumed != u32::MAX;
            if scope == ScopeId::default() && (is_through_cut || !is_resumed) {
                table.standing_mut(row).doubt = scope;
            } else if is_through_cut {
                self.proofs.push(Proof { owner, row, scope });
            }
        }
    }

    /// Do the answers of the tables from `leader` up, which are about to be complete, all stand?
    pub(super) fn are_sound(&self, mark: &Mark, schedule: &mut Schedule, leader: Position) -> bool {
        if !self.guards[mark.guards as usize..].iter().any(|guard| guard.is_reached) {
            return true;
        }
        // For each scope: has one of its guards been reached, and has one that is not lenient?
        let mut reached = List::<[bool; 2]>::default();
        let of = |reached: &[[bool; 2]], scope: ScopeId| {
            scope.0.checked_sub(mark.scopes + 1).map_or([false; 2], |index| reached[index as usize])
        };
        for scope in &self.scopes[mark.scopes as usize..] {
            let (guard, [any, strict]) =
                (self.guards[scope.newest.index()], of(&reached, scope.others));
            reached
                .push([any || guard.is_reached, strict || (guard.is_reached && !guard.is_lenient)]);
        }
        for &Proof { owner, row, scope } in &self.proofs[mark.proofs as usize..] {
            if !of(&reached, scope)[1] {
                schedule[owner].standing_mut(row).doubt = ScopeId::default();
            }
        }
        schedule.component(leader).iter().all(|table| {
            let mut rows = (0..).zip(table.standings.iter());
            rows.all(|(row, it)| !of(&reached, it.doubt)[usize::from(row >= table.first_resumed)])
        })
    }

    /// Forgets what has been added since the run began.
    #[inline]
    pub(super) fn truncate(&mut self, mark: &Mark) {
        if mark.guards == 0 && !self.is_idle() {
            *self = Self { name: self.name, ..Self::default() };
        }
        self.guards.truncate(mark.guards as usize);
        self.scopes.truncate(mark.scopes as usize);
        self.proofs.truncate(mark.proofs as usize);
        self.watches.truncate(mark.watches as usize);
    }
}
