//! From a list of instructions and labels to [`Code`], or to a listing.

use std::fmt::Write;

use super::code::{Attachments, Code, Note, Site, WakePoint};
use super::fusion::{self, Step};
use super::instruction::{self, Instruction, Jump, ReadPair, Retry, Switch, Try};
use super::operand::{Label, LinkAddr, Live, Names, RecordAddr, X, Y};
use crate::kernel::term::{Addr, Cell, Key, Record};

/// Added to the opcode at a [`WakePoint`].
pub(crate) const WAKE_FLAG: u16 = 512;

#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(crate) struct SwitchEntry {
    pub(crate) key: Key,
    pub(crate) target: Label,
}

impl SwitchEntry {
    pub(crate) const VACANT: Key = Key(Cell::from_bits(0));
}

pub(crate) const SWITCH_ENTRY_UNITS: usize = size_of::<SwitchEntry>() / size_of::<u16>();

/// Where the search for `key` starts in a switch table. It goes on upwards, wrapping round.
#[inline(always)]
pub(crate) fn switch_position(key: Key, mask: u16) -> usize {
    // Atoms differ in the upper half, and small integers just above the tag.
    let bits = key.0.bits();
    ((bits >> 32) + (bits >> 3)) as usize & usize::from(mask)
}

pub(super) enum Item {
    Instruction(Instruction),
    Label(Label),
    /// The entries of the `Switch` just before.
    Table(Vec<SwitchEntry>),
    /// The code of a clause starts here.
    Site(Site),
    /// About the next instruction.
    Note(Note),
    /// The next instruction is a wake point.
    Wake {
        registers: Box<[X]>,
        frame: Option<Live>,
    },
}

#[derive(Default)]
pub(crate) struct Assembly {
    pub(super) items: Vec<Item>,
    labels: i32,
    pub(super) is_unfused: bool,
    attachments: Attachments,
}

impl Assembly {
    pub(crate) fn of(instructions: impl IntoIterator<Item = Instruction>) -> Self {
        Self { items: instructions.into_iter().map(Item::Instruction).collect(), ..Self::default() }
    }

    /// Does this code leave the choice of clauses to the database?
    pub(crate) fn is_scan(&self) -> bool {
        matches!(self.items[..], [Item::Instruction(Instruction::Scan(_))])
    }

    pub(super) fn emit(&mut self, instruction: impl Into<Instruction>) {
        let instruction = instruction.into();
        let merged = match (self.items.last(), instruction) {
            (
                Some(Item::Instruction(Instruction::Trust(_))),
                Instruction::Try(Try { level, alternative, .. }),
            ) => Retry { level, alternative }.into(),
            (Some(&Item::Instruction(Instruction::Read(first))), Instruction::Read(second))
                if (first.position, second.position) == (0, 1) && { first.to } != { second.to } =>
            {
                ReadPair { to: first.to, second: second.to }.into()
            }
            _ => return self.items.push(Item::Instruction(instruction)),
        };
        self.items.pop();
        self.items.push(Item::Instruction(merged));
    }

    pub(super) fn new_label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels)
    }

    pub(super) fn place(&mut self, label: Label) {
        // A wake point describes one path, so it must not land where others join.
        match self.items[..] {
            [.., Item::Wake { .. }] => self.emit(Jump { target: label }),
            [.., Item::Wake { .. }, _] => {}
            [.., Item::Instruction(Instruction::Jump(jump))] if { jump.target } == label => {
                _ = self.items.pop()
            }
            _ => {}
        }
        self.items.push(Item::Label(label));
    }

    pub(super) fn switch(
        &mut self,
        from: X,
        cases: &[(Key, Label)],
        unbound: Label,
        otherwise: Label,
    ) {
        let size = (2 * cases.len()).next_power_of_two();
        let mask = (size - 1) as u16;
        let mut table = vec![SwitchEntry { key: SwitchEntry::VACANT, target: otherwise }; size];
        for &(key, target) in cases {
            let mut position = switch_position(key, mask);
            while { table[position].key } != SwitchEntry::VACANT {
                position = (position + 1) % size;
            }
            table[position] = SwitchEntry { key, target };
        }
        self.emit(Switch { from, mask, unbound, otherwise });
        self.items.push(Item::Table(table));
    }

    pub(super) fn attach(&mut self, record: Record) -> RecordAddr {
        let record = Box::new(record);
        let addr = RecordAddr(Addr::of(&raw const *record));
        self.attachments.records.push(record);
        addr
    }

    pub(super) fn live(&mut self, slots: &[Y]) -> Live {
        let highest = slots.iter().map(|slot| slot.index()).max().unwrap_or(0);
        if highest < 63 {
            return Live(slots.iter().fold(1, |bits, slot| bits | 2 << slot.index()));
        }
        let words = highest / 64 + 1;
        let mut bitmap = vec![0; 1 + words].into_boxed_slice();
        bitmap[0] = words as u64;
        for slot in slots {
            bitmap[1 + slot.index() / 64] |= 1 << (slot.index() % 64);
        }
        let live = Live(Cell::var(Addr::of(bitmap.as_ptr())).bits());
        self.attachments.bitmaps.push(bitmap);
        live
    }

    /// Has `probe` give each call of a clause another link, and an instruction to follow its return.
    pub(crate) fn probe_calls(
        &mut self,
        mut probe: impl FnMut(Site, LinkAddr) -> (LinkAddr, Instruction),
    ) {
        let mut clause = None;
        for mut item in std::mem::take(&mut self.items) {
            let mut after = None;
            match (&mut item, clause) {
                (Item::Site(site), _) => clause = Some(*site),
                (Item::Instruction(Instruction::Call(call)), Some(site)) => {
                    let (link, instruction) = probe(site, call.link);
                    (call.link, after) = (link, Some(Item::Instruction(instruction)));
                }
                (Item::Instruction(Instruction::Execute(call)), Some(site)) => {
                    call.link = probe(site, call.link).0;
                }
                _ => {}
            }
            self.items.extend([item].into_iter().chain(after));
        }
    }

    /// For each instruction, the opcode that it gets and the number of instructions that covers.
    fn opcodes(&self) -> std::vec::IntoIter<(u16, usize)> {
        let mut previous = None;
        let steps = self.items.iter().filter_map(|item| match *item {
            Item::Instruction(instruction) => {
                Some(Step::of(instruction, previous.replace(instruction)))
            }
            _ => None,
        });
        fusion::choose(&steps.collect::<Vec<_>>(), !self.is_unfused).into_iter()
    }

    pub(crate) fn finish(self) -> Code {
        let mut targets = vec![0; self.labels as usize + 1];
        let mut length = 0;
        for item in &self.items {
            match item {
                Item::Instruction(instruction) => length += instruction.units(),
                Item::Table(entries) => length += entries.len() * SWITCH_ENTRY_UNITS,
                Item::Label(label) => targets[label.0 as usize] = length,
                Item::Site(_) | Item::Note(_) | Item::Wake { .. } => {}
            }
        }
        let distance = |from: usize, label: Label| match label {
            Label::BACKTRACK => label,
            _ => Label((targets[label.0 as usize] as i32 - from as i32) * size_of::<u16>() as i32),
        };

        let mut opcodes = self.opcodes();
        let mut notes = Vec::new();
        let mut units = Vec::with_capacity(length);
        let (mut sites, mut wake_points) = (Vec::new(), Vec::<WakePoint>::new());
        let (mut start, mut widest_frame) = (0, 0);
        for item in self.items {
            let unit = units.len() as u32;
            let wakes = wake_points.last().is_some_and(|point| point.unit == unit);
            match item {
                Item::Instruction(instruction) => {
                    start = units.len();
                    if let Instruction::Allocate(allocate) = instruction {
                        widest_frame = widest_frame.max(allocate.slots);
                    }
                    let (opcode, _) = opcodes.next().unwrap_or_default();
                    units.push(if wakes { opcode + WAKE_FLAG } else { opcode });
                    instruction.encode_operands(&mut units, &|label| distance(start, label));
                }
                Item::Table(entries) => {
                    for SwitchEntry { key, target } in entries {
                        instruction::append(
                            &mut units,
                            SwitchEntry { key, target: distance(start, target) },
                        );
                    }
                }
                Item::Note(Note::Detour(label)) => {
                    notes.push((unit, Note::Detour(distance(units.len(), label))))
                }
                Item::Note(note) => notes.push((unit, note)),
                Item::Site(site) => sites.push((unit, site)),
                Item::Wake { registers, frame } => {
                    // Of two for one instruction, the later describes every path that reaches it.
                    wake_points.truncate(wake_points.len() - usize::from(wakes));
                    let live = frame.unwrap_or(Live::first(0));
                    wake_points.push(WakePoint {
                        live,
                        has_frame: frame.is_some(),
                        unit,
                        registers,
                    });
                }
                Item::Label(_) => {}
            }
        }
        Code {
            units: units.into(),
            sites: sites.into(),
            wake_points: wake_points.into(),
            widest_frame,
            notes: notes.into(),
            attachments: self.attachments,
        }
    }

    /// One line an instruction. A `+` marks one that is fused with the line above.
    pub(crate) fn listing(&self, names: &dyn Names) -> String {
        let mut text = String::new();
        let mut opcodes = self.opcodes();
        let mut fused = 0;
        for item in &self.items {
            let _ = match item {
                Item::Instruction(instruction) => {
                    let (_, length) = opcodes.next().unwrap_or_default();
                    let mark = if fused > 0 { '+' } else { ' ' };
                    fused = if fused > 0 { fused - 1 } else { length - 1 };
                    writeln!(text, "    {mark} {}", show(*instruction, names))
                }
                Item::Label(label) => writeln!(text, "  L{}:", label.0),
                Item::Table(entries) => {
                    entries.iter().try_for_each(|&SwitchEntry { key, target }| {
                        if key == SwitchEntry::VACANT {
                            return Ok(());
                        }
                        writeln!(text, "          {} -> L{}", names.constant(key.0), target.0)
                    })
                }
                Item::Site(_) | Item::Note(_) | Item::Wake { .. } => Ok(()),
            };
        }
        text
    }
}

fn show(instruction: Instruction, names: &dyn Names) -> String {
    let mut name = String::new();
    for letter in format!("{:?}", instruction.opcode()).chars() {
        if letter.is_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(letter.to_ascii_lowercase());
    }
    let mut operands: Vec<_> = instruction.show_operands(names).into_iter().flatten().collect();
    if let Instruction::Builtin(instruction::Builtin { arity, args, .. }) = instruction {
        operands.truncate(1);
        operands.extend(args[..arity.into()].iter().map(|arg| format!("x{}", arg.index())));
    }
    format!("{name} {}", operands.join(", ")).trim_end().to_owned()
}
