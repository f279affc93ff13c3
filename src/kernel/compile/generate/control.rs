//! Choice points, cuts, and the meeting of paths.

use super::Generator;
use super::registers::State;
use crate::kernel::compile::Note;
use crate::kernel::compile::assemble::{Assembly, Item};
use crate::kernel::compile::goal::{Arm, Clause, Goal, Term, Var, VarSet};
use crate::kernel::compile::instruction::{
    Branch, Cut, Fail, Jump, Mark, Pop, Proceed, Return, SoftCut, Try,
};
use crate::kernel::compile::operand::Label;
use crate::kernel::optimisations::Optimisation;

/// The cells of a choice point, near enough for accounting.
const CHOICE_POINT_CELLS: usize = 12;

/// The two ways into the next clause or branch.
pub(super) struct Alternative {
    /// For a test that fails while the choice point is pending.
    pub(super) direct: Label,
    pub(super) jumped_to: bool,
    /// For backtracking.
    pub(super) retry: Label,
    pub(super) pushed: bool,
}

impl Alternative {
    pub(super) fn new(assembly: &mut Assembly) -> Self {
        Self {
            direct: assembly.new_label(),
            jumped_to: false,
            retry: assembly.new_label(),
            pushed: false,
        }
    }
}

/// A choice point that has not been pushed yet. Its alternative is the innermost one.
pub(super) struct Pending {
    pub(super) level: Var,
    kind: Kind,
    /// The variables that the alternative needs.
    pub(super) kept: VarSet,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Clause {
        arity: usize,
    },
    /// There is no alternative, but a cut may want the level.
    LastClause,
    Branch,
}

impl Pending {
    pub(super) fn clause(clause: &Clause, has_alternative: bool) -> Self {
        let kind = if has_alternative {
            Kind::Clause { arity: clause.head.len() }
        } else {
            Kind::LastClause
        };
        Self { level: clause.level(), kind, kept: VarSet::default() }
    }

    pub(super) fn has_alternative(&self) -> bool {
        self.kind != Kind::LastClause
    }

    /// The number of leading registers that must stay as they are.
    pub(super) fn saved_arguments(&self) -> usize {
        if let Kind::Clause { arity } = self.kind { arity } else { 0 }
    }
}

impl Generator<'_> {
    fn pending_alternative(&mut self) -> Option<&mut Alternative> {
        self.pending.as_ref().filter(|pending| pending.has_alternative())?;
        self.alternatives.last_mut()
    }

    /// Where a test goes when it fails.
    pub(super) fn otherwise(&mut self) -> Label {
        self.pending_alternative().map_or(Label::BACKTRACK, |alternative| {
            alternative.jumped_to = true;
            alternative.direct
        })
    }

    pub(super) fn fail(&mut self) {
        match self.otherwise() {
            Label::BACKTRACK => self.emit(Fail {}),
            target => self.emit(Jump { target }),
        }
        self.pending = None;
        self.state.reachable = false;
    }

    pub(super) fn proceed(&mut self) {
        if self.state.has_frame {
            self.emit(Return {});
        } else {
            self.emit(Proceed {});
        }
        self.state.reachable = false;
    }

    /// Pushes the pending choice point, if any. Before that, rejects what it cheaply can of the
    /// `upcoming` unifications.
    pub(super) fn push_pending(&mut self, live: &VarSet, upcoming: Option<(Var, &Term, &[Goal])>) {
        if let Some((var, term, later)) = upcoming
            && self.options.has(Optimisation::Screening)
            && !self.options.check_throws
            && self.pending_alternative().is_some()
        {
            self.screen(var, term, later);
        }
        let retry = self.pending_alternative().map(|alternative| {
            alternative.pushed = true;
            alternative.retry
        });
        let Some(pending) = self.pending.as_ref() else {
            return;
        };
        let (var, kind, kept) = (pending.level, pending.kind, pending.kept.clone());
        match (kind, retry) {
            (Kind::Clause { arity }, Some(alternative)) => {
                let level = self.place(var, &[]);
                self.emit(Try { arity: arity as u16, level, alternative });
                self.take_cells(arity);
            }
            (Kind::Branch, Some(alternative)) => {
                self.save(&kept);
                let (level, live) = (self.place(var, &[]), self.live_slots(&kept));
                self.emit(Branch { level, alternative, live });
                self.take_cells(CHOICE_POINT_CELLS);
            }
            _ if live.contains(var) => self.mark(var),
            _ => {}
        }
        self.pending = None;
        self.release(live);
    }

    /// Gives up the pending alternative: nothing can fail before the cut.
    pub(super) fn drop_alternative(&mut self) {
        if let Some(pending) = &mut self.pending {
            pending.kind = Kind::LastClause;
            pending.kept = VarSet::default();
        }
    }

    pub(super) fn mark(&mut self, var: Var) {
        let level = self.place(var, &[]);
        self.emit(Mark { level });
    }

    pub(super) fn cut(&mut self, var: Var, live: &VarSet, live_after: &VarSet, soft: bool) {
        if let Some(pending) = self.pending.take()
            && pending.level == var
        {
            // Nothing has been pushed, so there is nothing to remove.
            if live_after.contains(var) {
                self.mark(var);
            }
            return;
        }
        let level = self.fetch(var);
        if soft {
            return self.emit(SoftCut { level });
        }
        // The cut may have a cleanup goal to run.
        self.wake_point(live);
        self.emit(Cut { level });
    }

    /// Gives up the later clauses, which the comparison just made excludes.
    pub(super) fn commit(&mut self, var: Var, live_after: &VarSet) {
        let (detour, done) = (self.assembly.new_label(), self.assembly.new_label());
        let comparison = self.assembly.items.len() - 1;
        self.assembly.items.insert(comparison, Item::Note(Note::Detour(detour)));
        let level = self.place(var, &[]);
        let alternative = self.alternatives.last_mut().expect("there are later clauses");
        alternative.pushed = true;
        let alternative = alternative.retry;
        let arity = self.pending.take().map_or(0, |pending| pending.saved_arguments()) as u16;
        self.out_of_line(|this| {
            this.assembly.place(detour);
            this.emit(Try { arity, level, alternative });
            this.emit(Jump { target: done });
        });
        if live_after.contains(var) {
            self.emit(Mark { level });
        }
        self.assembly.place(done);
    }

    pub(super) fn choice(&mut self, arms: &[Arm], last: &[Goal], live_after: &VarSet, tail: bool) {
        // The variables of the branches that follow each arm, last arm first.
        let mut later = vec![VarSet::default().with(last)];
        for arm in arms[1..].iter().rev() {
            later.push(later[later.len() - 1].with(&arm.goals));
        }
        let mut joins = Vec::new();
        let reaches_last =
            arms.iter().zip(later.iter().rev()).enumerate().all(|(index, (arm, later))| {
                self.enter_alternative(index);
                let needed = live_after.union(later);
                self.state.open = None;
                let before = self.state.clone();
                let mut kept = VarSet::default();
                needed.iter().filter(|&var| before.exists(var)).for_each(|var| kept.insert(var));
                let alternative = Alternative::new(&mut self.assembly);
                self.alternatives.push(alternative);
                self.pending =
                    Some(Pending { level: arm.level, kind: Kind::Branch, kept: kept.clone() });
                self.sequence(&arm.goals, live_after, tail);
                let alternative = self.alternatives.pop().expect("pushed above");
                if !alternative.pushed && !alternative.jumped_to {
                    return false;
                }
                joins.extend(
                    self.state.reachable.then(|| self.leave_first_branch(later, live_after)),
                );
                self.enter_second_branch(&alternative, before, &kept);
                self.release(&needed);
                true
            });
        if reaches_last {
            self.sequence(last, live_after, tail);
        }
        for (target, mut joined) in joins.into_iter().rev() {
            if self.state.reachable {
                self.conform(&joined, live_after);
                joined.merge(&self.state);
            }
            self.assembly.place(target);
            self.state = joined;
        }
    }

    /// Fixes where the variables will be when the branches meet.
    fn leave_first_branch(&mut self, later: &VarSet, live_after: &VarSet) -> (Label, State) {
        self.release(live_after);
        for var in later.iter() {
            if live_after.contains(var) && !self.state.exists(var) {
                self.fetch(var);
            }
        }
        if self.state.has_frame {
            // Otherwise a slot that the second branch fills could be written again.
            self.save(live_after);
        }
        let target = self.assembly.new_label();
        self.emit(Jump { target });
        (target, self.state.clone())
    }

    fn enter_second_branch(&mut self, alternative: &Alternative, before: State, kept: &VarSet) {
        self.state = before.clone();
        if alternative.pushed {
            self.state.clear_registers();
            self.state.has_frame = true;
            kept.iter().for_each(|var| self.state[var].saved = true);
            self.assembly.place(alternative.retry);
            self.emit(Pop {});
        }
        if alternative.jumped_to {
            if alternative.pushed {
                self.conform(&before, kept);
                self.state = before;
            }
            self.assembly.place(alternative.direct);
        }
    }
}
