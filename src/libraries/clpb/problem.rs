//! The constraints on a term's variables, as one diagram, and their form on the heap.
//!
//! A variable's attribute is `clpb(Rank, Component)`, where Rank is its place in the order. The
//! variables that constrain one another share a `component(Spent, Leaves, Diagram)`, and any other
//! has `[]`. Diagram has three arguments for each node: the position of its variable in the list
//! Leaves, and its two children. A change makes a new component, and binds Spent in the old ones.

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagram::{Decision, Diagrams, Flat, Level, Node, table_of};
use crate::kernel::term::{Atom, Cell, Result, atom};
use crate::system::extension::Context;

/// Atoms and variables each have a range of levels. The second starts here.
const SECOND_RANGE: u32 = 1 << 30;

pub(super) struct Variable {
    pub(super) cell: Cell,
    /// `None` if it has had no constraint yet.
    pub(super) rank: Option<i64>,
}

pub(super) struct Problem<'a> {
    pub(super) diagrams: Diagrams<'a>,
    /// In the order of their levels.
    pub(super) variables: Vec<Variable>,
    atoms: Vec<Cell>,
    levels: FxHashMap<Cell, Level>,
    first_variable: u32,
    components: Vec<[Cell; 3]>,
    key: Atom,
}

/// Solving has the atoms first, since they are quantified outside all variables.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Atoms {
    First,
    Last,
}

impl<'a> Problem<'a> {
    /// Finds all that `term` is connected with, and `component` too unless that is `[]`.
    pub(super) fn gather(
        cx: &'a mut Context,
        term: Cell,
        component: Cell,
        atoms: Atoms,
    ) -> Result<Self> {
        let key = cx.intern_static("$clpb");
        let (mut variables, mut components) = (Vec::new(), Vec::new());
        let (mut seen, mut terms) = (FxHashSet::default(), vec![term]);
        let mut found = vec![cx.deref(component)];
        loop {
            for component in found.drain(..) {
                if let Some(node) =
                    cx.heap().as_compound(component).filter(|_| seen.insert(component))
                {
                    components.push([0, 1, 2].map(|index| cx.heap().arg(node, index)));
                    terms.push(cx.heap().arg(node, 1));
                }
            }
            let Some(term) = terms.pop() else { break };
            for cell in cx.heap().variables(term).into_iter().filter(|&cell| seen.insert(cell)) {
                cx.tick(8)?;
                let attribute =
                    cx.vm.attribute(cell, key).and_then(|held| cx.heap().as_compound(held));
                found.extend(attribute.map(|node| cx.heap().arg(node, 1)));
                let rank = attribute.and_then(|node| cx.heap().arg(node, 0).as_int());
                variables.push(Variable { cell, rank });
            }
        }
        variables.sort_by_key(|variable| variable.rank.unwrap_or(i64::MAX));
        let first_variable = if atoms == Atoms::First { SECOND_RANGE } else { 0 };
        let levels =
            variables.iter().map(|variable| variable.cell).zip((first_variable..).map(Level));
        Ok(Self {
            levels: levels.collect(),
            diagrams: Diagrams::new(cx.reborrow()),
            variables,
            atoms: Vec::new(),
            first_variable,
            components,
            key,
        })
    }

    /// The level of one of its variables, or of any atom.
    pub(super) fn level_of(&mut self, leaf: Cell) -> Level {
        *self.levels.entry(leaf).or_insert_with(|| {
            self.atoms.push(leaf);
            Level(SECOND_RANGE - self.first_variable + self.atoms.len() as u32 - 1)
        })
    }

    /// Which of the variables has this level. An atom or a terminal has none.
    pub(super) fn position(&self, level: Level) -> Option<usize> {
        Some(level.0.checked_sub(self.first_variable)? as usize)
            .filter(|&at| at < self.variables.len())
    }

    pub(super) fn leaf(&self, level: Level) -> Cell {
        let atom = || self.atoms[(level.0 % SECOND_RANGE) as usize];
        self.position(level).map_or_else(atom, |position| self.variables[position].cell)
    }

    /// What has been posted, under the present bindings.
    pub(super) fn posted(&mut self) -> Result<Node> {
        let mut parts = Vec::new();
        for [_, leaves, diagram] in self.components.clone() {
            let leaves = self.diagrams.cx.list_arg(leaves)?;
            let leaves =
                leaves.into_iter().map(|leaf| self.expression(leaf)).collect::<Result<Vec<_>>>()?;
            let heap = self.diagrams.cx.heap();
            let terminals = [Decision { level: Level(0), low: Node::FALSE, high: Node::FALSE }; 2];
            let stored = heap.args(heap.compound_arg(diagram)?).chunks_exact(3).map(|cells| {
                let [level, low, high] = [0, 1, 2].map(|index| cells[index].known_int() as u32);
                Decision { level: Level(level), low: Node(low), high: Node(high) }
            });
            let nodes = table_of(terminals.into_iter().chain(stored));
            self.diagrams.reserve(nodes.len())?;
            let flat = Flat { root: Node(nodes.len() as u32 - 1), nodes };
            parts.push(self.diagrams.rebuild(
                &flat,
                |diagrams, _, Decision { level, low, high }| {
                    diagrams.choose(leaves[level.0 as usize], high, low)
                },
            )?);
        }
        self.fold(parts, Node::TRUE, Diagrams::and)
    }

    /// Has every value of the atoms a solution?
    pub(super) fn is_satisfiable(&self, flat: &Flat) -> bool {
        let is_open = |node: &Decision| node.low != Node::FALSE && node.high != Node::FALSE;
        flat.root != Node::FALSE
            && (self.atoms.is_empty()
                || flat
                    .decisions()
                    .iter()
                    .all(|node| self.position(node.level).is_some() || is_open(node)))
    }

    /// Makes `flat` the one constraint on the variables. New ones take their ranks from `next_rank`.
    pub(super) fn store(&mut self, flat: &Flat, next_rank: &mut i64) -> Result<()> {
        let mut is_tested = vec![false; self.variables.len()];
        let (mut leaves, mut places) = (Vec::new(), FxHashMap::default());
        let mut cells = table_of([]);
        for node in flat.decisions() {
            let place = *places.entry(node.level).or_insert_with(|| {
                self.position(node.level)
                    .into_iter()
                    .for_each(|position| is_tested[position] = true);
                leaves.push(self.leaf(node.level));
                leaves.len() - 1
            });
            cells.extend([place, node.low.index(), node.high.index()].map(Cell::count));
        }
        let cx = &mut self.diagrams.cx;
        let mut component = Cell::NIL;
        if !leaves.is_empty() {
            let name = cx.intern_static("diagram");
            let mut heap = cx.heap_mut();
            let parts = [heap.new_var()?, heap.list(leaves)?, heap.compound(name, &cells)?];
            component = cx.structure("component", parts)?;
        }
        for [spent, ..] in &self.components {
            cx.unify(*spent, atom::TRUE.into())?;
        }
        let name = cx.intern_static("clpb");
        for (variable, is_tested) in self.variables.iter().zip(is_tested) {
            *next_rank += 1;
            let rank = Cell::int(variable.rank.unwrap_or(*next_rank));
            let attribute = cx
                .heap_mut()
                .structure(name, [rank, if is_tested { component } else { Cell::NIL }])?;
            cx.set_attribute(variable.cell, self.key, attribute)?;
        }
        Ok(())
    }
}
