//! Constraints that list their solutions: an item of a list, and a row of a table.

use smallvec::SmallVec;

use crate::kernel::term::Cell;
use crate::libraries::fd::domain::{Domain, Span, Union};
use crate::libraries::fd::int::Int;
use crate::libraries::fd::propagator::Propagator;
use crate::libraries::fd::space::{Outcome, Space, require};
use crate::libraries::fd::variable::Var;

impl Space<'_> {
    /// The operands are an index, which is in range, the item there, and then the list.
    pub(in crate::libraries::fd) fn element(&mut self, element: Propagator) -> Outcome {
        let [index, value] = self.first_vars(element);
        let item = |space: &Self, at: i64| Var(space.operands(element)[at as usize + 1]);
        let (wanted, mut offered, mut is_idempotent) =
            (self.domain(value), Union::default(), index != value);
        for at in self.low(index)..=self.high(index) {
            if !self.has(index, at) {
                continue;
            }
            let item = item(self, at);
            is_idempotent &= item != index;
            let common = match self.value(item) {
                Some(known) if self.contains(value, &known) => {
                    offered.add(&[Span::point(known)]);
                    continue;
                }
                Some(_) => Domain::default(),
                None => {
                    self.tick(wanted.spans().len())?;
                    self.domain(item).meet(&wanted)
                }
            };
            offered.add(common.spans());
            if common.spans().is_empty() {
                self.remove(index, at)?;
            }
        }
        self.tick(self.operands(element).len())?;
        if self.is_fixed(index) {
            self.kill(element)?;
            return self.alias(item(self, self.low(index)), value);
        } else if is_idempotent {
            self.keep_informed(element);
        }
        self.restrict(value, &offered.finish())
    }

    #[inline(always)]
    fn entry(&self, row: Cell, column: usize) -> Int {
        self.load(self.heap().arg(self.heap().structure_node(row), column))
    }

    /// The parameter lists the rows that are still possible, each a term of integers.
    pub(in crate::libraries::fd) fn table(&mut self, table: Propagator) -> Outcome {
        let vars = self.vars(table);
        let mut first_places = SmallVec::<[_; 8]>::new();
        for var in &vars {
            self.tick(first_places.len())?;
            first_places.push(vars.iter().take_while(|&other| other != var).count());
        }
        let (mut rest, mut rows, mut count) = (self.parameter(table), Vec::new(), 0);
        while let Some([row, others]) = self.pair(rest) {
            let mut columns = vars.iter().zip(&first_places).enumerate();
            let is_possible = columns.all(|(column, (&var, &first))| {
                let value = self.entry(row, column);
                self.contains(var, &value) && (first == column || self.entry(row, first) == value)
            });
            rows.extend(is_possible.then_some(row));
            (rest, count) = (others, count + 1);
            self.tick(vars.len())?;
        }
        require(!rows.is_empty())?;
        self.keep_informed(table);
        for (column, &var) in vars.iter().enumerate() {
            self.tick(rows.len())?;
            let values = rows.iter().map(|&row| self.entry(row, column));
            if let Some(old) = self.any_word(var) {
                let bit = |value: Int| value.immediate().map_or(0, |at| 1 << (at - self.low(var)));
                let new = values.map(bit).fold(0, |bits, bit| bits | bit);
                self.shrink_word(var, old, new)?;
            } else {
                let domain: Domain = values.map(Span::point).collect();
                self.restrict(var, &domain)?;
            }
        }
        if vars.iter().filter(|&&var| !self.is_fixed(var)).count() <= 1 {
            self.kill(table)?;
        } else if rows.len() < count {
            let rows = self.list(rows)?;
            self.set_parameter(table, rows)?;
        }
        Ok(())
    }
}
