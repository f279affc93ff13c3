//! Writes terms of the graph, by lending them to the heap and its writer.

use super::terms::{Equation, Symbol, Term};
use super::{Run, Stop};
use crate::kernel::term::{Cell, Heap};
use crate::system::syntax::{WriteOptions, write_term};

/// Steps and reasons show this many symbols of a term, and this many items of a set.
const BRIEF_SYMBOLS: usize = 60;
const BRIEF_ITEMS: usize = 24;
/// The priority of an operand of `=`.
const SIDE_PRIORITY: u16 = 699;

impl Run<'_> {
    /// Writes about `budget` symbols of `term`, with `view` applied to each argument on the way.
    pub(super) fn write(
        &self,
        term: Term,
        view: impl Fn(Term) -> Term,
        mut budget: usize,
    ) -> Result<String, Stop> {
        let store = &mut *self.problem.store.borrow_mut();
        let (top, heap) = (store.heap.top(), &mut store.heap.draft());
        let mut options = WriteOptions { quoted: true, ..WriteOptions::default() };
        options.priority = SIDE_PRIORITY;
        let root = heap.new_var();
        let mut holes = vec![(root, term)];
        while let Some((hole, term)) = holes.pop() {
            let mut name = |text: &str| options.variable_names.push((hole, text.into()));
            match self.terms.symbol(term) {
                _ if budget == 0 => name("..."),
                Symbol::Variable(variable) | Symbol::Rigid(variable) => {
                    name(&self.problem.name(variable).text);
                }
                Symbol::Constant(cell) => heap.fill(hole, cell),
                Symbol::Function(functor) => {
                    let shown = &self.terms.arguments(term)[..functor.arity().min(budget.max(3))];
                    let cell = heap.skeleton(functor.name(), shown.len())?;
                    heap.fill(hole, cell);
                    let inner = heap.args(heap.node(cell));
                    let arguments = shown.iter().enumerate().rev();
                    holes.extend(arguments.map(|(index, &term)| (inner[index], view(term))));
                }
            }
            budget = budget.saturating_sub(1);
        }
        let text = self.text(root, heap, &options);
        store.truncate(top);
        Ok(text)
    }

    fn text(&self, cell: Cell, heap: &Heap, options: &WriteOptions) -> String {
        let mut text = String::new();
        write_term(&mut text, cell, heap, &self.problem.atoms, &self.problem.operators, options)
            .expect("a string takes any text");
        text
    }

    /// A term, cut short if it is long.
    pub(super) fn show(&self, term: Term) -> String {
        self.write(term, |term| term, BRIEF_SYMBOLS).unwrap_or_else(|_| "...".into())
    }

    /// The principal symbol: a constant or a variable as it is, and otherwise `Name/Arity`.
    pub(super) fn show_symbol(&self, term: Term) -> String {
        let Symbol::Function(functor) = self.terms.symbol(term) else { return self.show(term) };
        let heap = &self.problem.store.borrow().heap;
        let name = self.text(functor.name().into(), heap, &WriteOptions::writeq());
        format!("{name}/{}", functor.arity())
    }

    pub(super) fn show_equation(&self, (s, t): Equation) -> String {
        format!("{} = {}", self.show(s), self.show(t))
    }

    pub(super) fn show_set(&self, equations: impl Iterator<Item = Equation>) -> String {
        format!("{{{}}}", brief_list(equations.map(|equation| self.show_equation(equation))))
    }

    pub(super) fn show_terms(&self, terms: &[Term]) -> String {
        brief_list(terms.iter().map(|&term| self.show(term)))
    }
}

/// The first few items, with commas between them.
pub(super) fn brief_list(mut items: impl Iterator<Item = String>) -> String {
    let mut shown: Vec<String> = items.by_ref().take(BRIEF_ITEMS).collect();
    shown.extend(items.next().map(|_| "...".into()));
    shown.join(", ")
}
