//! Runs of instructions that the machine executes in one dispatch.
//!
//! Fusing changes only the first opcode of a run. The later instructions stay in place, so a jump
//! into the middle is fine, and the machine composes each fused handler from the plain ones.
//!
//! An instruction in brackets is *fed*: its first operand is the result of the one before, which
//! the handler keeps in a register of the processor.

use std::cmp::Reverse;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::instruction::{Instruction, Opcode};
use super::operand::X;
use super::with_fusions;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Step {
    pub(crate) opcode: Opcode,
    pub(crate) is_fed: bool,
}

impl Step {
    pub(crate) fn of(instruction: Instruction, previous: Option<Instruction>) -> Self {
        let result = previous.and_then(Instruction::result);
        Self {
            opcode: instruction.opcode(),
            is_fed: result.is_some() && result == instruction.input(),
        }
    }
}

impl Instruction {
    /// The register that it always sets last before going on to the next instruction.
    fn result(self) -> Option<X> {
        macro_rules! setting {
            ($field:ident: $($name:ident)*) => {
                $(if let Self::$name(instruction) = self {
                    return Some(instruction.$field);
                })*
            };
        }
        setting!(to: Move Load LoadResult PutConst PutVar PutBuilt WriteVar Read ReadPair Arg Order Evaluate);
        setting!(to: Add AddConst Subtract Multiply Quotient Modulo QuotientConst ModuloConst ApplyBinary);
        setting!(level: Mark Try Retry Branch);
        None
    }

    /// The register that it reads first.
    #[inline(always)]
    pub(crate) fn input(self) -> Option<X> {
        macro_rules! reading {
            ($field:ident: $($name:ident)*) => {
                $(if let Self::$name(instruction) = self {
                    return Some(instruction.$field);
                })*
            };
        }
        reading!(from: Move Save WriteValue GetList GetStructure GetConst Open Evaluate ApplyUnary);
        reading!(from: CaseList CaseStructure CaseConst Switch IfType IfMayHaveType);
        reading!(left: GetValue IfMayUnify IfUnify IfNotUnify IfIdentical IfNotIdentical IfOrdered Order);
        reading!(left: IfCompare IfUnequal IfCompareConst Add AddConst Subtract Multiply ApplyBinary);
        reading!(left: Quotient Modulo QuotientConst ModuloConst);
        reading!(value: BindValue);
        reading!(level: Cut);
        None
    }
}

macro_rules! step {
    ($name:ident) => {
        Step { opcode: Opcode::$name, is_fed: false }
    };
    (($name:ident)) => {
        Step { opcode: Opcode::$name, is_fed: true }
    };
}

macro_rules! list_fusions {
    ($([$($step:tt)*])*) => {
        /// The opcode of the run at each position is `Opcode::COUNT` plus that position.
        pub(crate) const FUSIONS: &[&[Step]] = &[$(&[$(step!($step),)*],)*];
    };
}
with_fusions!(list_fusions);

/// For each first two opcodes, the positions of the runs that start with them.
static BY_START: LazyLock<FxHashMap<[Opcode; 2], Vec<usize>>> = LazyLock::new(|| {
    let mut runs = FxHashMap::<_, Vec<_>>::default();
    for (position, run) in FUSIONS.iter().enumerate() {
        runs.entry([run[0].opcode, run[1].opcode]).or_default().push(position);
    }
    runs
});

fn starts_with(steps: &[Step], run: &[Step]) -> bool {
    let fits = |(step, wanted): (&Step, &Step)| {
        step.opcode == wanted.opcode && step.is_fed >= wanted.is_fed
    };
    steps.len() >= run.len() && steps.iter().zip(run).all(fits)
}

/// For each instruction, the opcode and length of the run that reaches the end in fewest dispatches.
pub(super) fn choose(steps: &[Step], may_fuse: bool) -> Vec<(u16, usize)> {
    let mut choices = vec![(0, 1); steps.len()];
    let mut dispatches = vec![0; steps.len() + 1];
    for (start, step) in steps.iter().enumerate().rev() {
        let candidates =
            steps.get(start + 1).and_then(|next| BY_START.get(&[step.opcode, next.opcode]));
        let fitting = (candidates.into_iter().flatten().copied())
            .filter(|&position| may_fuse && starts_with(&steps[start..], FUSIONS[position]));
        let cost = |&position: &usize| {
            let run = FUSIONS[position];
            (
                dispatches[start + run.len()],
                Reverse((run.len(), run.iter().filter(|step| step.is_fed).count())),
            )
        };
        choices[start] = match fitting.min_by_key(cost) {
            Some(position) if cost(&position).0 <= dispatches[start + 1] => {
                ((Opcode::COUNT + position) as u16, FUSIONS[position].len())
            }
            _ => (step.opcode as u16, 1),
        };
        dispatches[start] = 1 + dispatches[start + choices[start].1];
    }
    choices
}
