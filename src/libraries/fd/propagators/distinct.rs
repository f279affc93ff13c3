//! Constraints on how often values are taken: once at most, so many times, or in one circuit.

use super::graph::{Graph, List, Matching};
use crate::libraries::fd::domain::{Span, Union};
use crate::libraries::fd::int::Int;
use crate::libraries::fd::propagator::{Propagator, Vars};
use crate::libraries::fd::space::{Outcome, Space, require};
use crate::libraries::fd::variable::Var;

impl Space<'_> {
    /// Takes the value of `fixed` from all the other operands.
    #[inline(never)]
    pub(in crate::libraries::fd) fn spread(
        &mut self,
        propagator: Propagator,
        fixed: Var,
    ) -> Outcome {
        self.keep_informed(Propagator::NONE);
        let (value, mut has_passed) = (self.min(fixed), false);
        let small = value.immediate();
        for index in 0..self.operands(propagator).len() {
            let other = Var(self.operands(propagator)[index]);
            if other == fixed && !has_passed {
                has_passed = true;
            } else if let Some(value) = small {
                self.remove(other, value)?;
            } else {
                self.exclude(other, &value)?;
            }
        }
        self.tick(self.operands(propagator).len())
    }

    /// The first run of `all_different/1`. Later, each variable spreads its value as it is fixed.
    pub(in crate::libraries::fd) fn different(&mut self, propagator: Propagator) -> Outcome {
        let open = self.separate(&self.vars(propagator))?;
        if open.len() <= 1 {
            self.kill(propagator)?;
        }
        Ok(())
    }

    /// Takes the values of the fixed variables from the others, and gives those.
    fn separate(&mut self, vars: &[Var]) -> Outcome<Vars> {
        let mut taken: List<_> = vars.iter().filter_map(|&var| self.value(var)).collect();
        let mut open: Vars = vars.iter().copied().filter(|&var| !self.is_fixed(var)).collect();
        taken.sort_unstable();
        open.sort_unstable_by_key(|var| var.identity());
        require(taken.is_sorted_by(|a, b| a != b) && open.is_sorted_by(|a, b| a != b))?;
        for &var in &open {
            self.tick(taken.len())?;
            taken.iter().try_for_each(|value| self.exclude(var, value))?;
        }
        Ok(open)
    }

    /// Leaves just the values that are part of some solution, by Régin's method.
    pub(in crate::libraries::fd) fn distinct(&mut self, propagator: Propagator) -> Outcome {
        self.keep_informed(propagator);
        if self.match_distinct(&self.vars(propagator))? <= 1 {
            self.kill(propagator)?;
        }
        Ok(())
    }

    /// Gives the number of variables that were open.
    fn match_distinct(&mut self, vars: &[Var]) -> Outcome<usize> {
        let open = self.separate(vars)?;
        // A variable with as many values as there are variables can always choose last.
        let count = Int::Small(open.len() as i64);
        let (mut tight, mut loose) = (Vars::new(), Vars::new());
        for &var in &open {
            if self.size(var) < count {
                tight.push(var)
            } else {
                loose.push(var)
            }
            self.tick(1)?;
        }
        if !tight.is_empty() {
            let values = self.all_values(&tight)?;
            let options = self.options(&tight, &values)?;
            let matching =
                Matching::find(&options, &List::from_elem([0, 1], values.len()), |steps| {
                    self.tick(steps)
                })?;
            self.keep_matched(&tight, &values, &options, &matching)?;
            for value in matching.needed() {
                self.tick(loose.len())?;
                loose.iter().try_for_each(|&var| self.exclude(var, &values[value]))?;
            }
        }
        Ok(open.len())
    }

    /// In ascending order, the values of finite variables, and perhaps others among them.
    fn all_values(&mut self, vars: &[Var]) -> Outcome<Vec<Int>> {
        let low = vars.iter().map(|&var| self.min(var)).min().and_then(|low| low.immediate());
        let high = vars.iter().map(|&var| self.max(var)).max().and_then(|high| high.immediate());
        match low.zip(high) {
            Some((low, high)) if high - low < 16 + 4 * vars.len() as i64 => {
                Ok((low..=high).map(Int::Small).collect())
            }
            _ => {
                let mut union = Union::default();
                for &var in vars {
                    union.add(self.domain(var).spans());
                    self.tick(1)?;
                }
                let union = union.finish();
                let count = union.size().immediate().and_then(|count| usize::try_from(count).ok());
                // Each value also has its place in the matching.
                const BYTES_PER_VALUE: usize = 128;
                self.ensure_room(
                    count.map_or(usize::MAX, |count| count.saturating_mul(BYTES_PER_VALUE)),
                )?;
                Ok(union.values().collect())
            }
        }
    }

    /// The graph from each variable to the positions of its members among the sorted `values`.
    fn options(&mut self, vars: &[Var], values: &[Int]) -> Outcome<Graph> {
        let mut graph = Graph::default();
        let dense_from = values.first().zip(values.last()).and_then(|(first, last)| {
            first.immediate().filter(|_| last - first == Int::Small(values.len() as i64 - 1))
        });
        for &var in vars {
            if let (Some(first), Some(mut bits)) = (dense_from, self.any_word(var)) {
                while bits != 0 {
                    let value = self.low(var) + i64::from(bits.trailing_zeros());
                    graph.targets.push((value - first) as usize);
                    bits &= bits - 1;
                }
            } else {
                for Span { low, high } in self.domain(var).spans() {
                    let start = values.partition_point(|value| value < low);
                    graph.targets.extend(start..values.partition_point(|value| value <= high));
                }
            }
            self.tick(graph.end_node())?;
            self.ensure_room(size_of_val(&graph.targets[..]))?;
        }
        Ok(graph)
    }

    fn keep_matched(
        &mut self,
        vars: &[Var],
        values: &[Int],
        options: &Graph,
        matching: &Matching,
    ) -> Outcome {
        for (index, &var) in vars.iter().enumerate() {
            self.tick(options.successors(index).len())?;
            for &value in options.successors(index) {
                if !matching.allows(index, value) {
                    self.exclude(var, &values[value])?;
                }
            }
        }
        Ok(())
    }

    /// The parameter lists the keys in ascending order. The operands are the count of each, and
    /// then the variables, whose members are all keys.
    pub(in crate::libraries::fd) fn cardinality(&mut self, propagator: Propagator) -> Outcome {
        let keys: List<_> =
            self.items(self.parameter(propagator)).map(|key| self.load(key)).collect();
        let operands = self.vars(propagator);
        let (counts, vars) = operands.split_at(keys.len());
        let options = self.options(vars, &keys)?;
        let mut tallies = List::from_elem([0, 0], keys.len());
        for index in 0..vars.len() {
            let members = options.successors(index);
            for &key in members {
                tallies[key][0] += i64::from(members.len() == 1);
                tallies[key][1] += 1;
            }
        }
        let mut quotas = List::new();
        for (&count, [sure, possible]) in counts.iter().zip(tallies) {
            self.narrow(count, &Span::between(sure, possible))?;
            quotas.push([self.low(count) as usize, self.high(count) as usize]);
        }
        if options.targets.len() == vars.len() {
            return Ok(());
        }
        let matching = Matching::find(&options, &quotas, |steps| self.tick(steps))?;
        self.keep_matched(vars, &keys, &options, &matching)
    }

    /// Each operand is the successor of a node, and lies from 1 to the number of nodes.
    pub(in crate::libraries::fd) fn circuit(&mut self, propagator: Propagator) -> Outcome {
        let vars = self.vars(propagator);
        self.match_distinct(&vars)?;
        let nodes: Vec<_> = (1..=vars.len() as i64).map(Int::Small).collect();
        let graph = self.options(&vars, &nodes)?;
        require(graph.components().is_sorted_by(|a, b| a == b))?;
        // A path of known steps must not close before it has every node.
        let step = |node: usize| Some(graph.successors(node)).filter(|next| next.len() == 1);
        let mut is_entered = vec![false; vars.len()];
        (0..vars.len()).filter_map(step).for_each(|next| is_entered[next[0]] = true);
        for start in (0..vars.len()).filter(|&node| !is_entered[node]) {
            let path = std::iter::successors(Some(start), |&node| Some(step(node)?[0]));
            match path.take(vars.len()).enumerate().last() {
                Some((steps, end)) if steps + 1 < vars.len() => {
                    self.exclude(vars[end], &nodes[start])?;
                }
                _ => {}
            }
        }
        Ok(())
    }
}
