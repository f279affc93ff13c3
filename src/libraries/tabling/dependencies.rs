//! What incremental tables depend on, and finding those that a change makes stale.
//!
//! A table depends on the incremental tables that it has called, and on its calls of incremental
//! dynamic predicates. Such a call is kept as an *outline*: its first few symbols, breadth first.
//! Calls whose outlines have variables in the same places share a hash table, so a clause that is
//! added or erased finds those that it may match with one search for each such shape.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::list::{List, numbers};
use super::rows::Rows;
use super::tables::TableId;
use super::terms::Word;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::database::Terms;
use crate::kernel::term::{Cell, Heap, Record, atom};
use crate::system::extension::{counted, kept};

numbers! {
    /// A linked list of tables: one more than the position of its first link, or 0 if it is empty.
    Dependents;
}

/// The symbols of an outline beyond those of the arguments themselves.
const INNER_SYMBOLS: usize = 12;
/// With this many shapes of one predicate, further ones keep only the first arguments.
const MANY_SHAPES: usize = 32;
const FIRST_ARGUMENTS: usize = 3;

/// For each place of an outline: 0 for a variable, or else one more than the symbol's arity.
type Shape = SmallVec<[u32; 16]>;

/// The calls of one predicate whose outlines have one shape.
struct Calls {
    shape: List<u32>,
    /// The symbols of each, and then its dependents.
    rows: Rows,
}

#[derive(Clone, Copy)]
struct Link {
    table: TableId,
    next: Dependents,
}

#[derive(Default)]
struct Links {
    all: List<Link>,
}

#[derive(Default)]
pub(super) struct Dependencies {
    links: Links,
    /// The number of links at which to drop those that are stale or repeated.
    compaction_due: usize,
    of_tables: List<Dependents>,
    of_calls: counted::HashMap<PredicateId, List<Calls>>,
    /// The tables that depend on calls which nobody has seen.
    of_any_change: Dependents,
}

kept!(plain Link);
kept!(Calls { shape, rows });
kept!(Dependencies { links, compaction_due, of_tables, of_calls, of_any_change });
kept!(Links { all });

impl Dependents {
    fn from_word(word: Word) -> Self {
        Self(word.as_int().unwrap_or_default() as u32)
    }

    fn to_word(self) -> Word {
        Word::int(self.0.into())
    }
}

impl Links {
    fn tables(&self, list: Dependents) -> impl Iterator<Item = TableId> {
        let first = |list: Dependents| self.all.get(list.index().wrapping_sub(1));
        std::iter::successors(first(list), move |link| first(link.next)).map(|link| link.table)
    }

    #[inline]
    fn add(&mut self, next: Dependents, table: TableId) -> Dependents {
        if self.tables(next).next() == Some(table) {
            return next;
        }
        self.all.push(Link { table, next });
        Dependents(self.all.count())
    }
}

/// The symbol of a term that is no variable, and its arguments.
fn symbol(terms: &impl Terms, term: Cell) -> (Word, &[Cell]) {
    if let Some(constant) = term.as_int().map(Word::int).or(term.as_atom().map(Word::atom)) {
        (constant, &[])
    } else if term.is_compound() {
        let (functor, args) = terms.parts(term);
        (Word::atom(functor.name()), args)
    } else {
        let words = terms.words(term);
        let sample = (words.first(), &words[words.len().saturating_sub(16)..]);
        (Word::int((FxBuildHasher.hash_one(sample) >> 8) as i64), &[])
    }
}

/// The shape and the symbols of the first `size` places of a call.
fn outline(heap: &Heap, args: &[Cell], size: usize) -> (Shape, SmallVec<[Word; 16]>) {
    let mut queue: SmallVec<[_; 16]> = args.iter().copied().take(size).collect();
    let (mut shape, mut symbols) = (Shape::new(), SmallVec::new());
    while let Some(term) = queue.get(shape.len()).map(|&term| heap.deref(term)) {
        if term.is_var() {
            shape.push(0);
        } else {
            let (word, inner) = symbol(heap, term);
            shape.push(1 + inner.len() as u32);
            symbols.push(word);
            queue.extend(inner.iter().copied().take(size - queue.len()));
        }
    }
    (shape, symbols)
}

/// The symbols that a clause's head has where the shape has some, or none where it has a variable.
/// It fails if the head can match no call of this shape.
fn symbols_at(
    clause: &Record,
    args: &[Cell],
    shape: &[u32],
) -> Option<SmallVec<[Option<Word>; 16]>> {
    let mut queue: SmallVec<[_; 16]> = args.iter().copied().map(Some).take(shape.len()).collect();
    let mut symbols = SmallVec::new();
    for (place, arity) in
        shape.iter().enumerate().filter_map(|(at, it)| Some((at, it.checked_sub(1)?)))
    {
        let found =
            queue.get(place)?.filter(|term| !term.is_var()).map(|term| symbol(clause, term));
        if found.is_some_and(|(_, inner)| inner.len() != arity as usize) {
            return None;
        }
        symbols.push(found.map(|(word, _)| word));
        let inner = (0..arity as usize).map(|index| found.map(|(_, inner)| inner[index]));
        queue.extend(inner.take(shape.len() - queue.len()));
    }
    Some(symbols)
}

/// The head and the body of a stored clause.
pub(super) fn head_and_body(clause: &Record) -> (Cell, Option<Cell>) {
    let term = clause.cells()[0];
    match term.is_compound().then(|| clause.parts(term)) {
        Some((functor, &[head, body])) if functor.name() == atom::NECK => (head, Some(body)),
        _ => (term, None),
    }
}

/// Adding.
impl Dependencies {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.links.all.is_empty()
    }

    pub(super) fn add_table(&mut self, source: TableId, dependent: TableId) {
        while self.of_tables.len() <= source.index() {
            self.of_tables.push(Dependents::default());
        }
        self.of_tables[source.index()] = self.links.add(self.of_tables[source.index()], dependent);
    }

    pub(super) fn add_any_change(&mut self, dependent: TableId) {
        self.of_any_change = self.links.add(self.of_any_change, dependent);
    }

    pub(super) fn add_call(
        &mut self,
        heap: &Heap,
        id: PredicateId,
        args: &[Cell],
        dependent: TableId,
    ) {
        let all = self.of_calls.entry(id).or_default();
        let position =
            |all: &[Calls], shape: &Shape| all.iter().position(|it| it.shape[..] == shape[..]);
        let (mut shape, mut row) = outline(heap, args, args.len() + INNER_SYMBOLS);
        let mut found = position(all, &shape);
        if found.is_none() && all.len() >= MANY_SHAPES {
            let size =
                if all.len() < 2 * MANY_SHAPES { args.len().min(FIRST_ARGUMENTS) } else { 0 };
            (shape, row) = outline(heap, args, size);
            found = position(all, &shape);
        }
        let found = found.unwrap_or_else(|| {
            all.push(Calls { shape: shape.into_iter().collect(), rows: Rows::new(row.len(), 1) });
            all.len() - 1
        });
        let rows = &mut all[found].rows;
        if let Some(number) = rows.find(&row) {
            let list = &mut rows.values_mut(number)[0];
            *list = self.links.add(Dependents::from_word(*list), dependent).to_word();
        } else {
            row.push(self.links.add(Dependents::default(), dependent).to_word());
            rows.push(&row, None);
        }
    }

    #[inline]
    pub(super) fn is_due_for_compaction(&self) -> bool {
        const FEW_LINKS: usize = 1 << 12;
        self.links.all.len() > self.compaction_due + FEW_LINKS
    }

    /// Keeps one link for each dependent that `is_current`. There are no more than `tables`.
    pub(super) fn compact(&mut self, tables: usize, is_current: impl Fn(TableId) -> bool) {
        if self.is_empty() {
            return *self = Self::default();
        }
        let (old, mut last_lists) = (std::mem::take(&mut self.links), List::filled(tables, 0));
        let mut copy = |list: Dependents| {
            let kept = old.tables(list).filter(|&table| {
                is_current(table)
                    && std::mem::replace(&mut last_lists[table.index()], list.0) != list.0
            });
            kept.fold(Dependents::default(), |next, table| self.links.add(next, table))
        };
        self.of_any_change = copy(self.of_any_change);
        self.of_tables.iter_mut().for_each(|list| *list = copy(*list));
        self.of_calls.retain(|_, all| {
            for Calls { rows, .. } in all.iter_mut() {
                let old = std::mem::replace(rows, Rows::new(rows.key_width(), 1));
                for mut row in old.iter().map(SmallVec::<[Word; 16]>::from) {
                    let list = copy(Dependents::from_word(row[old.key_width()]));
                    row[old.key_width()] = list.to_word();
                    if list != Dependents::default() {
                        rows.push(&row, None);
                    }
                }
            }
            all.retain(|calls| calls.rows.len() > 0);
            !all.is_empty()
        });
        self.of_tables.truncate(tables);
        self.compaction_due = 2 * self.links.all.len() + tables;
    }
}

/// Taking. Each of these adds dependents to `stale`, and forgets them.
impl Dependencies {
    pub(super) fn take_of_table(&mut self, source: TableId, stale: &mut List<TableId>) {
        if let Some(list) = self.of_tables.get_mut(source.index()) {
            stale.extend(self.links.tables(std::mem::take(list)));
        }
    }

    pub(super) fn take_of_clause(
        &mut self,
        id: PredicateId,
        clause: &Record,
        stale: &mut List<TableId>,
    ) {
        stale.extend(self.links.tables(std::mem::take(&mut self.of_any_change)));
        let args = clause.arguments(head_and_body(clause).0);
        for Calls { shape, rows } in
            self.of_calls.get_mut(&id).into_iter().flat_map(|all| all.iter_mut())
        {
            let Some(symbols) = symbols_at(clause, args, shape) else { continue };
            let key: Option<SmallVec<[_; 16]>> = symbols.iter().copied().collect();
            let numbers = match key {
                Some(key) => rows.find(&key).map_or(0..0, |number| number..number + 1),
                None => 0..rows.len(),
            };
            for number in numbers {
                if symbols
                    .iter()
                    .zip(rows.key(number))
                    .all(|(own, word)| own.is_none_or(|it| it == *word))
                {
                    let list = std::mem::replace(&mut rows.values_mut(number)[0], Word::int(0));
                    stale.extend(self.links.tables(Dependents::from_word(list)));
                }
            }
        }
    }
}
