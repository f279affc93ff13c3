//! Boolean expressions to diagrams.

use rustc_hash::FxHashMap;

use super::diagram::{Diagrams, Level, Node};
use super::problem::Problem;
use crate::kernel::term::{Cell, Compound, Error, Result, View, atom};

#[derive(Clone, Copy)]
enum Connective {
    Same,
    Not,
    And,
    Or,
    Xor,
    Equal,
    AtMost,
    AtLeast,
    Less,
    Greater,
    Exists(Level),
    /// With the list of the counts that it allows.
    Card(Cell),
}

enum Task {
    Read(Cell),
    /// The last results, so many, are the operands of this term.
    Apply(Cell, Connective, usize),
}

type Join<'a> = fn(&mut Diagrams<'a>, Node, Node) -> Result<Node>;

impl<'a> Problem<'a> {
    /// The problem must have been gathered from a term that has the expression's variables.
    pub(super) fn expression(&mut self, term: Cell) -> Result<Node> {
        let term = self.diagrams.cx.deref(term);
        if !term.is_compound() {
            return self.simple(term);
        } else if !self.diagrams.cx.heap().is_acyclic(term) {
            return Err(Error::Type("acyclic_term", term));
        }
        let (mut tasks, mut results) = (vec![Task::Read(term)], Vec::new());
        let mut known = FxHashMap::default();
        while let Some(task) = tasks.pop() {
            self.diagrams.cx.tick(8)?;
            match task {
                Task::Read(term) if !term.is_compound() => results.push(self.simple(term)?),
                Task::Read(term) if let Some(&node) = known.get(&term) => results.push(node),
                Task::Read(term) => {
                    let (connective, operands) =
                        self.take_apart(self.diagrams.cx.heap().node(term))?;
                    tasks.push(Task::Apply(term, connective, operands.len()));
                    self.diagrams.cx.heap().ensure_room(tasks.len() * size_of::<Task>())?;
                    tasks.extend(
                        operands
                            .into_iter()
                            .rev()
                            .map(|cell| Task::Read(self.diagrams.cx.deref(cell))),
                    );
                }
                Task::Apply(term, connective, count) => {
                    let node = self.apply(connective, results.split_off(results.len() - count))?;
                    known.insert(term, node);
                    results.push(node);
                }
            }
        }
        Ok(results[0])
    }

    fn simple(&mut self, term: Cell) -> Result<Node> {
        match self.diagrams.cx.view(term) {
            View::Int(0) => Ok(Node::FALSE),
            View::Int(1) => Ok(Node::TRUE),
            View::Var(_) | View::Atom(_) if term != Cell::NIL => {
                let level = self.level_of(term);
                self.diagrams.variable(level)
            }
            _ => Err(Error::Domain("clpb_expr", term)),
        }
    }

    fn take_apart(&mut self, node: Compound) -> Result<(Connective, Vec<Cell>)> {
        let cx = &self.diagrams.cx;
        let args: Vec<_> = cx.heap().args(node).iter().map(|&arg| cx.deref(arg)).collect();
        let connective = match (cx.text(node.name()), &args[..]) {
            ("+", &[list]) => return Ok((Connective::Or, cx.list_arg(list)?)),
            ("*", &[list]) => return Ok((Connective::And, cx.list_arg(list)?)),
            ("card", &[counts, list]) => return Ok((Connective::Card(counts), cx.list_arg(list)?)),
            ("^", &[var, body]) if var.is_var() => {
                return Ok((Connective::Exists(self.level_of(var)), vec![body]));
            }
            ("+", [_, _]) => return Ok((Connective::Or, self.chain(node))),
            ("*", [_, _]) => return Ok((Connective::And, self.chain(node))),
            ("#" | "=\\=", [_, _]) => return Ok((Connective::Xor, self.chain(node))),
            ("v", [_]) => Connective::Same,
            ("~", [_]) => Connective::Not,
            ("=:=", [_, _]) => Connective::Equal,
            ("=<", [_, _]) => Connective::AtMost,
            (">=", [_, _]) => Connective::AtLeast,
            ("<", [_, _]) => Connective::Less,
            (">", [_, _]) => Connective::Greater,
            _ => return Err(Error::Domain("clpb_expr", node.term())),
        };
        Ok((connective, args))
    }

    /// The operands of `A + B + C` and the like.
    fn chain(&self, mut node: Compound) -> Vec<Cell> {
        let (heap, mut operands) = (self.diagrams.cx.heap(), Vec::new());
        loop {
            operands.push(heap.arg(node, 1));
            match heap.as_compound(heap.arg(node, 0)).filter(|left| left.functor == node.functor) {
                Some(left) => node = left,
                None => break operands.push(heap.arg(node, 0)),
            }
        }
        operands.reverse();
        operands
    }

    fn apply(&mut self, connective: Connective, operands: Vec<Node>) -> Result<Node> {
        let diagrams = &mut self.diagrams;
        match (connective, &operands[..]) {
            (Connective::And, _) => self.fold(operands, Node::TRUE, Diagrams::and),
            (Connective::Or, _) => self.fold(operands, Node::FALSE, Diagrams::or),
            (Connective::Xor, _) => self.fold(operands, Node::FALSE, Diagrams::xor),
            (Connective::Card(counts), _) => self.cardinality(counts, operands),
            (Connective::Same, &[f]) => Ok(f),
            (Connective::Not, &[f]) => diagrams.not(f),
            (Connective::Exists(own), &[f]) => {
                diagrams.quantify(f, Diagrams::or, |level| level == own)
            }
            (Connective::Equal, &[f, g]) => {
                diagrams.not(g).and_then(|not_g| diagrams.choose(f, g, not_g))
            }
            (Connective::AtMost, &[f, g]) | (Connective::AtLeast, &[g, f]) => {
                diagrams.choose(f, g, Node::TRUE)
            }
            (Connective::Less, &[f, g]) | (Connective::Greater, &[g, f]) => {
                diagrams.choose(f, Node::FALSE, g)
            }
            _ => unreachable!("a connective has its number of operands"),
        }
    }

    /// Joins operands from the left. If each starts lower in the order than the one before, it goes
    /// from the right, where each step adds to the top of the result and keeps the rest.
    pub(super) fn fold(
        &mut self,
        mut operands: Vec<Node>,
        unit: Node,
        join: Join<'a>,
    ) -> Result<Node> {
        operands.retain(|&operand| operand != unit);
        let levels = operands.iter().map(|&operand| self.diagrams.level(operand));
        if levels.filter(|level| level.0 != u32::MAX).is_sorted() {
            operands.reverse();
        }
        operands.into_iter().try_fold(unit, |sum, operand| join(&mut self.diagrams, operand, sum))
    }

    fn cardinality(&mut self, counts: Cell, mut operands: Vec<Node>) -> Result<Node> {
        // From the last operand up, `rest[k]` is what the others must satisfy if k are true so far.
        let mut rest = vec![Node::FALSE; operands.len() + 1];
        let cx = &mut self.diagrams.cx;
        for count in cx.list_arg(counts)? {
            let [from, to] = cx.heap().matching(count, atom::MINUS).unwrap_or([count; 2]);
            let range =
                cx.integer_arg(from)?.max(0)..=cx.integer_arg(to)?.min(operands.len() as i64);
            cx.tick(range.clone().count())?;
            range.for_each(|count| rest[count as usize] = Node::TRUE);
        }
        // Beyond some count, one more changes nothing.
        while matches!(rest[..], [.., before, last] if before == last) {
            rest.pop();
        }
        operands.sort_by_key(|&operand| self.diagrams.level(operand));
        for (earlier, operand) in operands.into_iter().enumerate().rev() {
            let changing = (rest.len() - 1).min(earlier + 1);
            self.diagrams.cx.tick(4 * changing)?;
            for count in 0..changing {
                rest[count] = self.diagrams.choose(operand, rest[count + 1], rest[count])?;
            }
        }
        Ok(rest[0])
    }
}
