//! Counting, drawing and optimising the solutions for some of a problem's variables.

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};

use super::diagram::{Decision, Diagrams, Flat, Level, Node, table_of};
use super::problem::Problem;
use crate::kernel::term::{Cell, Result};
use crate::system::extension::counted::{self, Charge};

/// The assignments to some variables that the others can complete, whatever the atoms are.
pub(super) struct Solutions {
    flat: Flat,
    /// Those of the chosen variables, in order.
    pub(super) levels: Vec<Level>,
}

/// A number for each node of a diagram.
struct Numbers(counted::Vec<UBig>, #[expect(dead_code, reason = "it counts their digits")] Charge);

impl Problem<'_> {
    pub(super) fn solutions(&mut self, root: Node, chosen: Cell) -> Result<Solutions> {
        let chosen = self.diagrams.cx.heap().variables(chosen);
        let mut levels: Vec<_> = chosen.into_iter().map(|cell| self.level_of(cell)).collect();
        levels.sort();
        let first_variable =
            self.variables.first().map(|variable| variable.cell).map(|cell| self.level_of(cell));
        let is_atom = |level| first_variable.is_none_or(|first| level < first);
        let is_other = |level| !is_atom(level) && levels.binary_search(&level).is_err();
        let root = self.diagrams.quantify(root, Diagrams::or, is_other)?;
        let root = self.diagrams.quantify(root, Diagrams::and, is_atom)?;
        Ok(Solutions { flat: self.diagrams.flatten(root)?, levels })
    }
}

impl Solutions {
    pub(super) fn is_empty(&self) -> bool {
        self.flat.root == Node::FALSE
    }

    /// How many of the chosen variables come before this level.
    pub(super) fn depth(&self, level: Level) -> usize {
        self.levels.partition_point(|&own| own < level)
    }

    fn depth_of(&self, node: Node) -> usize {
        self.depth(self.flat.level(node))
    }

    /// Works out a number for each node from those before it.
    fn bottom_up(
        &self,
        diagrams: &mut Diagrams,
        terminals: [UBig; 2],
        step: impl Fn(&[UBig], Decision) -> UBig,
    ) -> Result<Numbers> {
        let (mut numbers, mut charge, mut bytes) = (table_of(terminals), Charge::default(), 0);
        for &decision in self.flat.decisions() {
            let number = step(&numbers, decision);
            bytes += number.bit_len() / 8;
            charge.set(bytes);
            diagrams.cx.tick(8 + number.bit_len() / 64)?;
            numbers.push(number);
        }
        Ok(Numbers(numbers, charge))
    }

    /// The solutions through `node`, for the variables from `depth` on.
    fn through(&self, counts: &[UBig], depth: usize, node: Node) -> UBig {
        &counts[node.index()] << (self.depth_of(node) - depth)
    }

    fn counts(&self, diagrams: &mut Diagrams) -> Result<Numbers> {
        self.bottom_up(
            diagrams,
            [UBig::ZERO, UBig::ONE],
            |counts, Decision { level, low, high }| {
                let below = self.depth(level) + 1;
                self.through(counts, below, low) + self.through(counts, below, high)
            },
        )
    }

    pub(super) fn count(&self, diagrams: &mut Diagrams) -> Result<UBig> {
        Ok(self.through(&self.counts(diagrams)?.0, 0, self.flat.root))
    }

    /// One value for each level. Every solution is as likely as any other, and there must be one.
    pub(super) fn draw(
        &self,
        diagrams: &mut Diagrams,
        random: &mut fastrand::Rng,
    ) -> Result<Vec<bool>> {
        let Numbers(counts, _) = &self.counts(diagrams)?;
        let (mut node, total) = (self.flat.root, self.through(counts, 0, self.flat.root));
        // Sixty-four spare bits make the bias of the remainder negligible.
        let mut bytes = vec![0; total.bit_len() / 8 + 9];
        random.fill(&mut bytes);
        let (mut number, mut values) = (UBig::from_le_bytes(&bytes) % total, Vec::new());
        for (depth, &level) in self.levels.iter().enumerate() {
            diagrams.cx.tick(8 + bytes.len() / 8)?;
            let top = self.flat.nodes[node.index()];
            let (low, high) = if top.level == level { (top.low, top.high) } else { (node, node) };
            let with_low = self.through(counts, depth + 1, low);
            values.push(number >= with_low);
            (node, number) = if values[depth] { (high, number - with_low) } else { (low, number) };
        }
        Ok(values)
    }

    /// The highest sum of the weights of true variables, and the solutions that reach it. There is a
    /// weight for each level, and there must be a solution.
    pub(super) fn best(&self, diagrams: &mut Diagrams, weights: &[IBig]) -> Result<(IBig, Node)> {
        // A variable loses the size of its weight by having the less profitable value. One that a
        // path skips loses nothing.
        let loss = |losses: &[UBig], node: Decision, value: bool| {
            let (child, weight) =
                (if value { node.high } else { node.low }, &weights[self.depth(node.level)]);
            let own = if (*weight > IBig::ZERO) == value {
                UBig::ZERO
            } else {
                weight.clone().into_parts().1
            };
            (child != Node::FALSE).then(|| own + &losses[child.index()])
        };
        let least = |losses: &[UBig], node| {
            [false, true]
                .into_iter()
                .filter_map(|value| loss(losses, node, value))
                .min()
                .unwrap_or_default()
        };
        let Numbers(losses, _) = &self.bottom_up(diagrams, [UBig::ZERO; 2], least)?;
        // Gives the variables from `depth` down to `original` their better values.
        let fill = |diagrams: &mut Diagrams, depth: usize, original: Node, built: Node| {
            let skipped = depth..self.depth_of(original);
            diagrams.cx.tick(4 * skipped.len())?;
            skipped.rev().try_fold(built, |rest, depth| match weights[depth].cmp(&IBig::ZERO) {
                std::cmp::Ordering::Less => diagrams.node(self.levels[depth], rest, Node::FALSE),
                std::cmp::Ordering::Equal => Ok(rest),
                std::cmp::Ordering::Greater => diagrams.node(self.levels[depth], Node::FALSE, rest),
            })
        };
        let root = diagrams.rebuild(&self.flat, |diagrams, node, built| {
            let (original, below) = (self.flat.nodes[node.index()], self.depth(built.level) + 1);
            let mut branch = |value, child, built| match loss(losses, original, value) {
                Some(loss) if loss == losses[node.index()] => fill(diagrams, below, child, built),
                _ => Ok(Node::FALSE),
            };
            let (low, high) =
                (branch(false, original.low, built.low)?, branch(true, original.high, built.high)?);
            diagrams.node(built.level, low, high)
        })?;
        let most: IBig = weights.iter().filter(|&weight| *weight > IBig::ZERO).sum();
        Ok((most - &losses[self.flat.root.index()], fill(diagrams, 0, self.flat.root, root)?))
    }
}
