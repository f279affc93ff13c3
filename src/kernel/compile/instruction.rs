//! The instruction set. `vm::execute` says what each instruction does.
//!
//! Code is a sequence of 16-bit units: an opcode, then that instruction's struct. Besides the
//! `X` registers, the machine has `S`: the arguments being read, or the variable being written.
//! A test goes to its `otherwise` label and changes nothing; a `Get` that fails backtracks.

use super::operand::*;
use super::{FreshArgs, Module};
use crate::kernel::arith::{Binary, Unary};
use crate::kernel::term::{Cell, Functor};

/// Hands the instruction set to another macro.
macro_rules! with_instructions {
    ($consumer:ident) => {
        $consumer! {
            Move { to: X, from: X }
            Save { to: Y, from: X }
            Load { to: X, from: Y }
            /// Loads a slot that holds a reference, and follows that one step.
            LoadResult { to: X, from: Y }
            PutConst { to: X, value: Cell }
            PutVar { to: X }
            /// Points a register at the term that has just been written.
            PutBuilt { to: X, term: Nearby }
            /// Copies a large recorded tuple to the heap, and points `S` at its arguments.
            Instantiate { record: RecordAddr }

            /// Each `Write` adds one cell to the heap.
            WriteConst { value: Cell }
            WriteValue { from: X }
            WriteSlot { from: Y }
            WriteResult { from: Y }
            WriteVar { to: X }
            WriteNearby { term: Nearby }

            /// Each `Bind` binds a fresh variable; this one, to the term about to be written.
            BindTop { var: X, term: Nearby }
            BindConst { var: X, value: Cell }
            BindValue { var: X, value: X }

            /// On a list, points `S` at it. On a variable, binds it to the top of the heap and
            /// goes to `write`.
            GetList { from: X, write: Label }
            GetStructure { from: X, write: Label, functor: Functor }
            GetConst { from: X, value: Cell }
            GetValue { left: X, right: X }
            /// `unify_with_occurs_check/2`.
            GetValueSoundly { left: X, right: X }
            /// The occurs check for an old term written into the binding of `S`.
            Verify { part: X }
            /// Points `S` at the arguments of a term that is known to be compound.
            Open { from: X }
            Read { to: X, position: u16 }
            /// Reads the first two arguments.
            ReadPair { to: X, second: X }

            /// Each `Case` dereferences its register, and on a match points `S` at the arguments.
            CaseList { from: X, unbound: Label, otherwise: Label }
            CaseStructure { from: X, unbound: Label, otherwise: Label, functor: Functor }
            CaseConst { from: X, unbound: Label, otherwise: Label, value: Cell }
            /// Many cases at once. A hash table of `mask + 1` entries follows it.
            Switch { from: X, mask: u16, unbound: Label, otherwise: Label }

            IfType { from: X, types: Types, otherwise: Label }
            /// Passes unless `IfType` is sure to fail after more bindings, and those could not show.
            IfMayHaveType { from: X, types: Types, otherwise: Label }
            /// Passes unless the terms clash at their roots, or in their first arguments.
            IfMayUnify { left: X, right: X, otherwise: Label }
            /// Unifies; if that fails, undoes it. Needs no choice point.
            IfUnify { left: X, right: X, otherwise: Label }
            IfNotUnify { left: X, right: X, otherwise: Label }
            IfIdentical { left: X, right: X, otherwise: Label }
            IfNotIdentical { left: X, right: X, otherwise: Label }
            /// Compares in the standard order of terms.
            IfOrdered { left: X, right: X, relation: Relation, otherwise: Label }
            /// Compares arithmetically.
            IfCompare { left: X, right: X, test: Comparison, otherwise: Label }
            IfUnequal { left: X, right: X, otherwise: Label }
            /// Compares with a constant. The integer cells that pass are `low..=low + span`.
            IfCompareConst {
                left: X, otherwise: Label, low: u64, span: u64, test: Comparison, right: Cell
            }

            Evaluate { to: X, from: X }
            Add { to: X, left: X, right: X }
            AddConst { to: X, left: X, right: Cell }
            Subtract { to: X, left: X, right: X }
            Multiply { to: X, left: X, right: X }
            Quotient { to: X, left: X, right: X }
            Modulo { to: X, left: X, right: X }
            QuotientConst { to: X, left: X, by: Divisor }
            ModuloConst { to: X, left: X, by: Divisor }
            ApplyUnary { to: X, from: X, function: Unary }
            ApplyBinary { to: X, left: X, right: X, function: Binary }

            Arg { to: X, position: X, term: X, otherwise: Label }
            /// The name and arity of a non-variable.
            Decompose { name: X, arity: X, term: X }
            Skeleton { to: X, name: X, arity: X }
            /// `<`, `=` or `>`, in the standard order of terms.
            Order { to: X, left: X, right: X }
            /// Ends the innermost `findall/4`, giving its answers followed by `tail`.
            Collect { to: X, tail: X }
            Builtin {
                builtin: BuiltinId, arity: u16, fresh: FreshArgs, module: Module, args: [X; MAX_BUILTIN_ARITY]
            }

            Allocate { slots: u16 }
            Deallocate {}
            /// `live` comes last, where the collector finds it from the return address.
            Call { link: LinkAddr, live: Live }
            Execute { link: LinkAddr }
            Proceed {}
            /// `Deallocate`, then `Proceed`.
            Return {}
            Jump { target: Label }
            Fail {}
            /// Checks the memory limit, after much has been written without a call.
            CheckMemory {}
            /// Checks the depth of the native stack, after many instructions without a call.
            CheckDepth {}

            /// Pushes a choice point that saves the arguments. `level` gets the one before it.
            Try { arity: u16, level: X, alternative: Label }
            /// `Trust`, then `Try`, in place.
            Retry { level: X, alternative: Label }
            /// Restores the arguments and pops the choice point.
            Trust {}
            /// Pops the choice point, which saves no arguments.
            Pop {}
            /// Pushes a choice point within a body, whose variables are all in the frame.
            Branch { level: X, alternative: Label, live: Live }
            Mark { level: X }
            Cut { level: X }
            /// Disarms the choice point that follows `level`, and keeps the later ones.
            SoftCut { level: X }

            /// The first code of every link: finds the predicate, and compiles it.
            Resolve { link: LinkAddr }
            /// Wraps a meta-argument as `Module:Term`.
            Qualify { arg: X, module: Module }
            /// `call/N`.
            CallGoal { arity: u16, fresh: FreshArgs, module: Module }
            /// Runs a body that was not compiled, given its module and the level for its cuts.
            Interpret {}
            /// Calls a predicate through the database's indexes.
            Scan { predicate: PredicateId }
            /// `clause/2` or `retract/1`.
            ScanFor { purpose: Purpose, module: Module }
            /// The alternative of a choice point that `Scan` or `ScanFor` left.
            Rescan { purpose: Purpose }
            /// Pushes the choice point that marks a `catch/3`.
            EnterCatch { module: Module }
            ExitCatch {}
            /// Pushes the choice point that holds a cleanup goal.
            EnterCleanup {}
            /// Reached by backtracking to that choice point.
            RunCleanup {}
            /// Cuts back to a level that Prolog code has held.
            CutTo {}
            /// Goes on with the clause that a woken goal interrupted.
            Resume {}
            /// The profiler's probes. This one counts, and goes to the target of the link.
            CountCall { counter: u64, link: LinkAddr }
            /// Follows a call in the predicate that the counter is about.
            CountReturn { counter: u64 }
            /// The query has succeeded.
            Succeed {}
            /// The query has no more answers.
            Exhausted {}
        }
    };
}
pub(crate) use with_instructions;

macro_rules! define_instructions {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $operand:ty),* })*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy)]
            #[repr(C, packed)]
            pub(crate) struct $name { $(pub(crate) $field: $operand,)* }

            impl From<$name> for Instruction {
                #[inline(always)]
                fn from(instruction: $name) -> Self {
                    Self::$name(instruction)
                }
            }
        )*

        #[derive(Clone, Copy)]
        pub(crate) enum Instruction { $($name($name),)* }

        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u16)]
        pub(crate) enum Opcode { $($name,)* }

        impl Opcode {
            pub(crate) const COUNT: usize = [$(Self::$name,)*].len();
        }

        impl Instruction {
            pub(crate) fn opcode(&self) -> Opcode {
                match self { $(Self::$name(_) => Opcode::$name,)* }
            }

            /// Its length, with the opcode.
            pub(crate) fn units(&self) -> usize {
                match self { $(Self::$name(_) => units_of::<$name>(),)* }
            }

            pub(super) fn encode_operands(self, out: &mut Vec<u16>, distance: &dyn Fn(Label) -> Label) {
                match self {
                    $(Self::$name($name { $($field,)* }) => {
                        append(out, $name { $($field: $field.relocate(distance),)* });
                    })*
                }
            }

            pub(super) fn show_operands(self, names: &dyn Names) -> Vec<Option<String>> {
                match self {
                    $(Self::$name($name { $($field,)* }) => vec![$($field.show(names),)*],)*
                }
            }
        }
    };
}
with_instructions!(define_instructions);

/// The length of an instruction of type `I`, with its opcode.
pub(crate) const fn units_of<I>() -> usize {
    1 + size_of::<I>().div_ceil(size_of::<u16>())
}

/// Appends the bytes of a packed struct.
pub(super) fn append<T: Copy>(out: &mut Vec<u16>, value: T) {
    let start = out.len();
    out.resize(start + units_of::<T>() - 1, 0);
    // SAFETY: the units just added have room for a `T`, which has no padding.
    unsafe {
        let bytes = std::ptr::from_ref(&value).cast::<u8>();
        out.as_mut_ptr().add(start).cast::<u8>().copy_from(bytes, size_of::<T>());
    }
}
