//! What loading says about clauses that are legal but probably wrong, and the likeliest slips.

use crate::kernel::compile::FileId;
use crate::kernel::compile::operand::PredicateId;
use crate::kernel::syntax::DoubleQuotes;
use crate::system::engine::Engine;
use crate::system::engine::flags::Dialect;
use crate::system::message::{Location, Message};
use crate::system::syntax::ReadTerm;

impl Engine {
    pub(super) fn warn_about_term(&mut self, read: &ReadTerm, file: FileId) {
        let clause = Location { file, span: read.span };
        let scene = self.scene();
        let mut warnings = Vec::from_iter(scene.neck_warning(read, file));
        warnings.extend(scene.hyphenated_name(read.term, clause));
        warnings.extend(scene.reassignment(read, clause));
        let is_run_on = self
            .loading
            .sources
            .last()
            .and_then(|source| source.readers.last())
            .is_some_and(|reader| reader.is_run_on);
        let is_checked = self.loading.style.singleton && !is_run_on;
        let early_stop = is_checked.then(|| scene.early_full_stop(read, clause)).flatten();
        let expects_run_on = early_stop.is_some();
        if is_checked && !expects_run_on {
            warnings.extend(scene.singletons(read, clause));
        }
        warnings.extend(early_stop);
        warnings.into_iter().for_each(|warning| self.report(warning));
        if let Some(reader) =
            self.loading.sources.last_mut().and_then(|source| source.readers.last_mut())
        {
            reader.expects_run_on = expects_run_on;
        }
        let what = match self.program_read_options().double_quotes {
            _ if self.flags.dialect == Dialect::Swi => return,
            DoubleQuotes::Codes => "character codes",
            DoubleQuotes::Chars => "characters",
            DoubleQuotes::Atom | DoubleQuotes::String => return,
        };
        for span in self.scene().written_strings(clause) {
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
