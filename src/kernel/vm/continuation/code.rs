//! What the code of a frame or a choice point tells about it. The compiler keeps no table for this.

use crate::kernel::compile::instruction::{self, Branch, Opcode, Save, units_of};
use crate::kernel::compile::{CodeAddr, FUSIONS, Site, WAKE_FLAG, with_instructions};
use crate::kernel::vm::stack::{Choice, Frame, StackCell};

/// An integer in a slot, which may be a level.
pub(super) struct Held {
    pub(super) level: Choice,
    /// Its position among the parts.
    pub(super) part: usize,
    pub(super) frame: Frame,
    pub(super) resume_at: CodeAddr,
    pub(super) slot: StackCell,
    pub(super) site: Option<Site>,
}

/// The first instruction at `addr`, which may begin a fused run.
pub(super) fn opcode_at(addr: CodeAddr) -> usize {
    // SAFETY: callers pass the start of an instruction, in code that the stack keeps.
    let opcode = usize::from(unsafe { addr.pointer::<u16>().read() } % WAKE_FLAG);
    opcode.checked_sub(Opcode::COUNT).map_or(opcode, |run| FUSIONS[run][0].opcode as usize)
}

/// The opcodes and the addresses of the instructions of a clause, from `start` on.
fn instructions(start: CodeAddr) -> impl Iterator<Item = (usize, CodeAddr)> {
    macro_rules! lengths {
        ($($(#[$doc:meta])* $name:ident { $($operands:tt)* })*) => {
            [$(units_of::<instruction::$name>(),)*]
        };
    }
    const UNITS: [usize; Opcode::COUNT] = with_instructions!(lengths);
    let mut next = start;
    std::iter::repeat_with(move || {
        let (opcode, at) = (opcode_at(next), next);
        next = at.plus(UNITS[opcode]);
        (opcode, at)
    })
}

/// # Safety
/// `addr` must be that of an instruction of this type.
unsafe fn operands<I>(addr: CodeAddr) -> I {
    unsafe { addr.plus(1).pointer::<I>().read_unaligned() }
}

/// Does backtracking to this choice point do no more than fail?
pub(super) fn only_fails(choice: Choice) -> bool {
    use Opcode::{Deallocate, Fail, Load, LoadResult, Move, Pop};
    let harmless = [Pop, Load, LoadResult, Move, Deallocate].map(|opcode| opcode as usize);
    let mut opcodes = instructions(choice.header().alternative).map(|(opcode, _)| opcode);
    opcodes.find(|opcode| !harmless.contains(opcode)) == Some(Fail as usize)
}

/// Is this the choice point of a condition, whose own level the slot holds?
pub(super) fn is_condition(choice: Choice, held: &Held) -> bool {
    let (header, is_held) = (choice.header(), |slot: StackCell| slot.addr() == held.slot.addr());
    if header.frame != held.frame {
        return false;
    }
    // Only a branch of the same clause can have been pushed before the slot was filled.
    let mut is_older = false;
    held.frame.each_live_slot(header.continuation, |slot| is_older |= is_held(slot));
    let start = header.continuation.pointer::<u16>().wrapping_sub(units_of::<Branch>());
    if is_older || opcode_at(CodeAddr::of(start)) != Opcode::Branch as usize {
        return false;
    }
    let body = instructions(header.continuation).take_while(|&(_, at)| at < held.resume_at);
    let saves = body.filter(|&(opcode, _)| opcode == Opcode::Save as usize);
    // SAFETY: the opcodes have been looked at.
    let mut saves = saves.map(|(_, at)| unsafe { operands::<Save>(at) });
    let level = unsafe { operands::<Branch>(CodeAddr::of(start)) }.level;
    saves.find(|save| is_held(held.frame.slot(save.to))).is_some_and(|save| level == { save.from })
}
