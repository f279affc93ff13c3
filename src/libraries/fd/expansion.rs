//! Compiling a comparison into ordinary arithmetic, for when its variables are integers.

use super::int::Int;
use super::propagators::function::Function;
use crate::kernel::compile::{Expansion, Occurrence};
use crate::kernel::term::Cell;

macro_rules! expansions {
    ($($name:literal => $test:literal,)*) => {
        &[$(Expansion {
            library: "clpfd",
            name: $name,
            arity: 2,
            rewrite: |site| Builder { site, tested: Vec::new(), guards: Vec::new() }.expand($test),
        },)*]
    };
}

pub(super) const EXPANSIONS: &[Expansion] = expansions! {
    "#=" => "=:=",
    "#\\=" => "=\\=",
    "#=<" => "=<",
    "#>=" => ">=",
    "#<" => "<",
    "#>" => ">",
};

/// A larger goal is left as it is, which also bounds the recursion here.
const MOST_NODES: usize = 200;

struct Builder<'a> {
    site: Occurrence<'a>,
    /// The variables that must hold integers, and are not known to.
    tested: Vec<Cell>,
    /// The tests that no function is applied where it is undefined.
    guards: Vec<Cell>,
}

impl Builder<'_> {
    fn expand(mut self, test: &str) -> Option<Cell> {
        let Occurrence { goal, general, is_new, .. } = self.site;
        let heap = &*self.site.heap;
        let node = heap.as_compound(goal).filter(|_| heap.tree_size_at_most(goal, MOST_NODES))?;
        let [left, right] = [0, 1].map(|index| heap.arg(node, index));
        let assignments = [(left, right), (right, left)].into_iter().filter(|&(var, other)| {
            test == "=:=" && self.is_open(var) && !heap.variables(other).contains(&var)
        });
        let assignment = assignments.min_by_key(|&(var, _)| !is_new(var));
        let fast = if let Some((result, expression)) = assignment {
            let sides = [result, self.translate(expression)?];
            let (assign, compare) = (self.term("is", sides)?, self.term(test, sides)?);
            let (is_var, is_integer) =
                (self.term("var", [result])?, self.term("integer", [result])?);
            let otherwise = self.branch(is_integer, compare, general)?;
            if is_new(result) { assign } else { self.branch(is_var, assign, otherwise)? }
        } else {
            let sides = [self.translate(left)?, self.translate(right)?];
            self.term(test, sides)?
        };
        if self.tested.iter().any(|&var| is_new(var)) {
            return None;
        }
        let tests = self.tested.clone().into_iter().map(|var| self.term("integer", [var]));
        let mut guards = tests.collect::<Option<Vec<_>>>()?;
        guards.append(&mut self.guards);
        let body = match guards.split_last() {
            Some((&last, others)) => {
                let all =
                    others.iter().try_rfold(last, |rest, &guard| self.term(",", [guard, rest]))?;
                self.branch(all, fast, general)?
            }
            None => fast,
        };
        let result = assignment.map(|(result, _)| result).filter(|&result| is_new(result));
        self.site.integers.known.extend(result.filter(|_| self.tested.is_empty()));
        self.site.integers.tested.extend(&self.tested);
        Some(body)
    }

    fn is_open(&self, term: Cell) -> bool {
        term.is_var() && !self.site.integers.known.contains(&term)
    }

    /// The expression for `is/2`. Notes the conditions under which it means the same there.
    fn translate(&mut self, term: Cell) -> Option<Cell> {
        let Some(node) = self.site.heap.as_compound(term) else {
            if self.is_open(term) && !self.tested.contains(&term) {
                self.tested.push(term);
            }
            return (term.is_var() || Int::of_term(&self.site.heap, term).is_some())
                .then_some(term);
        };
        let (name, first) = (self.site.atoms.text(node.name()), self.site.heap.arg(node, 0));
        let condition = match (name, node.arity(), Function::named(name, node.arity())) {
            ("?" | "#", 1, _) if !first.is_compound() => return self.translate(first),
            ("+", 2, _) | ("-", 1 | 2, _) | ("\\", 1, _) => None,
            (.., Some(Function::Power)) => Some(">="),
            (.., Some(function)) if function.divides() => Some("=\\="),
            (.., Some(function)) if function.least_operand().is_none() => None,
            _ => return None,
        };
        let operand = |index| self.translate(self.site.heap.arg(node, index));
        let operands = (0..node.arity()).map(operand).collect::<Option<Vec<_>>>()?;
        if let Some(test) = condition.filter(|_| !matches!(operands[1].as_int(), Some(1..))) {
            let guard = self.term(test, [operands[1], Cell::int(0)])?;
            self.guards.push(guard);
        }
        self.site.heap.compound(node.name(), &operands).ok()
    }

    fn branch(&mut self, condition: Cell, then: Cell, otherwise: Cell) -> Option<Cell> {
        let first = self.term("->", [condition, then])?;
        self.term(";", [first, otherwise])
    }

    fn term<const N: usize>(&mut self, name: &str, args: [Cell; N]) -> Option<Cell> {
        self.site.heap.structure(self.site.atoms.intern(name), args).ok()
    }
}
