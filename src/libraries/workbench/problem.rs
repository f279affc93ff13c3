//! Reads a set of equations, which share their variables by name.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Stop;
use super::terms::{Equation, Part, Symbol, Term, Terms};
use crate::kernel::syntax::{Operators, Span};
use crate::kernel::term::{Atoms, Cell, Tag, atom};
use crate::kernel::unify::Store;
use crate::system::syntax::{self, ReadOptions, ReadTerm, SyntaxError};

const HEAP_LIMIT: usize = 1 << 30;

pub(crate) struct Problem {
    pub(super) terms: Terms,
    pub(super) equations: Vec<Equation>,
    /// One for each variable, in order of first occurrence.
    names: Vec<Name>,
    /// Holds the boxed constants, and is scratch space for the engine's unifier and writer.
    pub(super) store: RefCell<Store>,
    pub(super) atoms: Atoms,
    pub(super) operators: Operators,
}

pub(super) struct Name {
    pub(super) text: String,
    /// The input has `_`, and the text is made up.
    pub(super) is_anonymous: bool,
}

impl Problem {
    pub(super) fn variables(&self) -> impl ExactSizeIterator<Item = Term> + use<> {
        (0..self.names.len()).map(Term::at)
    }

    pub(super) fn name(&self, variable: Term) -> &Name {
        &self.names[variable.index()]
    }

    pub(crate) fn has_binary_symbol(&self, name: &str) -> bool {
        self.terms.all().any(|term| self.binary_name(self.terms.symbol(term)) == Some(name))
    }

    pub(super) fn binary_name(&self, symbol: Symbol) -> Option<&str> {
        let Symbol::Function(functor) = symbol else { return None };
        (functor.arity() == 2).then(|| self.atoms.text(functor.name()))
    }

    /// The number of symbols in the input.
    pub(super) fn size(&self) -> usize {
        let arguments = self.terms.all().map(|term| self.terms.arguments(term).len());
        2 * self.equations.len() + arguments.sum::<usize>()
    }
}

#[derive(Debug)]
pub(crate) enum InputError {
    Syntax(SyntaxError),
    NotAnEquation(Span),
}

pub(crate) struct ProblemReader {
    store: Store,
    atoms: Atoms,
    operators: Operators,
    options: ReadOptions,
    variables: FxHashMap<String, Cell>,
    equations: Vec<[Cell; 2]>,
}

impl ProblemReader {
    pub(crate) fn new(options: ReadOptions) -> std::io::Result<Self> {
        let mut atoms = Atoms::default();
        Ok(Self {
            store: Store::new(HEAP_LIMIT)?,
            operators: Operators::standard(&mut atoms),
            atoms,
            options,
            variables: FxHashMap::default(),
            equations: Vec::new(),
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.equations.is_empty()
    }

    /// Reads one equation, or several joined by commas. The full stop is optional.
    pub(crate) fn read_one(&mut self, text: &str) -> Result<(), InputError> {
        let Self { store, atoms, operators, options, .. } = self;
        let read = syntax::read_whole_term(text, &mut store.heap, atoms, operators, options);
        self.add(read.map_err(InputError::Syntax)?)
    }

    /// Reads equations that each end with a full stop.
    pub(crate) fn read_all(&mut self, text: &str) -> Result<(), InputError> {
        let mut start = 0;
        loop {
            let Self { store, atoms, operators, options, .. } = self;
            let read = syntax::read_term(text, start, &mut store.heap, atoms, operators, options);
            let Some(clause) = read.result.map_err(InputError::Syntax)? else { return Ok(()) };
            self.add(clause)?;
            start = read.end;
        }
    }

    fn add(&mut self, clause: ReadTerm) -> Result<(), InputError> {
        for variable in clause.variables {
            let first = *self.variables.entry(variable.name).or_insert(variable.cell);
            self.store.unify(variable.cell, first).expect("two variables unify");
        }
        let heap = &mut self.store.heap;
        let mut pending = vec![clause.term];
        while let Some(term) = pending.pop() {
            if let Some([first, second]) = heap.matching(term, atom::COMMA) {
                pending.extend([second, first]);
            } else {
                let sides = heap.matching(term, atom::EQUALS);
                self.equations.push(sides.ok_or(InputError::NotAnEquation(clause.span))?);
            }
        }
        Ok(())
    }

    /// For `matching`, every variable that occurs on a right side becomes rigid.
    pub(crate) fn finish(mut self, matching: bool) -> Result<Problem, Stop> {
        let heap = &mut self.store.heap;
        let sides = heap.list(self.equations.iter().flatten().copied())?;
        let fixed = heap.list(self.equations.iter().filter(|_| matching).map(|sides| sides[1]))?;
        let rigid: FxHashSet<Cell> = heap.variables(fixed).into_iter().collect();
        let cells = heap.variables(sides);

        let mut terms = Terms::default();
        let mut variables = FxHashMap::default();
        for (index, &cell) in cells.iter().enumerate() {
            variables.insert(cell, terms.add(Symbol::Variable(Term::at(index)), &[]));
        }
        let heap = &*heap;
        let mut boxed = FxHashMap::default();
        let mut import = |cell| {
            terms.build(cell, |_, cell, arguments| {
                let cell = heap.deref(cell);
                Ok(Part::New(match cell.tag() {
                    Tag::Ref if rigid.contains(&cell) => Symbol::Rigid(variables[&cell]),
                    Tag::Ref => return Ok(Part::Existing(variables[&cell])),
                    Tag::Structure | Tag::List => {
                        arguments.extend(heap.args(heap.node(cell)));
                        Symbol::Function(heap.node(cell).functor)
                    }
                    Tag::Boxed => {
                        Symbol::Constant(*boxed.entry(heap.box_cells(cell)).or_insert(cell))
                    }
                    _ => Symbol::Constant(cell),
                }))
            })
        };
        let equations = self.equations.iter().map(|&[s, t]| Ok((import(s)?, import(t)?)));
        let equations = equations.collect::<Result<_, Stop>>()?;
        let names = self.names(&cells);
        let Self { store, atoms, operators, .. } = self;
        Ok(Problem { terms, equations, names, store: store.into(), atoms, operators })
    }

    fn names(&self, variables: &[Cell]) -> Vec<Name> {
        let given: FxHashMap<Cell, &String> =
            self.variables.iter().map(|(name, &cell)| (cell, name)).collect();
        let mut unused =
            (1..).map(|n| format!("_{n}")).filter(|name| !self.variables.contains_key(name));
        let name = |cell| match given.get(cell) {
            Some(&text) => Name { text: text.clone(), is_anonymous: false },
            None => Name { text: unused.next().expect("numbers never end"), is_anonymous: true },
        };
        variables.iter().map(name).collect()
    }
}
