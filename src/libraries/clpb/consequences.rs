//! The bindings that a diagram implies: variables with one value, and variables that are equal.

use rustc_hash::FxHashMap;

use super::diagram::{Decision, Diagrams, Flat, Level, Node, table_of};
use super::problem::Problem;
use crate::kernel::term::{Cell, Result};

/// What the paths to `TRUE` do with one variable.
#[derive(Clone, Copy, Default)]
struct Use {
    may_be: [bool; 2],
    /// Some node lets it have either value.
    is_open: bool,
    /// A jump from above it to below it starts here, and lands at this position.
    longest_jump: usize,
}

const PRIME: u64 = (1 << 61) - 1;

fn product(a: u64, b: u64) -> u64 {
    let wide = u128::from(a) * u128::from(b);
    sum(wide as u64 & PRIME, (wide >> 61) as u64)
}

fn sum(a: u64, b: u64) -> u64 {
    if a + b >= PRIME { a + b - PRIME } else { a + b }
}

impl Problem<'_> {
    /// The bindings that a satisfiable diagram implies, and the diagram without their variables.
    pub(super) fn consequences(
        &mut self,
        root: Node,
        flat: Flat,
    ) -> Result<(Vec<[Cell; 2]>, Flat)> {
        let (mut bindings, mut is_bound) = (Vec::new(), vec![false; self.variables.len()]);
        let (mut tested, mut skipped_until) = (Vec::new(), 0);
        for (position, usage) in self.uses(&flat).into_iter().enumerate() {
            skipped_until = skipped_until.max(usage.longest_jump);
            if position < skipped_until {
                continue;
            } else if usage.may_be == [true; 2] {
                tested.push((position, usage.is_open));
            } else {
                is_bound[position] = true;
                bindings.push([self.variables[position].cell, Cell::int(usage.may_be[1].into())]);
            }
        }
        // Of two equal variables, the lower never has a choice.
        if tested.iter().any(|&(_, is_open)| !is_open) {
            let (prints, mut firsts) = (self.fingerprints(&flat), FxHashMap::default());
            for (position, is_open) in tested {
                let cell = self.variables[position].cell;
                let first = *firsts.entry(prints[position]).or_insert(cell);
                if first != cell && !is_open && self.are_equal(root, [first, cell])? {
                    is_bound[position] = true;
                    bindings.push([cell, first]);
                }
            }
        }
        if bindings.is_empty() {
            return Ok((bindings, flat));
        }
        let levels = self.levels_where(&is_bound);
        let rest = self
            .diagrams
            .quantify(root, Diagrams::or, |level| levels.binary_search(&level).is_ok())?;
        Ok((bindings, self.diagrams.flatten(rest)?))
    }

    fn levels_where(&mut self, is_chosen: &[bool]) -> Vec<Level> {
        let chosen = (0..is_chosen.len()).filter(|&position| is_chosen[position]);
        chosen.map(|position| self.level_of(self.variables[position].cell)).collect()
    }

    fn uses(&self, flat: &Flat) -> Vec<Use> {
        let count = self.variables.len();
        let mut uses = vec![Use::default(); count + 1];
        let mut jump = |from: usize, to: Node| {
            let landing =
                if to == Node::TRUE { Some(count) } else { self.position(flat.level(to)) };
            uses[from].longest_jump = uses[from].longest_jump.max(landing.unwrap_or(0));
        };
        jump(0, flat.root);
        for node in flat.decisions() {
            let below = self.position(node.level).map_or(0, |position| position + 1);
            [node.low, node.high].into_iter().for_each(|child| jump(below, child));
        }
        for node in flat.decisions() {
            if let Some(usage) = self.position(node.level).map(|position| &mut uses[position]) {
                let may_be = [node.low, node.high].map(|child| child != Node::FALSE);
                usage.may_be = [0, 1].map(|value| usage.may_be[value] || may_be[value]);
                usage.is_open |= may_be == [true; 2];
            }
        }
        uses.truncate(count);
        uses
    }

    /// For each variable, the probability of a solution in which it is tested and true, when each
    /// has an arbitrary probability modulo a prime. Equal variables get equal values.
    fn fingerprints(&self, flat: &Flat) -> Vec<u64> {
        let odds = |level: Level| {
            let high = fastrand::Rng::with_seed(level.0.into()).u64(..) % PRIME;
            (sum(PRIME - high, 1), high)
        };
        let mut below = table_of([0, 1]);
        for &Decision { level, low, high } in flat.decisions() {
            let (of_low, of_high) = odds(level);
            below.push(sum(
                product(of_low, below[low.index()]),
                product(of_high, below[high.index()]),
            ));
        }
        let mut above =
            table_of((0..below.len()).map(|index| u64::from(index == flat.root.index())));
        let mut prints = vec![0; self.variables.len()];
        for (index, &Decision { level, low, high }) in flat.nodes.iter().enumerate().skip(2).rev() {
            let (of_low, of_high) = odds(level);
            let (to_low, to_high) = (product(above[index], of_low), product(above[index], of_high));
            above[low.index()] = sum(above[low.index()], to_low);
            above[high.index()] = sum(above[high.index()], to_high);
            if let Some(position) = self.position(level) {
                prints[position] = sum(prints[position], product(to_high, below[high.index()]));
            }
        }
        prints
    }

    fn are_equal(&mut self, root: Node, [one, other]: [Cell; 2]) -> Result<bool> {
        let (one, other) = (self.expression(one)?, self.expression(other)?);
        let differ = self.diagrams.xor(one, other)?;
        Ok(self.diagrams.and(root, differ)? == Node::FALSE)
    }
}
