//! Runs of instructions that the machine executes in one dispatch.
//!
//! Fusing changes only the first opcode of a run. The later instructions stay in place, so a jump
//! into the middle is fine, and the machine composes each fused handler from the plain ones.

use std::sync::LazyLock;

use super::instruction::Opcode;

/// Hands the fused runs to another macro. They were chosen by counting executed sequences.
macro_rules! with_fusions {
    ($consumer:ident) => {
        $consumer! {
            [Read Read]
        }
    };
}
pub(crate) use with_fusions;

macro_rules! list_fusions {
    ($([$($name:ident)*])*) => {
        /// The opcode of the run at each position is `Opcode::COUNT` plus that position.
        pub(crate) const FUSIONS: &[&[Opcode]] = &[$(&[$(Opcode::$name,)*],)*];
    };
}
with_fusions!(list_fusions);

/// For each opcode, the positions of the runs that start with it.
static BY_FIRST: LazyLock<Vec<Vec<usize>>> = LazyLock::new(|| {
    let mut runs = vec![Vec::new(); Opcode::COUNT];
    for (position, run) in FUSIONS.iter().enumerate() {
        runs[run[0] as usize].push(position);
    }
    runs
});

/// For each instruction, the opcode and length of the run that reaches the end in fewest dispatches.
pub(super) fn choose(opcodes: &[Opcode]) -> Vec<(u16, usize)> {
    let mut choices = vec![(0, 1); opcodes.len()];
    let mut dispatches = vec![0; opcodes.len() + 1];
    for (start, &opcode) in opcodes.iter().enumerate().rev() {
        let fused = BY_FIRST[opcode as usize]
            .iter()
            .filter(|&&position| opcodes[start..].starts_with(FUSIONS[position]))
            .map(|&position| ((Opcode::COUNT + position) as u16, FUSIONS[position].len()));
        let cost = |&(_, length): &(u16, usize)| (dispatches[start + length], usize::MAX - length);
        choices[start] = fused.chain([(opcode as u16, 1)]).min_by_key(cost).unwrap_or_default();
        dispatches[start] = 1 + dispatches[start + choices[start].1];
    }
    choices
}
