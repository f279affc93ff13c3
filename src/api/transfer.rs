//! Copying owned terms onto a heap and off it, keeping their sharing and their cycles.

use std::cell::LazyCell;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Term;
use super::term::{Graph, Part, Repr, Slot, Text, VariableId};
use crate::kernel::term::{Atom, Atoms, Cell, Error, Heap, Number, Result, View};

/// Which variable on a heap each owned variable stands for. It holds until the machine next runs.
#[derive(Default)]
pub(super) struct Variables(FxHashMap<VariableId, Cell>);

impl Variables {
    pub(super) fn pairing(ids: &[VariableId], cells: Vec<Cell>) -> Self {
        Self(ids.iter().copied().zip(cells).collect())
    }

    /// The owned variables that stand for these, which have been exported.
    pub(super) fn ids(&self, cells: &[Cell]) -> Vec<VariableId> {
        let by_cell: FxHashMap<_, _> = self.0.iter().map(|(&id, &cell)| (cell, id)).collect();
        cells.iter().map(|cell| by_cell[cell]).collect()
    }
}

/// Puts a copy of `term` on the heap.
pub(super) fn import(
    term: &Term,
    heap: &mut Heap,
    atoms: &mut Atoms,
    variables: &mut Variables,
) -> Result<Cell> {
    let mut heap = heap.draft();
    // The copies of the parts that may be met again, by their addresses.
    let mut copies: FxHashMap<usize, Cell> = FxHashMap::default();
    let mut pending: SmallVec<[(Option<Cell>, Part); 8]> = SmallVec::new();
    let (mut root, mut next) = (Cell::NIL, Some((None, term.part())));
    while let Some((place, part)) = next {
        let address = part.shared_address();
        let cell = match (address.and_then(|address| copies.get(&address).copied()), part) {
            (Some(cell), _) => cell,
            (_, Part::Compound(compound)) => {
                let cell = heap.skeleton(atoms.intern(compound.name()), compound.arity())?;
                let holes = heap.args(heap.node(cell)).iter().enumerate().rev();
                pending.extend(holes.map(|(index, &hole)| (Some(hole), compound.part(index))));
                cell
            }
            (_, Part::Leaf(leaf)) => match leaf {
                Repr::Variable(id) => *variables.0.entry(*id).or_insert_with(|| heap.new_var()),
                Repr::Integer(value) => heap.integer(*value),
                Repr::Big(value) => heap.number(&Number::Big((**value).clone()))?,
                Repr::Rational(value) => heap.number(&Number::Rational((**value).clone()))?,
                Repr::Float(value) => heap.float(*value),
                Repr::Atom(text) => atoms.intern(text).into(),
                Repr::String(text) => heap.string(text)?,
                Repr::Compound(..) => unreachable!("a leaf is not compound"),
            },
        };
        if let Some(address) = address {
            copies.insert(address, cell);
        }
        match place {
            Some(place) => heap.fill(place, cell),
            None => root = cell,
        }
        next = pending.pop();
    }
    heap.ensure_room(0).map(|()| root)
}

/// Copies `roots` off the heap into one graph. Variables lose their attributes.
pub(super) fn export(
    roots: &[Cell],
    heap: &Heap,
    atoms: &Atoms,
    variables: &mut Variables,
) -> Result<Vec<Term>> {
    let mut exporter = Exporter {
        heap,
        atoms,
        variables,
        slots: Vec::new(),
        has_joins: false,
        pending: Vec::new(),
        positions: FxHashMap::default(),
        leaves: FxHashMap::default(),
        texts: FxHashMap::default(),
    };
    let roots = roots.iter().map(|&root| exporter.slot(root));
    let roots = roots.collect::<Result<SmallVec<[_; 4]>>>()?;
    while let Some((position, cell)) = exporter.pending.pop() {
        for (place, &arg) in (position as usize + 1..).zip(heap.args(heap.node(cell))) {
            exporter.slots[place] = exporter.slot(arg)?;
        }
    }
    exporter.slots.shrink_to_fit();
    let graph =
        LazyCell::new(|| Arc::new(Graph { slots: exporter.slots, has_joins: exporter.has_joins }));
    let term = |slot| match slot {
        Slot::Outer(term) => term,
        Slot::Inner(position) => Term(Repr::Compound(Arc::clone(&graph), position)),
        Slot::Functor(..) => unreachable!("a functor is no term"),
    };
    Ok(roots.into_iter().map(term).collect())
}

struct Exporter<'a> {
    heap: &'a Heap,
    atoms: &'a Atoms,
    variables: &'a mut Variables,
    slots: Vec<Slot>,
    has_joins: bool,
    /// The compound terms whose arguments have yet to be copied.
    pending: Vec<(u32, Cell)>,
    positions: FxHashMap<Cell, u32>,
    /// The copies of variables, strings and big integers.
    leaves: FxHashMap<Cell, Repr>,
    texts: FxHashMap<Atom, Text>,
}

impl Exporter<'_> {
    fn slot(&mut self, cell: Cell) -> Result<Slot> {
        let (heap, cell) = (self.heap, self.heap.deref(cell));
        let leaves = &mut self.leaves;
        let mut once =
            |make: &mut dyn FnMut() -> Repr| leaves.entry(cell).or_insert_with(make).clone();
        Ok(Slot::Outer(Term(match heap.view(cell) {
            View::Compound(_) => return self.position(cell).map(Slot::Inner),
            View::Int(value) => Repr::Integer(value),
            View::Float(value) => Repr::Float(value),
            View::Atom(atom) => Repr::Atom(self.text(atom)),
            View::Rational(boxed) => {
                once(&mut || Repr::Rational(heap.rational_value(boxed).into()))
            }
            View::Big(big) => once(&mut || Term::from_big(heap.big_value(big)).0),
            View::String(string) => once(&mut || Term::string(heap.string_text(string)).0),
            View::Var(_) => once(&mut || {
                let id = VariableId::fresh();
                self.variables.0.insert(id, cell);
                Repr::Variable(id)
            }),
        })))
    }

    fn text(&mut self, atom: Atom) -> Text {
        self.texts.entry(atom).or_insert_with(|| Arc::new(self.atoms.text(atom).into())).clone()
    }

    /// Where the copy of a compound term is, or will be.
    fn position(&mut self, cell: Cell) -> Result<u32> {
        let end = u32::try_from(self.slots.len()).map_err(|_| Error::OUT_OF_MEMORY)?;
        let position = *self.positions.entry(cell).or_insert(end);
        if position == end {
            let node = self.heap.node(cell);
            let name = self.text(node.name());
            self.slots.push(Slot::Functor(name, node.arity() as u32));
            self.slots.extend((0..node.arity()).map(|_| Slot::Inner(position)));
            self.pending.push((position, cell));
        } else {
            self.has_joins = true;
        }
        Ok(position)
    }
}
