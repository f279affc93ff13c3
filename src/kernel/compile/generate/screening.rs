//! Rejecting a clause before its choice point is pushed, by tests that bind nothing. This
//! *screening* is a form of shallow backtracking.

use super::Generator;
use super::registers::Location;
use crate::kernel::compile::goal::{Goal, Term, Test, Var};
use crate::kernel::compile::instruction::{IfMayHaveType, IfMayUnify, Read};
use crate::kernel::compile::operand::X;
use crate::kernel::term::Key;

/// How many of the unifications ahead get a look.
const SCREENED: usize = 3;
/// How deep in a pattern a constant is looked for.
const DEPTH: usize = 3;

impl Generator<'_> {
    /// Goes to the alternative if a quick test shows that these unifications, or a type test that
    /// follows them, will fail.
    pub(super) fn screen(&mut self, var: Var, term: &Term, later: &[Goal]) {
        let mut after =
            later.iter().filter(|goal| !matches!(goal, Goal::Unify(..) | Goal::RunWoken));
        if let Some(&Goal::Test(Test::Type(tested, types))) = after.next()
            && let Some(from) = self.worth_a_look(tested)
        {
            let otherwise = self.otherwise();
            self.emit(IfMayHaveType { from, types, otherwise });
        }
        let later = later.iter().map_while(|goal| match goal {
            Goal::Unify(var, term) => Some((*var, term)),
            _ => None,
        });
        for (var, term) in std::iter::once((var, term)).chain(later).take(SCREENED) {
            let Some(from) = self.worth_a_look(var) else { continue };
            match *term {
                Term::Var(other) if let Some(right) = self.worth_a_look(other) => {
                    let otherwise = self.otherwise();
                    self.emit(IfMayUnify { left: from, right, otherwise });
                }
                Term::Var(_) | Term::Boxed(_) => {}
                _ => self.screen_pattern(from, term),
            }
        }
    }

    fn worth_a_look(&self, var: Var) -> Option<X> {
        let Location { register, fresh, was_unbound, .. } = self.state[var];
        register.filter(|_| !fresh && !was_unbound)
    }

    /// Tests the principal symbol, and those on the way to the nearest constant.
    fn screen_pattern(&mut self, from: X, term: &Term) {
        let (unbound, otherwise) = (self.assembly.new_label(), self.otherwise());
        let key = |term: &Term| term.key().expect("a constant or a compound term has a key");
        self.case(from, key(term), unbound, otherwise);
        if let Some(path) = (1..=DEPTH).find_map(|depth| path_to_constant(term, depth)) {
            let part = self.scratch();
            for (position, key) in path.into_iter().rev() {
                self.emit(Read { to: part, position });
                self.case(part, key, unbound, otherwise);
            }
            self.state.free(part);
        }
        self.assembly.place(unbound);
    }
}

/// The position and key of each term on the way to a constant at this depth, innermost first.
fn path_to_constant(term: &Term, depth: usize) -> Option<Vec<(u16, Key)>> {
    match term {
        Term::Const(_) if depth == 0 => Some(Vec::new()),
        Term::Compound(_, args) if depth > 0 => (0..).zip(args).find_map(|(position, arg)| {
            let mut path = path_to_constant(arg, depth - 1)?;
            path.push((position, arg.key()?));
            Some(path)
        }),
        _ => None,
    }
}
