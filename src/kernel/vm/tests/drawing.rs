//! The machine's registers, heap, stack and trail, as columns of text.

use crate::kernel::term::{Addr, Cell, Functor, Tag};
use crate::kernel::vm::Vm;
use crate::kernel::vm::stack::Frame;

impl Vm {
    fn draw_addr(&self, addr: Addr) -> String {
        format!("h{}", self.heap().index_of(addr))
    }

    pub(super) fn draw_cell(&self, cell: Cell) -> String {
        match (cell.tag(), cell.named_atom().map(|name| self.atoms.text(name))) {
            (Tag::Functor, Some(name)) => format!("{name}/{}", Functor::from_cell(cell).arity()),
            (_, Some(name)) => name.to_owned(),
            (Tag::Structure, _) => format!("str {}", self.draw_addr(cell.addr())),
            (tag, _) => format!("{tag:?} {}", self.draw_addr(cell.addr())).to_lowercase(),
        }
    }

    pub(super) fn draw_heap(&self) -> Vec<String> {
        let addrs =
            (0..self.heap().index_of(self.heap().top())).map(|at| self.heap().base().plus(at));
        let line =
            |addr| format!("{:<4}{}", self.draw_addr(addr), self.draw_cell(self.heap().get(addr)));
        addrs.map(line).collect()
    }

    /// The current frame and the choice points, oldest first, without those of the query itself.
    fn draw_stack(&self) -> Vec<String> {
        let mut parts = Vec::new();
        for choice in self.choices().filter(|&choice| choice != self.query.base()) {
            let header = choice.header();
            let mut lines = vec!["choice point".to_owned()];
            let argument = |at| format!("  x{at}  {}", self.draw_cell(choice.argument(at).get()));
            lines.extend((0..header.arity).map(argument));
            lines.push(format!("  heap top {}", self.draw_addr(header.heap_top)));
            let trail = &self.store.trail;
            lines.push(format!(
                "  trail top {}",
                trail.entries(trail.start(), header.trail).count()
            ));
            parts.push((choice.end(), lines));
        }
        if self.e.header().parent != Frame::bottom(&self.stack)
            && self.cp != self.e.header().continuation
        {
            let mut lines = vec!["environment".to_owned()];
            self.e.each_live_slot(self.cp, |slot| {
                lines.push(format!("  y{}  {}", lines.len() - 1, self.draw_cell(slot.get())));
            });
            parts.push((self.e.end(), lines));
        }
        parts.sort();
        parts.into_iter().flat_map(|(_, lines)| lines).collect()
    }

    pub(super) fn draw(&self) -> String {
        let register = |at| format!("x{at}  {}", self.draw_cell(self.argument(at)));
        let trailed = self.store.trail.words().iter().map(|word| self.draw_addr(word.addr()));
        let columns = [
            ("registers", (0..3).map(register).collect()),
            ("heap", self.draw_heap()),
            ("stack", self.draw_stack()),
            ("trail", trailed.collect::<Vec<_>>()),
        ];
        let height = columns.iter().map(|(_, lines)| lines.len()).max().unwrap_or(0);
        let row = |row: usize| {
            let texts = columns.iter().map(|(title, lines)| match row.checked_sub(1) {
                None => *title,
                Some(at) => lines.get(at).map_or("", String::as_str),
            });
            texts.map(|text| format!("{text:<18}")).collect::<String>().trim_end().to_owned() + "\n"
        };
        (0..=height).map(row).collect()
    }
}
