//! The terms of a suspended clause, as steps that build them again.
//!
//! The store cannot tell two equal terms from one that is shared, but `setarg/3` can. A snapshot
//! keeps the sharing exactly, and also cycles and attributes.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::list::List;
use super::terms::Word;
use super::transfer::Transfer;
use crate::kernel::term::{Atom, Cell, Compound, Functor, Result, View};
use crate::kernel::vm::{Roots, Vm};
use crate::system::extension::{Context, Kept};

/// The most compound terms that are searched without an index.
const FEW: usize = 8;
/// From this many steps on, terms that share nothing go to the store, where they take less room.
const MANY: usize = 128;

/// Each step works on a stack of terms.
#[derive(Clone, Copy)]
pub(super) enum Step {
    Push(Word),
    Float(f64),
    /// Replaces the arguments by a compound term. One that is shared has a number.
    Build(Functor, Option<Shared>),
    /// Pushes a shared term, which in a cycle has yet to be built.
    Again(Shared),
    /// Pops a value and a variable, and makes that the variable's attribute.
    Attribute(Atom),
}

type Shared = std::num::NonZeroU32;

impl Kept for Step {
    fn add_roots(&self, roots: &mut Roots) {
        match self {
            Self::Push(word) => word.add_roots(roots),
            Self::Build(functor, _) => functor.add_roots(roots),
            Self::Attribute(module) => module.add_roots(roots),
            Self::Float(_) | Self::Again(_) => {}
        }
    }
}

/// A compound term that has been met.
#[derive(Clone, Copy)]
struct Met {
    term: Cell,
    /// The position of the step that builds it, once there is one.
    step: Option<usize>,
    number: Option<Shared>,
}

struct Writer<'a, 'b> {
    vm: &'a Vm,
    transfer: &'a mut Transfer<'b>,
    steps: &'a mut List<Step>,
    met: SmallVec<[Met; FEW]>,
    positions: FxHashMap<Cell, usize>,
    shared: u32,
}

impl Writer<'_, '_> {
    fn write(&mut self, root: Cell) {
        let heap = self.vm.heap();
        // Each open term, its position among those met, and how many arguments have been written.
        let mut open = SmallVec::<[(Compound, usize, usize); FEW]>::new();
        let mut term = heap.deref(root);
        loop {
            match heap.view(term) {
                View::Int(value) => self.steps.push(Step::Push(Word::int(value))),
                View::Atom(atom) => self.steps.push(Step::Push(Word::atom(atom))),
                View::Var(_) => self.steps.push(Step::Push(self.transfer.variable(term))),
                View::Float(value) => self.steps.push(Step::Float(value)),
                View::Compound(node) if self.transfer.known.word(term).is_none() => {
                    open.extend(self.meet(term).map(|position| (node, position, 0)));
                }
                _ => {
                    // A constant or a known part is never refused.
                    _ = self.transfer.store(self.vm, &[term]);
                    self.steps.extend(self.transfer.row.pop().map(Step::Push));
                }
            }
            term = loop {
                let Some((node, position, written)) = open.last_mut() else { return };
                if let Some(&arg) = heap.args(*node).get(*written) {
                    *written += 1;
                    break heap.deref(arg);
                }
                let met = &mut self.met[*position];
                met.step = Some(self.steps.len());
                self.steps.push(Step::Build(node.functor, met.number));
                open.pop();
            };
        }
    }

    /// Gives the position of a term that is new. For any other, writes the step that repeats it.
    #[inline]
    fn meet(&mut self, term: Cell) -> Option<usize> {
        let count = self.met.len();
        let position = match self.met.iter().take(FEW).position(|met| met.term == term) {
            Some(position) => position,
            None if count < FEW => count,
            None => *self.positions.entry(term).or_insert(count),
        };
        let Some(met) = self.met.get_mut(position) else {
            self.met.push(Met { term, step: None, number: None });
            return Some(position);
        };
        let number = *met.number.get_or_insert_with(|| {
            self.shared += 1;
            Shared::MIN.saturating_add(self.shared - 1)
        });
        if let Some(Step::Build(_, shared)) = met.step.map(|step| &mut self.steps[step]) {
            *shared = Some(number);
        }
        self.steps.push(Step::Again(number));
        None
    }
}

/// Adds the steps that build `terms`. Their variables are numbered after those of `transfer`.
pub(super) fn take(vm: &Vm, transfer: &mut Transfer, terms: &[Cell], steps: &mut List<Step>) {
    let (first_step, mut next_variable) = (steps.len(), transfer.variables.len());
    let (met, positions) = Default::default();
    let mut writer = Writer { vm, transfer, steps, met, positions, shared: 0 };
    terms.iter().for_each(|&term| writer.write(term));
    while let Some(&var) =
        writer.transfer.variables.get(next_variable).filter(|_| vm.has_attributes())
    {
        for [module, value] in vm.attributes(var) {
            writer.write(var);
            writer.write(value);
            writer.steps.extend(module.as_atom().map(Step::Attribute));
        }
        next_variable += 1;
    }
    let is_tree = writer.shared == 0;
    drop(writer);
    transfer.row.clear();
    if is_tree && steps.len() > first_step + MANY && transfer.store(vm, terms).is_ok() {
        steps.truncate(first_step);
        transfer.row.iter().for_each(|&word| steps.push(Step::Push(word)));
    }
}

/// Adds the terms to those that `transfer` has loaded.
#[inline]
pub(super) fn restore(m: &mut Context, transfer: &mut Transfer, steps: &[Step]) -> Result<()> {
    // Each shared term, or the variable that stands for it until it is built.
    let mut shared = Vec::new();
    let mut built = matches!(steps.last(), Some(Step::Attribute(_))).then(Vec::new);
    m.tick(steps.len())?;
    for &step in steps {
        match step {
            Step::Push(word) => transfer.load(m, &[word])?,
            Step::Build(functor, number) => {
                let start = transfer.loaded.len() - functor.arity();
                let term = m.heap_mut().compound(functor.name(), &transfer.loaded[start..])?;
                transfer.loaded.truncate(start);
                transfer.loaded.push(term);
                if let Some(built) = &mut built {
                    built.push(m.heap().node(term));
                }
                if let Some(hole) =
                    number.and_then(|number| place(&mut shared, number).replace(term))
                {
                    m.close_cycle(hole, term)?;
                }
            }
            Step::Float(value) => transfer.loaded.push(m.heap_mut().float(value)?),
            Step::Again(number) => transfer.loaded.push(match place(&mut shared, number) {
                Some(term) => *term,
                hole => *hole.insert(m.heap_mut().new_var()?),
            }),
            Step::Attribute(module) => {
                if let (Some(value), Some(var)) = (transfer.loaded.pop(), transfer.loaded.pop()) {
                    m.set_attribute(m.deref(var), module, value)?;
                }
            }
        }
    }
    built.map_or(Ok(()), |built| remove_references(m, &built))
}

/// A variable moves when it gets an attribute, and a cycle is closed by a binding. But a solver reads
/// the arguments of its own terms without following references.
#[cold]
fn remove_references(m: &mut Context, built: &[Compound]) -> Result<()> {
    for &node in built {
        for index in 0..node.arity() {
            let value = m.heap().arg(node, index);
            if value != m.heap().args(node)[index] {
                m.assign_argument(node, index, value)?;
            }
        }
    }
    Ok(())
}

fn place(shared: &mut Vec<Option<Cell>>, number: Shared) -> &mut Option<Cell> {
    let count = number.get() as usize;
    shared.resize(shared.len().max(count), None);
    &mut shared[count - 1]
}
