//! Adding and removing clauses in bulk, from Rust values.

use smallvec::SmallVec;

use super::term::Repr;
use super::transfer::{Variables, import};
use super::{Error, Machine, Term};
use crate::kernel::compile::{Module, Origin};
use crate::kernel::term::{self, Cell, Functor, atom};
use crate::kernel::vm::{NewClause, Parts};
use crate::system::engine::Engine;

/// The most terms that one query takes. Opening it then costs little, and they stay in the cache.
const BATCH: usize = 256;

impl Machine {
    /// Adds a fact of the predicate `name` in `user` for each row of arguments, as `assertz/1` does,
    /// and returns how many there were. No term is built for a row, so this is the fastest way in.
    ///
    /// ```
    /// let mut machine = herbrand::Machine::new()?;
    /// machine.assert_facts("capital", [["france", "paris"], ["peru", "lima"]])?;
    /// assert_eq!(machine.query("capital(peru, C)").first()?.unwrap().to_string(), "C = lima");
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`assert_all`](Self::assert_all). [`Error::Misuse`] at a row that is not as long as the
    /// first, or if the rows would be rules or have modules, as with the name `:-`.
    pub fn assert_facts<R>(
        &mut self,
        name: &str,
        rows: impl IntoIterator<Item = R>,
    ) -> Result<usize, Error>
    where
        R: IntoIterator<Item: Into<Term>>,
    {
        let mut rows = rows.into_iter().fuse();
        let Some(first) = rows.next() else { return Ok(0) };
        let first: Vec<Term> = first.into_iter().map(Into::into).collect();
        let arity = first.len();
        if arity == 2 && matches!(name, ":-" | "=>" | ":") {
            return Err(Error::misuse(format!("a term ({name})/2 is not a fact")));
        }
        // This makes every check of the predicate, so the other rows need none.
        let mut count = self.assert_all([Term::compound(name, first)])?;
        loop {
            let before = count;
            let build = |engine: &mut Engine| {
                add_rows(engine, (name, arity), &mut rows, &mut count)?;
                // Running any goal lets tables hear of the changes.
                Ok([atom::TRUE.into(), Cell::NIL])
            };
            self.run_once(Default::default(), build, |_, _| Ok(()))?;
            if count == before {
                return Ok(count);
            }
        }
    }

    /// Adds each term as the last clause of its predicate, as `assertz/1` does, and returns how many
    /// there were. A term may be a fact, a rule, or `Module:Clause`. The limits on inferences and
    /// time do not apply.
    ///
    /// ```
    /// use herbrand::{Machine, Term};
    ///
    /// let mut machine = Machine::new()?;
    /// machine.assert_all((1..=1000).map(|n| Term::compound("square", [n, n * n])))?;
    /// assert_eq!(machine.query("square(N, 144)").first()?.unwrap().to_string(), "N = 12");
    ///
    /// machine.retract_all([Term::compound("square", [Term::from(12), Term::variable()])])?;
    /// assert!(machine.query("square(_, 144)").first()?.is_none());
    /// # Ok::<(), herbrand::Error>(())
    /// ```
    ///
    /// # Errors
    /// An [`Error::Exception`] for the first term that `assertz/1` refuses, or for which there is no
    /// memory. The terms before it have been added, and none after it.
    pub fn assert_all(
        &mut self,
        clauses: impl IntoIterator<Item: Into<Term>>,
    ) -> Result<usize, Error> {
        self.in_batches("$host_assert", clauses)
    }

    /// For each term, removes every clause whose head unifies with it, as `retractall/1` does.
    ///
    /// # Errors
    /// An [`Error::Exception`] for the first term that `retractall/1` refuses. The terms before it
    /// have had their effect.
    pub fn retract_all(&mut self, heads: impl IntoIterator<Item: Into<Term>>) -> Result<(), Error> {
        self.in_batches("$host_retract", heads).map(drop)
    }

    /// Calls `driver/1` on lists of the terms, and counts them. Going through Prolog means that
    /// tables hear of the changes, and that the atoms of removed clauses are collected.
    fn in_batches(
        &mut self,
        driver: &'static str,
        terms: impl IntoIterator<Item: Into<Term>>,
    ) -> Result<usize, Error> {
        let (mut terms, mut count) = (terms.into_iter().fuse(), 0);
        let mut batch: Vec<Term> = Vec::with_capacity(BATCH);
        self.end_query();
        loop {
            // The host's iterator may panic, so it runs while nothing is on the heap.
            batch.extend(terms.by_ref().take(BATCH - batch.len()).map(Into::into));
            if batch.is_empty() {
                return Ok(count);
            }
            let mut taken = 0;
            let build = |engine: &mut Engine| {
                let list = put_some(engine, &batch, &mut taken);
                let list = list.map_err(|error| Error::raised(engine, error))?;
                engine.reporter.query = Default::default();
                Ok([engine.system_term(driver, [list]), Cell::NIL])
            };
            self.run_once(Default::default(), build, |_, _| Ok(()))?;
            batch.drain(..taken);
            count += taken;
        }
    }
}

/// Adds a batch of rows to a dynamic predicate, and counts them.
fn add_rows(
    engine: &mut Engine,
    (name, arity): (&str, usize),
    rows: impl Iterator<Item: IntoIterator<Item: Into<Term>>>,
    count: &mut usize,
) -> Result<(), Error> {
    let (module, functor) = (Module::USER, Functor::new(engine.atoms_mut().intern(name), arity));
    let id = engine.vm.dynamic_predicate(module, functor);
    let id = id.map_err(|error| Error::raised(engine, error))?;
    let reserve = engine.heap().room() - engine.heap().room() / 16;
    let mut args: SmallVec<[Cell; 8]> = SmallVec::new();
    for row in rows.take(4 * BATCH) {
        let mut variables = Variables::default();
        args.clear();
        // One too many is enough to tell.
        for value in row.into_iter().take(arity + 1) {
            let Parts { heap, atoms, .. } = engine.vm.parts();
            let cell = match value.into() {
                Term(Repr::Integer(value)) => heap.ensure_room(0).map(|()| heap.integer(value)),
                other => import(&other, heap, atoms, &mut variables),
            };
            args.push(cell.map_err(|error| Error::raised(engine, error))?);
        }
        if args.len() != arity {
            let number = *count + 1;
            return Err(Error::misuse(format!("row {number} is not as long as the first")));
        }
        let term = match arity {
            0 => Ok(functor.name().into()),
            _ => engine.heap_mut().compound(functor.name(), &args),
        };
        let add = |term| {
            engine.vm.add_clause(id, NewClause { module, functor, term }, Origin::default(), false)
        };
        term.and_then(add).map_err(|error| Error::raised(engine, error))?;
        *count += 1;
        if engine.heap().room() < reserve {
            break;
        }
    }
    Ok(())
}

/// A list of the first terms: at least one, and no more than leave most of the heap free.
fn put_some(engine: &mut Engine, terms: &[Term], taken: &mut usize) -> term::Result<Cell> {
    let Parts { heap, atoms, .. } = engine.vm.parts();
    let (reserve, mut cells) = (heap.room() - heap.room() / 16, Vec::with_capacity(terms.len()));
    for term in terms {
        match import(term, heap, atoms, &mut Variables::default()) {
            Ok(cell) => cells.push(cell),
            Err(error) if cells.is_empty() => return Err(error),
            // It starts the next batch, so that those before it are not lost.
            Err(_) => break,
        }
        if heap.room() < reserve {
            break;
        }
    }
    *taken = cells.len();
    Ok(cells.into_iter().rfold(Cell::NIL, |tail, head| heap.cons(head, tail)))
}
