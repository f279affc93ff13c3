//! Directed graphs, and matchings of variables with values.

use std::ops::Range;

use smallvec::{SmallVec, smallvec};

use crate::libraries::fd::space::{Outcome, require};

const NONE: usize = usize::MAX;

/// Small graphs are the many, and need no allocation.
pub(super) type List<T = usize> = SmallVec<[T; 16]>;

/// Built node by node: the edges of one, then [`Graph::end_node`].
#[derive(Default)]
pub(super) struct Graph {
    ends: List,
    pub(super) targets: SmallVec<[usize; 48]>,
}

impl Graph {
    /// Gives the number of its edges.
    pub(super) fn end_node(&mut self) -> usize {
        self.ends.push(self.targets.len());
        self.edges(self.ends.len() - 1).len()
    }

    fn edges(&self, node: usize) -> Range<usize> {
        node.checked_sub(1).map_or(0, |previous| self.ends[previous])..self.ends[node]
    }

    pub(super) fn successors(&self, node: usize) -> &[usize] {
        &self.targets[self.edges(node)]
    }

    /// For each node, a number that just its strongly connected component has. Tarjan's method.
    pub(super) fn components(&self) -> List {
        let count = self.ends.len();
        let (mut reach, mut component): (List, List) =
            (smallvec![NONE; count], smallvec![NONE; count]);
        let (mut open, mut path) = (List::new(), List::<(usize, usize, Range<usize>)>::new());
        for root in 0..count {
            let mut entering = (reach[root] == NONE).then_some(root);
            loop {
                if let Some(node) = entering.take() {
                    reach[node] = open.len();
                    path.push((node, open.len(), self.edges(node)));
                    open.push(node);
                }
                let Some((node, depth, edges)) = path.last_mut() else { break };
                while let Some(&next) = self.targets[edges.clone()].first() {
                    if reach[next] == NONE {
                        entering = Some(next);
                        break;
                    } else if component[next] == NONE {
                        reach[*node] = reach[*node].min(reach[next]);
                    }
                    edges.start += 1;
                }
                if entering.is_none() {
                    if reach[*node] == *depth {
                        open.drain(*depth..).for_each(|member| component[member] = *node);
                    }
                    path.pop();
                }
            }
        }
        component
    }
}

/// Gives each variable one of its values, so that each value is taken a number of times in its
/// quota. The graph leads from the variables to their values, both numbered from 0.
pub(super) struct Matching {
    chosen: List,
    /// Of the values, and last of a node that stands for slack in the quotas.
    component: List,
}

impl Matching {
    /// `tick` counts the steps of the search, and may stop it.
    pub(super) fn find(
        options: &Graph,
        quotas: &[[usize; 2]],
        mut tick: impl FnMut(usize) -> Outcome,
    ) -> Outcome<Self> {
        let mut search = Search {
            options,
            chosen: smallvec![NONE; options.ends.len()],
            takers: smallvec![SmallVec::new(); quotas.len()],
            reached: smallvec![(NONE, NONE); quotas.len()],
            frontier: List::new(),
            attempts: 0,
            steps: 0,
        };
        // The least counts come first. No later step lowers a count.
        if quotas.iter().any(|quota| quota[0] > 0) {
            for var in 0..options.ends.len() {
                search.augment(var, |value| quotas[value][0]);
                tick(search.steps)?;
            }
        }
        for var in 0..options.ends.len() {
            if search.chosen[var] == NONE {
                require(search.augment(var, |value| quotas[value][1]))?;
                tick(search.steps)?;
            }
        }
        let Search { chosen, takers, .. } = search;
        require(takers.iter().zip(quotas).all(|(takers, quota)| takers.len() >= quota[0]))?;

        // An edge says that one of the takers of a value could move to another.
        let slack = quotas.len();
        let mut moves = Graph::default();
        for (takers, quota) in takers.iter().zip(quotas) {
            takers.iter().for_each(|&var| moves.targets.extend_from_slice(options.successors(var)));
            moves.targets.extend((takers.len() < quota[1]).then_some(slack));
            moves.end_node();
        }
        moves.targets.extend((0..slack).filter(|&value| takers[value].len() > quotas[value][0]));
        moves.end_node();
        Ok(Self { chosen, component: moves.components() })
    }

    /// Does some matching give `value` to `var`?
    pub(super) fn allows(&self, var: usize, value: usize) -> bool {
        self.component[self.chosen[var]] == self.component[value]
    }

    /// The values that every matching takes as often as this one.
    pub(super) fn needed(&self) -> impl Iterator<Item = usize> {
        let slack = self.component.last();
        self.chosen.iter().copied().filter(move |&value| Some(&self.component[value]) != slack)
    }
}

struct Search<'a> {
    options: &'a Graph,
    chosen: List,
    takers: List<SmallVec<[usize; 2]>>,
    /// For each value, the attempt that last reached it, and from which variable.
    reached: List<(usize, usize)>,
    frontier: List,
    attempts: usize,
    /// The edges that the last attempt may have looked at.
    steps: usize,
}

impl Search<'_> {
    /// Finds `start` a value, by the shortest chain of others that can each move on.
    fn augment(&mut self, start: usize, room: impl Fn(usize) -> usize) -> bool {
        (self.attempts, self.steps) = (self.attempts + 1, 0);
        self.frontier.clear();
        self.frontier.push(start);
        let mut next = 0;
        while let Some(&var) = self.frontier.get(next) {
            next += 1;
            self.steps += self.options.successors(var).len();
            for &value in self.options.successors(var) {
                if self.reached[value].0 != self.attempts {
                    self.reached[value] = (self.attempts, var);
                    if self.takers[value].len() < room(value) {
                        self.shift_towards(value);
                        return true;
                    }
                    self.frontier.extend_from_slice(&self.takers[value]);
                }
            }
        }
        false
    }

    fn shift_towards(&mut self, mut value: usize) {
        while value != NONE {
            let var = self.reached[value].1;
            self.takers[value].push(var);
            value = std::mem::replace(&mut self.chosen[var], value);
            if let Some(takers) = self.takers.get_mut(value) {
                takers.retain(|taker| *taker != var);
            }
        }
    }
}
