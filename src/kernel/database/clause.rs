//! One stored clause, and the generations in which it is alive.

use super::terms::Terms;
use crate::kernel::compile::{CodeAddr, Origin};
use crate::kernel::term::{Cell, Functor, Heap, Record, Result, Tag, atom};

/// Each addition or removal of a clause starts a generation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Generation(pub(super) i64);

impl Generation {
    const NEVER: Self = Self(i64::MAX);

    pub(super) fn advance(&mut self) -> Self {
        self.0 += 1;
        *self
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ClauseCode {
    /// With the number of times that it has been tried.
    NotCompiled(u8),
    Compiled(CodeAddr),
    /// Too large to compile.
    Interpreted,
}

pub(crate) struct Clause {
    /// `Head :- Body`, or the head of a fact.
    pub(crate) record: Record,
    pub(crate) origin: Origin,
    /// The generation that added it, negated if at the front. Clauses are tried in this order.
    pub(super) order: i64,
    pub(super) erased: Generation,
    /// A [`ClauseCode`] in one word: no code lies at either end of the address space.
    code: u64,
}

/// A copy has no code, which belongs to one database.
impl Clone for Clause {
    fn clone(&self) -> Self {
        Self { record: self.record.clone(), code: 0, ..*self }
    }
}

impl Clause {
    pub(super) fn new(record: Record, origin: Origin, added: Generation, at_front: bool) -> Self {
        let order = if at_front { -added.0 } else { added.0 };
        Self { record, origin, order, erased: Generation::NEVER, code: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.record.bytes()
    }

    /// No other clause has the same.
    #[inline]
    pub(crate) fn added(&self) -> Generation {
        Generation(self.order.abs())
    }

    #[inline]
    pub(crate) fn is_erased(&self) -> bool {
        self.erased != Generation::NEVER
    }

    #[inline(always)]
    pub(crate) fn is_rule(&self) -> bool {
        let cells = self.record.cells();
        cells[0].has(Tag::Structure) && cells[1] == Functor::new(atom::NECK, 2).cell()
    }

    /// Puts a copy on the heap, and returns its head and its body.
    #[inline]
    pub(crate) fn load(&self, heap: &mut Heap) -> Result<[Cell; 2]> {
        let term = heap.load(&self.record)?;
        Ok(heap.matching(term, atom::NECK).unwrap_or([term, atom::TRUE.into()]))
    }

    /// The arguments of the head, as cells of the record.
    #[inline(always)]
    pub(crate) fn head(&self) -> &[Cell] {
        if let [root, functor, rest @ ..] = self.record.cells()
            && root.has(Tag::Structure)
        {
            let functor = Functor::from_cell(*functor);
            let is_rule = functor == Functor::new(atom::NECK, 2);
            return if is_rule { self.record.arguments(rest[0]) } else { &rest[..functor.arity()] };
        }
        self.record.arguments(self.record.cells()[0])
    }

    #[inline]
    pub(crate) fn code(&self) -> ClauseCode {
        match u8::try_from(self.code) {
            Ok(tries) => ClauseCode::NotCompiled(tries),
            _ if self.code == u64::MAX => ClauseCode::Interpreted,
            _ => ClauseCode::Compiled(CodeAddr::from_word(Cell::from_bits(self.code))),
        }
    }

    pub(crate) fn set_code(&mut self, code: ClauseCode) {
        self.code = match code {
            ClauseCode::NotCompiled(tries) => tries.into(),
            ClauseCode::Interpreted => u64::MAX,
            ClauseCode::Compiled(start) => start.to_word().bits(),
        };
    }
}
