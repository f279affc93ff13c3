//! What loading says about clauses that are legal but probably wrong, and the likeliest slips.

use crate::kernel::compile::FileId;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::syntax::DoubleQuotes;
use crate::system::engine::Engine;
use crate::system::engine::flags::Dialect;
use crate::system::report::{Location, Message};
use crate::system::report::{alternatives, similar};
use crate::system::syntax::ReadTerm;

/// The warnings that `style_check/1` can turn off.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub(crate) singleton: bool,
    pub(crate) discontiguous: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { singleton: true, discontiguous: true }
    }
}

impl Engine {
    pub(super) fn warn_about_term(&mut self, read: &ReadTerm, file: FileId) {
        /// How many of a clause's variables are compared with a singleton.
        const COMPARED: usize = 64;
        if let Some(warning) = self.scene().neck_warning(read, file) {
            self.report(warning);
        }
        let is_checked = self.loading.style.singleton;
        for variable in &read.variables {
            let name = &variable.name;
            if !is_checked || variable.occurrences > 1 || name.starts_with('_') {
                continue;
            }
            let others = read.variables.iter().take(COMPARED).map(|other| other.name.as_str());
            let help = alternatives(&similar(name, others.map(|other| (other, other))))
                .unwrap_or_else(|| format!("if that is meant, write `_{name}` or `_`"));
            let text = format!("singleton variable `{name}`: it appears only once in this clause");
            self.report(
                Message::warning(text).at(Location { file, span: variable.span }).help(Some(help)),
            );
        }
        let what = match self.program_read_options().double_quotes {
            _ if self.flags.dialect == Dialect::Swi => return,
            DoubleQuotes::Codes => "character codes",
            DoubleQuotes::Chars => "characters",
            DoubleQuotes::Atom | DoubleQuotes::String => return,
        };
        for span in self.scene().written_strings(Location { file, span: read.span }) {
            let text = format!("this double-quoted text will be written as a list of {what}");
            let help = "use single quotes, or run with --dialect=swi to read it as a string";
            self.report(Message::warning(text).at(Location { file, span }).help(Some(help)));
        }
    }

    /// The name of a predicate, and `FILE:LINE` of its first clause.
    fn name_and_line(&mut self, id: PredicateId) -> (String, Option<String>) {
        let predicate = &self.database()[id];
        let origin = predicate.clauses.slots().next().map(|slot| predicate.clauses[slot].origin);
        let name = self.show_predicate(predicate.module, predicate.functor);
        (name, origin.and_then(|origin| self.show_line(origin.into())))
    }

    pub(super) fn redefinition_warning(&mut self, id: PredicateId) -> Message {
        let (name, line) = self.name_and_line(id);
        Message::warning(format!("{name} is redefined, and loses its earlier clauses"))
            .help(Some(format!("to keep both, put `:- multifile({name}).` in each file")))
            .note(line.map(|line| format!("it was defined at {line}")))
    }

    pub(super) fn discontiguous_warning(&mut self, id: PredicateId) -> Message {
        let (name, line) = self.name_and_line(id);
        let help = format!("move them together, or put `:- discontiguous({name}).` before them");
        Message::warning(format!("the clauses of {name} are not together (discontiguous)"))
            .help(Some(help))
            .note(line.map(|line| format!("its first clause is at {line}")))
    }

    /// The help for a clause that looks like the rest of the rule that ends at `previous`.
    pub(super) fn full_stop_for_comma(&mut self, previous: Location) -> Option<String> {
        let end = crate::kernel::syntax::Span::at(previous.span.end);
        let line = self.excerpt(Location { span: end, ..previous })?.line;
        Some(format!("if this continues the clause above, the `.` on line {line} should be a `,`"))
    }
}
