//! Turns a substitution into text. The solved form is the same whichever algorithm found it.

use rustc_hash::FxHashMap;

use super::terms::{Symbol, Term};
use super::write::brief_list;
use super::{Run, Stop, Substitution};
use crate::kernel::term::Tag;
use crate::system::report::clipped;

/// A solved form is huge if it has this many symbols, beyond a few for each of the input's.
const HUGE: usize = 100_000;
const SYMBOLS_PER_INPUT_SYMBOL: usize = 4;
/// A long name counts as one more symbol for each so many bytes.
const BYTES_PER_SYMBOL: usize = 32;
/// A step shows this much of a binding.
const BRIEF_BYTES: usize = 240;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    /// No value mentions a bound variable.
    Solved,
    /// A value may mention the variables bound before it.
    Shared,
    /// The values are rational trees, and may mention any variable.
    Cyclic,
}

#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Unifier {
    pub(crate) form: Form,
    /// Names and values.
    pub(crate) bindings: Vec<(String, String)>,
}

impl Run<'_> {
    pub(crate) fn unifier(&self, substitution: &Substitution) -> Result<Unifier, Stop> {
        let is_named = |x: Term| !self.problem.name(x).is_anonymous;
        let values = self.values(substitution);
        let value = |term: Term| *values.get(term.index()).unwrap_or(&term);
        let mut variables = self.variables_side_by_side();

        let named: Vec<Term> = variables.iter().copied().filter(|&x| is_named(x)).collect();
        let walk = substitution.walk(&self.terms, named.iter().copied());
        let mut sizes: FxHashMap<Term, usize> = FxHashMap::default();
        for &term in &walk.postorder {
            let below = self.terms.arguments(term).iter().filter_map(|&t| sizes.get(&value(t)));
            sizes.insert(term, below.copied().fold(self.weight(term), usize::saturating_add));
        }
        variables.retain(|x| sizes.contains_key(x));
        let size = named.iter().map(|&x| sizes[&value(x)]).fold(0, usize::saturating_add);
        let form = if !walk.cycle.is_empty() {
            Form::Cyclic
        } else if size > HUGE && size - HUGE > SYMBOLS_PER_INPUT_SYMBOL * self.problem.size() {
            Form::Shared
        } else {
            Form::Solved
        };

        // Of variables that are only equal to each other, the last named one stays free. Outside
        // the solved form, a large value goes by the name of the first variable that has it.
        let mut labels: FxHashMap<Term, Term> = FxHashMap::default();
        for x in self.problem.variables().filter(|x| sizes.contains_key(x)) {
            let is_free = self.terms.is_variable(value(x));
            let is_large = !self.terms.arguments(value(x)).is_empty() || sizes[&value(x)] > 1;
            if is_free || (form != Form::Solved && is_large) {
                let label = labels.entry(value(x)).or_insert(x);
                if is_named(x) && (is_free || !is_named(*label)) {
                    *label = x;
                }
            }
        }
        let view = |term| *labels.get(&value(term)).unwrap_or(&value(term));
        if form == Form::Shared {
            let positions: FxHashMap<Term, usize> = walk.postorder.into_iter().zip(0..).collect();
            variables.sort_by_cached_key(|&x| (positions[&value(x)], view(x) != x));
        }

        let mut bindings = Vec::new();
        for x in variables {
            let is_label = view(x) == x;
            let is_shown = if is_label { !self.terms.is_variable(value(x)) } else { is_named(x) };
            if is_shown {
                let text =
                    self.write(if is_label { value(x) } else { view(x) }, view, usize::MAX)?;
                bindings.push((self.problem.name(x).text.clone(), text));
            }
        }
        Ok(Unifier { form, bindings })
    }

    /// Ends the steps with the solved form, if a value still mentions a variable that is bound.
    pub(super) fn note_solved_form(&mut self, substitution: &Substitution) {
        if !self.settings.takes_notes {
            return;
        }
        let values = substitution.bindings().map(|(_, value)| value);
        let parts = self.terms.walk(values, |_| &[]).postorder;
        if parts.iter().any(|&part| substitution.get(part).is_some())
            && let Ok(Unifier { form: Form::Solved, bindings }) = self.unifier(substitution)
        {
            let bindings = bindings.iter().map(|(x, t)| clipped(format!("{x} = {t}"), BRIEF_BYTES));
            self.note("resolve", |_| format!("{{{}}}", brief_list(bindings)));
        }
    }

    /// For each variable, the end of its chain of bindings.
    fn values(&self, substitution: &Substitution) -> Vec<Term> {
        let mut values: Vec<Term> =
            self.problem.variables().map(|x| substitution.get(x).unwrap_or(x)).collect();
        let mut chain = Vec::new();
        for mut end in self.problem.variables() {
            while let Some(&next) = values.get(end.index()).filter(|&&next| next != end) {
                chain.push(std::mem::replace(&mut end, next));
            }
            chain.drain(..).for_each(|x| values[x.index()] = end);
        }
        values
    }

    /// The variables, as met when reading the two sides of each equation in step.
    fn variables_side_by_side(&self) -> Vec<Term> {
        let (mut pending, mut leaves) = (self.equations(), Vec::new());
        while let Some((s, t)) = pending.pop() {
            if self.terms.symbol(s) == self.terms.symbol(t) && !self.terms.is_variable(s) {
                pending.extend(self.terms.argument_pairs(s, t));
            } else {
                leaves.extend([s, t]);
            }
        }
        let mut met = self.terms.walk(leaves, |_| &[]).postorder;
        met.retain(|&term| self.terms.is_variable(term));
        met
    }

    /// How many symbols the text of a term's own symbol is worth.
    fn weight(&self, term: Term) -> usize {
        let bytes = match self.terms.symbol(term) {
            Symbol::Variable(x) | Symbol::Rigid(x) => self.problem.name(x).text.len(),
            Symbol::Function(functor) => self.problem.atoms.text(functor.name()).len(),
            Symbol::Constant(cell) if cell.has(Tag::Boxed) => {
                size_of_val(self.problem.store.borrow().heap.box_cells(cell))
            }
            Symbol::Constant(cell) => {
                cell.as_atom().map_or(0, |a| self.problem.atoms.text(a).len())
            }
        };
        1 + bytes / BYTES_PER_SYMBOL
    }
}
