//! Owns all compiled code, and finds a block from any address inside it.

use std::collections::BTreeMap;

use crate::kernel::compile::{Code, CodeAddr};
use crate::kernel::term::Atom;

#[derive(Default)]
pub(crate) struct CodeStore {
    blocks: BTreeMap<CodeAddr, Code>,
    /// Blocks that no link or clause leads to, though a frame may still return into one.
    retired: Vec<CodeAddr>,
    retired_bytes: usize,
    /// The memory in the blocks that are not retired.
    bytes: usize,
}

impl CodeStore {
    pub(crate) fn install(&mut self, code: Code) -> CodeAddr {
        let start = code.range().start;
        self.bytes += code.bytes();
        self.blocks.insert(start, code);
        start
    }

    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// The block that holds `addr`, or ends there.
    pub(crate) fn containing(&self, addr: CodeAddr) -> Option<&Code> {
        let (_, code) = self.blocks.range(..=addr).next_back()?;
        (addr <= code.range().end).then_some(code)
    }

    pub(super) fn retire(&mut self, start: CodeAddr) {
        let bytes = self.blocks[&start].bytes();
        self.bytes -= bytes;
        self.retired_bytes += bytes;
        self.retired.push(start);
    }

    /// The memory in blocks retired since the last sweep.
    pub(crate) fn newly_retired_bytes(&self) -> usize {
        self.retired_bytes
    }

    /// Frees the retired blocks that none of the addresses points into.
    pub(crate) fn sweep(&mut self, in_use: impl Iterator<Item = CodeAddr>) {
        self.retired.sort_unstable();
        let mut used = vec![false; self.retired.len()];
        for addr in in_use {
            if let Some(index) = self.retired.partition_point(|&start| start <= addr).checked_sub(1)
            {
                used[index] = used[index] || addr <= self.blocks[&self.retired[index]].range().end;
            }
        }
        let mut used = used.into_iter();
        self.retired
            .retain(|start| used.next() == Some(true) || self.blocks.remove(start).is_none());
        self.retired_bytes = 0;
    }

    pub(super) fn atoms(&self) -> impl Iterator<Item = Atom> {
        self.blocks.values().flat_map(Code::atoms)
    }
}
