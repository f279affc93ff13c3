//! Where each variable is, at one point on one path.

use super::{Future, Generator};
use crate::kernel::compile::goal::{Goal, Term, Var, VarSet};
use crate::kernel::compile::head::Known;
use crate::kernel::compile::instruction::{
    Allocate, Deallocate, Load, LoadResult, Move, PutVar, Save,
};
use crate::kernel::compile::operand::{Live, Types, X, Y};

/// How far ahead to look for the call that a variable is bound for.
const LOOKAHEAD: usize = 24;

#[derive(Clone, Copy, Default)]
pub(super) struct Location {
    pub(super) register: Option<X>,
    /// Its slot holds it.
    pub(super) saved: bool,
    /// It was fresh when saved, so its slot holds a reference: most often to a call's result.
    pub(super) saved_fresh: bool,
    /// See [`FreshArgs`](crate::kernel::compile::FreshArgs).
    pub(super) fresh: bool,
    /// It was unbound on entry, so screening it would tell nothing.
    pub(super) was_unbound: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Occupant {
    Free,
    Scratch,
    Var(Var),
}

#[derive(Clone, Default)]
pub(super) struct State {
    vars: Vec<Location>,
    registers: Vec<Occupant>,
    pub(super) reachable: bool,
    pub(super) has_frame: bool,
    /// The variable whose arguments `S` points at.
    pub(super) open: Option<Var>,
    /// Has a binding since the last wake point perhaps met an attributed variable?
    pub(super) may_have_woken: bool,
    /// What the switches found. It is forgotten wherever `setarg/3` may run.
    pub(super) types: Vec<(Var, Types)>,
    /// Cells taken since the last call.
    pub(super) unchecked_cells: usize,
    /// Instructions since the last call.
    pub(super) run: usize,
}

impl std::ops::Index<Var> for State {
    type Output = Location;

    fn index(&self, var: Var) -> &Location {
        &self.vars[var.0]
    }
}

impl std::ops::IndexMut<Var> for State {
    fn index_mut(&mut self, var: Var) -> &mut Location {
        &mut self.vars[var.0]
    }
}

impl State {
    pub(super) fn on_entry(var_count: usize, known: &[Known]) -> Self {
        let mut state =
            Self { vars: vec![Location::default(); var_count], reachable: true, ..Self::default() };
        for (position, &knowledge) in known.iter().enumerate() {
            state.assign(Var(position), X::new(position));
            state[Var(position)].fresh = knowledge == Known::Fresh;
            state[Var(position)].was_unbound = knowledge == Known::Unbound;
            match knowledge {
                Known::Matched(types) => state.types.push((Var(position), types)),
                Known::Unmatched => state.types.push((Var(position), Types::VAR.complement())),
                _ => {}
            }
        }
        state
    }

    /// Has the variable come into being on this path?
    pub(super) fn exists(&self, var: Var) -> bool {
        self[var].register.is_some() || self[var].saved
    }

    pub(super) fn types_of(&self, var: Var) -> Option<Types> {
        let found = self.types.iter().find(|&&(other, _)| other == var).map(|&(_, types)| types);
        found.or(self.is_unbound(var).then_some(Types::VAR))
    }

    /// Is it sure to be an unbound variable without attributes?
    pub(super) fn is_unbound(&self, var: Var) -> bool {
        self[var].fresh || !self.exists(var)
    }

    fn occupant(&self, register: X) -> Occupant {
        self.registers.get(register.index()).copied().unwrap_or(Occupant::Free)
    }

    pub(super) fn holder(&self, register: X) -> Option<Var> {
        if let Occupant::Var(var) = self.occupant(register) { Some(var) } else { None }
    }

    fn occupy(&mut self, register: X, occupant: Occupant) {
        if let Some(previous) = self.holder(register) {
            self[previous].register = None;
        }
        if self.registers.len() <= register.index() {
            self.registers.resize(register.index() + 1, Occupant::Free);
        }
        self.registers[register.index()] = occupant;
    }

    pub(super) fn free(&mut self, register: X) {
        self.occupy(register, Occupant::Free);
    }

    pub(super) fn reserve(&mut self, register: X) {
        self.occupy(register, Occupant::Scratch);
    }

    /// Records that `register` is now the one that holds `var`.
    pub(super) fn assign(&mut self, var: Var, register: X) {
        if let Some(previous) = self[var].register {
            self.free(previous);
        }
        self.occupy(register, Occupant::Var(var));
        self[var].register = Some(register);
    }

    pub(super) fn occupied(&self) -> Vec<X> {
        (0..self.registers.len())
            .map(X::new)
            .filter(|&x| self.occupant(x) != Occupant::Free)
            .collect()
    }

    pub(super) fn clear_registers(&mut self) {
        (0..self.registers.len()).for_each(|index| self.free(X::new(index)));
        self.open = None;
        self.types.clear();
    }

    /// Keeps only what also holds on the `other` path, which has the same variables in place.
    pub(super) fn merge(&mut self, other: &Self) {
        for (mine, theirs) in self.vars.iter_mut().zip(&other.vars) {
            mine.fresh &= theirs.fresh;
            mine.saved_fresh &= theirs.saved_fresh;
        }
        self.open = None;
        self.types.clear();
        self.may_have_woken |= other.may_have_woken;
        self.unchecked_cells = self.unchecked_cells.max(other.unchecked_cells);
        self.run = self.run.max(other.run);
    }
}

impl Generator<'_> {
    /// Frees the registers of the variables that neither `live` nor a pending alternative needs.
    pub(super) fn release(&mut self, live: &VarSet) {
        for register in (0..self.state.registers.len()).map(X::new) {
            if self.state.occupant(register) != Occupant::Free
                && !self.state.holder(register).is_some_and(|var| self.is_needed(var, live))
            {
                self.state.free(register);
            }
        }
    }

    pub(super) fn is_needed(&self, var: Var, live: &VarSet) -> bool {
        live.contains(var)
            || self.pending.as_ref().is_some_and(|pending| pending.kept.contains(var))
    }

    fn is_available(&self, register: X) -> bool {
        let pinned = self.pending.as_ref().map_or(0, |pending| pending.saved_arguments());
        register.index() >= pinned && self.state.occupant(register) == Occupant::Free
    }

    /// A register that is no argument, reserved until it is freed or the goal ends.
    pub(super) fn scratch(&mut self) -> X {
        let register = (self.first_temporary..).map(X::new).find(|&x| self.is_available(x));
        let register = register.expect("the search is endless");
        self.state.reserve(register);
        register
    }

    /// Finds a register for `var`: if it can, the one in which the next call wants it.
    pub(super) fn place(&mut self, var: Var, future: &[Goal]) -> X {
        let wanted = destination(var, future).filter(|&register| self.is_available(register));
        let register = wanted.unwrap_or_else(|| self.scratch());
        self.state.assign(var, register);
        register
    }

    /// As `place`, for a result that may turn out not to be needed.
    pub(super) fn place_result(&mut self, var: Var, future: Future) -> X {
        self.state[var] = Location::default();
        self.place(var, future.goals)
    }

    /// Brings `var` into a register, loading or creating it as need be.
    pub(super) fn fetch(&mut self, var: Var) -> X {
        self.state[var].register.unwrap_or_else(|| {
            let register = self.scratch();
            self.copy_to(register, var);
            self.state.assign(var, register);
            register
        })
    }

    /// Emits code that leaves `var` in `to`. If that creates the variable, `to` becomes its place.
    pub(super) fn copy_to(&mut self, to: X, var: Var) {
        match self.state[var] {
            Location { register: Some(from), .. } if from == to => {}
            Location { register: Some(from), .. } => self.emit(Move { to, from }),
            Location { saved: true, saved_fresh, fresh, .. } => {
                let from = self.slot(var);
                if saved_fresh && !fresh {
                    self.emit(LoadResult { to, from })
                } else {
                    self.emit(Load { to, from })
                }
            }
            _ => {
                self.emit(PutVar { to });
                self.take_cells(1);
                self.state.assign(var, to);
                self.state[var].fresh = self.options.track_freshness;
            }
        }
    }

    pub(super) fn slot(&mut self, var: Var) -> Y {
        *self.slots[var.0].get_or_insert_with(|| {
            self.slot_count += 1;
            Y::new(self.slot_count - 1)
        })
    }

    pub(super) fn allocate(&mut self) {
        if !std::mem::replace(&mut self.state.has_frame, true) {
            self.emit(Allocate { slots: 0 });
        }
    }

    pub(super) fn deallocate(&mut self) {
        if std::mem::take(&mut self.state.has_frame) {
            self.emit(Deallocate {});
            self.state
                .vars
                .iter_mut()
                .for_each(|var| (var.saved, var.saved_fresh) = (false, false));
        }
    }

    /// Makes sure of a frame, and of those of `vars` that exist being in it. A slot is written at
    /// most once on a path, since a choice point may rely on its contents.
    pub(super) fn save(&mut self, vars: &VarSet) {
        self.allocate();
        for var in vars.iter() {
            if let Location { register: Some(from), saved: false, .. } = self.state[var] {
                let to = self.slot(var);
                self.emit(Save { to, from });
                (self.state[var].saved, self.state[var].saved_fresh) =
                    (true, self.state[var].fresh);
            }
        }
    }

    pub(super) fn live_slots(&mut self, vars: &VarSet) -> Live {
        let saved = vars.iter().filter(|&var| self.state[var].saved);
        let slots: Vec<_> = saved.filter_map(|var| self.slots[var.0]).collect();
        self.assembly.live(&slots)
    }

    /// Emits code that puts the variables in `live` where `target` has them.
    pub(super) fn conform(&mut self, target: &State, live: &VarSet) {
        self.release(live);
        let wanted: Vec<_> = live.iter().filter(|&var| target.exists(var)).collect();
        for &var in &wanted {
            if !self.state.exists(var) {
                self.fetch(var);
            }
        }
        if target.has_frame {
            let mut saved = VarSet::default();
            wanted.iter().filter(|&&var| target[var].saved).for_each(|&var| saved.insert(var));
            self.save(&saved);
        }
        let moves = wanted.iter().filter_map(|&var| Some((target[var].register?, Term::Var(var))));
        let (registers, terms): (Vec<_>, Vec<_>) = moves.unzip();
        self.fill(&registers, &terms, &VarSet::default());
        if !target.has_frame {
            self.deallocate();
        }
    }
}

/// The register in which the next call on some path takes `var`.
fn destination(mut var: Var, future: &[Goal]) -> Option<X> {
    for goal in future.iter().take(LOOKAHEAD) {
        match *goal {
            Goal::Unify(from, Term::Var(to)) if from == var => var = to,
            Goal::Call { ref args, .. } => {
                return args
                    .iter()
                    .position(|arg| matches!(*arg, Term::Var(other) if other == var))
                    .map(X::new);
            }
            Goal::Choice { ref arms, ref last } => {
                let mut branches = arms.iter().map(|arm| &arm.goals).chain([last]).take(LOOKAHEAD);
                if let Some(register) = branches.find_map(|goals| destination(var, goals)) {
                    return Some(register);
                }
            }
            _ => {}
        }
    }
    None
}
