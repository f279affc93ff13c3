//! The compiler: clauses in, instructions out.
//!
//! | pass | file |
//! | --- | --- |
//! | grammar rules become clauses | `grammar` |
//! | a term becomes a body | `body` |
//! | a clause becomes simple goals | `lower/` |
//! | switches on arguments sort the clauses into chains | `index` |
//! | a head is specialised to what its chain knows | `head` |
//! | goals become instructions, and variables registers | `generate/` |
//! | instructions are fused and encoded | `assemble` |
//!
//! A predicate is compiled on its first call, once for each pattern of [`FreshArgs`].

mod assemble;
mod body;
mod code;
mod fused_runs;
mod fusion;
mod generate;
mod goal;
mod head;
mod index;
pub(crate) mod instruction;
mod lower;
pub(crate) mod operand;

pub(crate) use assemble::{Assembly, SWITCH_ENTRY_UNITS, SwitchEntry, WAKE_FLAG, switch_position};
pub(crate) use body::{Control, is_control, strip_module, to_body, to_stored_body};
pub(crate) use code::{Code, CodeAddr, FileId, Note, Origin, Site};
pub(crate) use fused_runs::with_fusions;
pub(crate) use fusion::{FUSIONS, Step};
pub(crate) use instruction::with_instructions;
pub(crate) use lower::{Expansion, Inlines, Occurrence};

use crate::kernel::optimisations::{Optimisation, Optimisations};
use crate::kernel::term::{Atom, Atoms, Cell, Functor, Heap, atom};
use operand::{BuiltinId, LinkAddr, PredicateId};

/// The size of the register file.
pub(crate) const REGISTERS: usize = 4096;
/// A goal with more arguments than this is passed whole, in one register.
pub(crate) const MAX_REGISTER_ARITY: usize = 255;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub(crate) struct Module(pub(crate) Atom);

impl Module {
    pub(crate) const USER: Self = Self(atom::USER);
    pub(crate) const SYSTEM: Self = Self(atom::SYSTEM);
}

/// The arguments of a call that are *fresh*: unbound, without attributes, and out of reach of
/// everything else that the callee can see. Binding one cannot fail and needs no occurs check.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct FreshArgs(u16);

impl FreshArgs {
    pub(crate) const NONE: Self = Self(0);

    pub(crate) fn contains(self, position: usize) -> bool {
        position < u16::BITS as usize && self.0 >> position & 1 != 0
    }

    #[inline]
    pub(crate) fn bits(self) -> usize {
        self.0.into()
    }

    /// Positions beyond the sixteenth are left out, which is always safe.
    pub(crate) fn of(positions: impl IntoIterator<Item = usize>) -> Self {
        let tracked = positions.into_iter().filter(|&position| position < u16::BITS as usize);
        Self(tracked.fold(0, |bits, position| bits | 1 << position))
    }

    /// For `call/N`: the first argument gives way to `count` that are not fresh.
    #[inline]
    pub(crate) fn after_closure(self, count: usize) -> Self {
        Self((self.0 >> 1).checked_shl(count as u32).unwrap_or(0))
    }
}

/// What a goal's name means in a module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    /// The system's predicate, written in Rust.
    Builtin(BuiltinId),
    /// The system's predicate, written in Prolog. The compiler may inline it.
    System,
    Other,
}

/// The compiler's view of the database.
pub(crate) trait Linker {
    fn meaning(&mut self, module: Module, functor: Functor) -> Meaning;
    /// The library whose predicate this is.
    fn library_of(&mut self, module: Module, functor: Functor) -> Option<Module>;
    fn is_users(&self, module: Module, functor: Functor) -> bool;
    fn link(&mut self, module: Module, functor: Functor, fresh: FreshArgs) -> LinkAddr;
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub(crate) optimisations: Optimisations,
    /// Does the occurs check throw? Then no test may run ahead of a unification.
    pub(crate) check_throws: bool,
    /// Off for the textbook occurs check, which must see every binding.
    pub(crate) track_freshness: bool,
    /// Does `arg/3` enumerate an unbound position, as SWI-Prolog's does?
    pub(crate) enumerating_arg: bool,
    /// Are the clauses the program's own?
    pub(crate) is_users: bool,
    /// For a profile: a last call into the system or the library leaves its caller on the stack.
    pub(crate) keep_callers: bool,
}

impl Options {
    fn has(self, optimisation: Optimisation) -> bool {
        self.optimisations.has(optimisation)
    }
}

/// A clause on the heap.
#[derive(Clone, Copy)]
pub(crate) struct Source {
    pub(crate) head: Cell,
    /// As [`to_stored_body`] returns it.
    pub(crate) body: Cell,
    pub(crate) site: Site,
    /// If the occurs check throws, the first place in the head where it might: an argument, and an
    /// argument of that. No switch may look beyond it.
    pub(crate) horizon: Option<[usize; 2]>,
}

/// The version of a predicate that is to be compiled as a whole.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub(crate) predicate: PredicateId,
    pub(crate) fresh: FreshArgs,
    pub(crate) is_dynamic: bool,
}

/// A clause is too large to compile.
#[derive(Debug)]
pub(crate) struct Declined;

pub(crate) struct Compiler<'a> {
    pub(crate) heap: &'a mut Heap,
    pub(crate) atoms: &'a mut Atoms,
    pub(crate) linker: &'a mut dyn Linker,
    pub(crate) inlines: &'a Inlines,
    pub(crate) expansions: &'a [Expansion],
    pub(crate) options: Options,
}

impl Compiler<'_> {
    /// Compiles a whole predicate. It has at least one clause.
    pub(crate) fn predicate(
        &mut self,
        sources: &[Source],
        target: Target,
    ) -> Result<Assembly, Declined> {
        let mut lowered = |integers: &[usize]| -> Result<Vec<_>, _> {
            sources
                .iter()
                .map(|source| lower::lower(self, source, target.fresh, integers))
                .collect()
        };
        let clauses = lowered(&[])?;
        let mut tested: Vec<_> =
            clauses.iter().flat_map(|clause| &clause.tested).copied().collect();
        tested.sort_unstable();
        tested.dedup();
        let on_integers = (!tested.is_empty()).then(|| lowered(&tested)).transpose()?;
        let mut generator = generate::Generator::new(self.linker, self.options);
        if let Some(clauses) = on_integers {
            let (types, otherwise) = (operand::Types::INTEGER, generator.assembly.new_label());
            for from in tested.into_iter().map(operand::X::new) {
                generator.assembly.emit(instruction::IfType { from, types, otherwise });
            }
            index::select(&mut generator, &clauses, target);
            generator.assembly.place(otherwise);
        }
        index::select(&mut generator, &clauses, target);
        Ok(generator.finish())
    }

    /// Compiles a clause that the database selects. Its cut level arrives after its arguments.
    pub(crate) fn clause(&mut self, source: &Source) -> Result<Assembly, Declined> {
        let clause = lower::lower(self, source, FreshArgs::NONE, &[])?;
        let mut generator = generate::Generator::new(self.linker, self.options);
        generator.selected_clause(&clause);
        Ok(generator.finish())
    }
}
