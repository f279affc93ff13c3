//! Reads a set of equations, which share their variables by name.

use std::cell::RefCell;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Stop;
use super::notation::Spellings;
use super::terms::{Equation, Part, Symbol, Term, Terms};
use crate::kernel::syntax::{Operators, Span};
use crate::kernel::term::{Atoms, Cell, Tag, atom};
use crate::kernel::unify::Store;
use crate::system::engine::flags::Dialect;
use crate::system::syntax::{self, ReadOptions, ReadTerm, SyntaxError};

pub(crate) struct Problem {
    pub(super) terms: Terms,
    pub(super) equations: Vec<Equation>,
    /// One for each variable, in order of first occurrence.
    names: Vec<Name>,
    /// Holds the boxed constants, and is scratch space for the engine's unifier and writer.
    pub(super) store: RefCell<Store>,
    pub(super) atoms: Atoms,
    pub(super) operators: Operators,
    pub(super) spellings: Spellings,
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

    /// Of variables that are only equal to each other, the one with the greatest stays free: the
    /// last that has a name, or else the first. Every algorithm binds the others, so that its steps
    /// lead to the same unifier.
    pub(super) fn seniority(&self, variable: Term) -> isize {
        let position = variable.index() as isize;
        if self.name(variable).is_anonymous { -1 - position } else { position }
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
    spellings: Spellings,
}

impl ProblemReader {
    /// `heap_bytes` bounds the terms that are read and written.
    pub(crate) fn new(dialect: Dialect, heap_bytes: usize) -> std::io::Result<Self> {
        let (swi, double_quotes) = (dialect == Dialect::Swi, dialect.double_quotes());
        let options = ReadOptions { swi, double_quotes, ..ReadOptions::default() };
        let mut atoms = Atoms::default();
        Ok(Self {
            store: Store::new(heap_bytes)?,
            operators: Operators::standard(&mut atoms),
            atoms,
            options,
            variables: FxHashMap::default(),
            equations: Vec::new(),
            spellings: Spellings::default(),
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.equations.is_empty()
    }

    /// Reads one equation, or several joined by commas. The full stop is optional.
    pub(crate) fn read_one(&mut self, text: &str) -> Result<(), InputError> {
        self.note_spellings(text);
        let read = self.read_whole(text).map_err(InputError::Syntax)?;
        self.add(read)
    }

    /// Reads a term for [`equate`](Self::equate).
    pub(crate) fn read_side(&mut self, text: &str) -> Result<Cell, SyntaxError> {
        self.note_spellings(text);
        let read = self.read_whole(text)?;
        Ok(self.share_variables(read))
    }

    pub(crate) fn equate(&mut self, sides: [Cell; 2]) {
        self.equations.push(sides);
    }

    fn read_whole(&mut self, text: &str) -> Result<ReadTerm, SyntaxError> {
        let Self { store, atoms, operators, options, .. } = self;
        syntax::read_whole_term(text, &mut store.heap, atoms, operators, options)
    }

    fn note_spellings(&mut self, text: &str) {
        for word in Spellings::candidates(text, self.options.swi) {
            if let Ok(read) = self.read_whole(word) {
                self.spellings.add(word, read.term, &self.store.heap);
            }
        }
    }

    /// Reads equations that each end with a full stop.
    pub(crate) fn read_all(&mut self, text: &str) -> Result<(), InputError> {
        self.note_spellings(text);
        let mut start = 0;
        loop {
            let Self { store, atoms, operators, options, .. } = self;
            let read = syntax::read_term(text, start, &mut store.heap, atoms, operators, options);
            let Some(clause) = read.result.map_err(InputError::Syntax)? else { return Ok(()) };
            self.add(clause)?;
            start = read.end;
        }
    }

    /// The term, with each variable the same as any earlier one of that name.
    fn share_variables(&mut self, read: ReadTerm) -> Cell {
        for variable in read.variables {
            let first = *self.variables.entry(variable.name).or_insert(variable.cell);
            self.store.unify(variable.cell, first).expect("two variables unify");
        }
        read.term
    }

    fn add(&mut self, clause: ReadTerm) -> Result<(), InputError> {
        let (span, mut pending) = (clause.span, vec![self.share_variables(clause)]);
        let heap = &self.store.heap;
        while let Some(term) = pending.pop() {
            if let Some([first, second]) = heap.matching(term, atom::COMMA) {
                pending.extend([second, first]);
            } else {
                let sides = heap.matching(term, atom::EQUALS);
                self.equations.push(sides.ok_or(InputError::NotAnEquation(span))?);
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
        let Self { store, atoms, operators, spellings, .. } = self;
        Ok(Problem { terms, equations, names, store: store.into(), atoms, operators, spellings })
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
