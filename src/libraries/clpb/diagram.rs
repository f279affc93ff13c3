//! Reduced ordered binary decision diagrams, for the length of one call. Nothing here recurses.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::kernel::term::{Error, Result};
use crate::system::extension::Context;
use crate::system::extension::counted::{self, Counted};

/// A position in a table of decisions, where a node comes after its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Node(pub(super) u32);

impl Node {
    pub(super) const FALSE: Self = Self(0);
    pub(super) const TRUE: Self = Self(1);

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

/// The place of a variable in the order. Lower ones are tested first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Level(pub(super) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Decision {
    pub(super) level: Level,
    pub(super) low: Node,
    pub(super) high: Node,
}

const TERMINAL: Decision = Decision { level: Level(u32::MAX), low: Node::FALSE, high: Node::FALSE };

/// One diagram in a table of its own, which starts with the two terminals.
pub(super) struct Flat {
    pub(super) nodes: counted::Vec<Decision>,
    pub(super) root: Node,
}

impl Flat {
    pub(super) fn decisions(&self) -> &[Decision] {
        &self.nodes[2..]
    }

    pub(super) fn level(&self, node: Node) -> Level {
        self.nodes[node.index()].level
    }
}

/// The work that is left of an if-then-else on three diagrams.
enum Step {
    Split([Node; 3]),
    /// Its two cofactors are the last results.
    Join([Node; 3], Level),
}

/// A table of shared nodes, in which equal functions are the same node.
pub(super) struct Diagrams<'a> {
    pub(super) cx: Context<'a>,
    nodes: counted::Vec<Decision>,
    unique: counted::HashTable<Node>,
    /// Three operands and their result. A newer entry may replace one.
    computed: counted::Vec<[Node; 4]>,
    /// Where `flatten` has put each node. Between its calls all are `FALSE`.
    copies: counted::Vec<Node>,
    steps: Vec<Step>,
    results: Vec<Node>,
}

pub(super) fn table_of<T>(items: impl IntoIterator<Item = T>) -> counted::Vec<T> {
    let mut table = counted::Vec::new_in(Counted);
    table.extend(items);
    table
}

impl<'a> Diagrams<'a> {
    pub(super) fn new(cx: Context<'a>) -> Self {
        Self {
            cx,
            nodes: table_of([TERMINAL; 2]),
            unique: counted::HashTable::new_in(Counted),
            computed: table_of([[Node::FALSE; 4]; 64]),
            copies: table_of([]),
            steps: Vec::new(),
            results: Vec::new(),
        }
    }

    pub(super) fn level(&self, node: Node) -> Level {
        self.nodes[node.index()].level
    }

    /// Makes room for `more` nodes.
    pub(super) fn reserve(&mut self, more: usize) -> Result<()> {
        /// A decision, its copy, and its places in the two hash tables.
        const BYTES_PER_NODE: usize = 48;
        let needed = self.nodes.len() + more;
        if needed <= self.nodes.capacity() {
            return Ok(());
        }
        let capacity = needed.max(2 * self.nodes.len());
        u32::try_from(capacity).or(Err(Error::OUT_OF_MEMORY))?;
        let (nodes, added) = (&mut self.nodes, capacity - needed + more);
        self.cx.ensure_program_room(added.saturating_mul(BYTES_PER_NODE))?;
        nodes.reserve_exact(added);
        self.unique.reserve(added, |node| FxBuildHasher.hash_one(nodes[node.index()]));
        Ok(())
    }

    /// The level must be above those of both children.
    pub(super) fn node(&mut self, level: Level, low: Node, high: Node) -> Result<Node> {
        if low == high {
            return Ok(low);
        }
        let decision = Decision { level, low, high };
        let hash = FxBuildHasher.hash_one(decision);
        if let Some(&node) = self.unique.find(hash, |node| self.nodes[node.index()] == decision) {
            return Ok(node);
        }
        self.reserve(1)?;
        let (node, nodes) = (Node(self.nodes.len() as u32), &mut self.nodes);
        nodes.push(decision);
        self.unique.insert_unique(hash, node, |node| FxBuildHasher.hash_one(nodes[node.index()]));
        Ok(node)
    }

    pub(super) fn variable(&mut self, level: Level) -> Result<Node> {
        self.node(level, Node::FALSE, Node::TRUE)
    }

    pub(super) fn not(&mut self, f: Node) -> Result<Node> {
        self.choose(f, Node::FALSE, Node::TRUE)
    }

    pub(super) fn and(&mut self, f: Node, g: Node) -> Result<Node> {
        self.choose(f, g, Node::FALSE)
    }

    pub(super) fn or(&mut self, f: Node, g: Node) -> Result<Node> {
        self.choose(f, Node::TRUE, g)
    }

    pub(super) fn xor(&mut self, f: Node, g: Node) -> Result<Node> {
        let negated = self.not(g)?;
        self.choose(f, negated, g)
    }

    /// If `f` then `g` else `h`.
    #[inline]
    pub(super) fn choose(&mut self, f: Node, g: Node, h: Node) -> Result<Node> {
        let Decision { level, low, high } = self.nodes[f.index()];
        if (low, high) == (Node::FALSE, Node::TRUE) && level < self.level(g).min(self.level(h)) {
            return self.node(level, h, g);
        }
        evident([f, g, h]).map_or_else(|| self.choose_by_cofactors([f, g, h]), Ok)
    }

    fn choose_by_cofactors(&mut self, operands: [Node; 3]) -> Result<Node> {
        self.steps.push(Step::Split(operands));
        while let Some(step) = self.steps.pop() {
            let result = match step {
                Step::Split(operands) => {
                    match evident(operands).or_else(|| self.recall(operands)) {
                        Some(known) => known,
                        None => {
                            self.cx.tick(4)?;
                            self.split(operands);
                            continue;
                        }
                    }
                }
                Step::Join([f, g, h], level) => {
                    let [high, low] = [(); 2].map(|()| self.results.pop().expect("both are done"));
                    let node = self.node(level, low, high)?;
                    if self.computed.len() < self.nodes.len() / 2 {
                        self.computed
                            .resize(self.nodes.len().next_power_of_two(), [Node::FALSE; 4]);
                    }
                    let slot = self.slot([f, g, h]);
                    self.computed[slot] = [f, g, h, node];
                    node
                }
            };
            self.results.push(result);
        }
        Ok(self.results.pop().expect("the first step has a result"))
    }

    fn split(&mut self, operands: [Node; 3]) {
        let tops = operands.map(|node| self.nodes[node.index()]);
        let level = tops[0].level.min(tops[1].level).min(tops[2].level);
        let cofactors = |pick: fn(Decision) -> Node| {
            Step::Split(
                [0, 1, 2].map(|i| if tops[i].level == level { pick(tops[i]) } else { operands[i] }),
            )
        };
        self.steps.extend([
            Step::Join(operands, level),
            cofactors(|top| top.high),
            cofactors(|top| top.low),
        ]);
    }

    fn slot(&self, [f, g, h]: [Node; 3]) -> usize {
        FxBuildHasher.hash_one((f, g, h)) as usize & (self.computed.len() - 1)
    }

    fn recall(&self, operands: [Node; 3]) -> Option<Node> {
        let [f, g, h, result] = self.computed[self.slot(operands)];
        ([f, g, h] == operands).then_some(result)
    }

    pub(super) fn flatten(&mut self, root: Node) -> Result<Flat> {
        self.copies.resize(self.nodes.len(), Node::FALSE);
        self.copies[1] = Node::TRUE;
        let (mut nodes, mut originals) = (table_of([TERMINAL; 2]), table_of([]));
        let is_waiting = |copies: &[Node], node: Node| {
            node != Node::FALSE && copies[node.index()] == Node::FALSE
        };
        let mut path: Vec<_> =
            Some(root).filter(|&root| is_waiting(&self.copies, root)).into_iter().collect();
        while let Some(&node) = path.last() {
            let Decision { level, low, high } = self.nodes[node.index()];
            if let Some(child) =
                [low, high].into_iter().find(|&child| is_waiting(&self.copies, child))
            {
                path.push(child);
                continue;
            }
            self.cx.tick(4)?;
            self.copies[node.index()] = Node(nodes.len() as u32);
            nodes.push(Decision {
                level,
                low: self.copies[low.index()],
                high: self.copies[high.index()],
            });
            originals.extend(path.pop());
        }
        let root = self.copies[root.index()];
        originals.iter().for_each(|node| self.copies[node.index()] = Node::FALSE);
        Ok(Flat { nodes, root })
    }

    /// Builds a diagram from the bottom of `flat` up. `step` gets each node, with the results for
    /// its children in their places.
    pub(super) fn rebuild(
        &mut self,
        flat: &Flat,
        mut step: impl FnMut(&mut Self, Node, Decision) -> Result<Node>,
    ) -> Result<Node> {
        let mut built = table_of([Node::FALSE, Node::TRUE]);
        for &Decision { level, low, high } in flat.decisions() {
            self.cx.tick(4)?;
            let decision = Decision { level, low: built[low.index()], high: built[high.index()] };
            let node = step(self, Node(built.len() as u32), decision)?;
            built.push(node);
        }
        Ok(built[flat.root.index()])
    }

    /// Takes out the chosen variables, by joining their branches: with `or` for "there is", and with
    /// `and` for "for all".
    pub(super) fn quantify(
        &mut self,
        root: Node,
        join: fn(&mut Self, Node, Node) -> Result<Node>,
        is_chosen: impl Fn(Level) -> bool,
    ) -> Result<Node> {
        let flat = self.flatten(root)?;
        self.rebuild(&flat, |this, _, Decision { level, low, high }| match is_chosen(level) {
            true => join(this, low, high),
            false => this.node(level, low, high),
        })
    }
}

/// The result of an if-then-else that needs no look below its operands.
#[inline]
fn evident([f, g, h]: [Node; 3]) -> Option<Node> {
    match [f, g, h] {
        [Node::TRUE, ..] => Some(g),
        [Node::FALSE, ..] => Some(h),
        _ if g == h => Some(g),
        _ => ((g == Node::TRUE || g == f) && (h == Node::FALSE || h == f)).then_some(f),
    }
}
