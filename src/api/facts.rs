//! Adding and removing clauses in bulk, from terms.

use super::transfer::{Variables, import};
use super::{Error, Machine, Term};
use crate::kernel::term::{self, Cell};
use crate::kernel::vm::Parts;
use crate::system::engine::Engine;

/// The most terms that one query takes. Opening it then costs little, and they stay in the cache.
const BATCH: usize = 256;

impl Machine {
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
