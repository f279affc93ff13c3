//! A jump to a few instructions that leave the clause becomes a copy of them, which can be fused
//! with what comes before. Most write streams end so.

use rustc_hash::FxHashMap;

use super::assemble::{Assembly, Item};
use super::instruction::Instruction;

const LONGEST_COPY: usize = 5;

pub(super) fn shorten(mut assembly: Assembly) -> Assembly {
    let items = &assembly.items;
    let labels = items.iter().enumerate().filter_map(|(index, item)| match item {
        Item::Label(label) => Some((label.0, index)),
        _ => None,
    });
    let labels: FxHashMap<_, _> = labels.collect();
    let copy_for = |item: &Item| match item {
        Item::Instruction(Instruction::Jump(jump)) => {
            ending(&items[*labels.get(&{ jump.target }.0)?..])
        }
        _ => None,
    };
    let copies: Vec<_> = items.iter().map(copy_for).collect();
    for (item, copy) in std::mem::take(&mut assembly.items).into_iter().zip(copies) {
        match copy {
            Some(copy) => assembly.items.extend(copy.into_iter().map(Item::Instruction)),
            None => assembly.items.push(item),
        }
    }
    assembly
}

/// The first instructions, if they only move terms and then leave.
fn ending(items: &[Item]) -> Option<Vec<Instruction>> {
    use Instruction::*;
    let mut copy = Vec::new();
    for item in items.iter().filter(|item| !matches!(item, Item::Label(_))).take(LONGEST_COPY) {
        let &Item::Instruction(instruction) = item else { break };
        copy.push(instruction);
        match instruction {
            Move(_) | Load(_) | LoadResult(_) | PutConst(_) | Deallocate(_) => {}
            Execute(_) | Proceed(_) | Return(_) => return Some(copy),
            _ => break,
        }
    }
    None
}
