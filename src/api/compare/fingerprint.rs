//! Telling whether two machines gave the same term.

use std::hash::{DefaultHasher, Hash, Hasher};

use rustc_hash::FxHashMap;

use crate::kernel::term::{Cell, View};
use crate::system::engine::Engine;

/// A hash that variants share. It takes time in proportion to the term's graph.
pub(super) fn fingerprint(engine: &Engine, term: Cell) -> u64 {
    enum Step {
        Enter(Cell),
        Leave(Cell),
    }
    let heap = engine.heap();
    let mut hashes: FxHashMap<Cell, u64> = FxHashMap::default();
    let mut variables = 0_u64;
    let mut steps = vec![Step::Enter(heap.deref(term))];
    while let Some(step) = steps.pop() {
        let mut hasher = DefaultHasher::new();
        let cell = match step {
            Step::Enter(cell) if hashes.contains_key(&cell) => continue,
            Step::Enter(cell) => {
                let view = heap.view(cell);
                std::mem::discriminant(&view).hash(&mut hasher);
                match view {
                    View::Var(_) => {
                        variables += 1;
                        variables.hash(&mut hasher);
                    }
                    View::Int(value) => value.hash(&mut hasher),
                    View::Atom(atom) => engine.text(atom).hash(&mut hasher),
                    View::Big(_) | View::Rational(_) | View::Float(_) | View::String(_) => {
                        heap.box_cells(cell).hash(&mut hasher)
                    }
                    // Until the node is left, a cycle back to it sees the hash of its functor.
                    View::Compound(node) => {
                        (engine.text(node.name()), node.arity()).hash(&mut hasher);
                        steps.push(Step::Leave(cell));
                        let args = heap.args(node).iter().rev();
                        steps.extend(args.map(|&arg| Step::Enter(heap.deref(arg))));
                    }
                }
                cell
            }
            Step::Leave(cell) => {
                for &part in heap.args(heap.node(cell)).iter().chain([&cell]) {
                    hashes[&heap.deref(part)].hash(&mut hasher);
                }
                cell
            }
        };
        hashes.insert(cell, hasher.finish());
    }
    hashes[&heap.deref(term)]
}
