//! Where an uncaught ball came from.

use rustc_hash::FxHashSet;

use super::{Location, Message};
use crate::compile::{FileId, Site};
use crate::database::library::LibraryId;
use crate::machine::Engine;
use crate::syntax::{Span, TokenKind, tokens};
use crate::term::{Cell, Functor, atom};

/// The most lines in a backtrace.
const LONGEST: usize = 8;
/// A predicate with this many frames is said to be recursing.
const RECURSING: usize = 4;

impl Engine {
    /// The message for the ball that ended the last query.
    #[cfg(feature = "cli")]
    pub(crate) fn describe_uncaught(&mut self, ball: &crate::term::Record) -> Message {
        let ball = self.store.heap.load(ball).unwrap_or_else(|error| self.ball(error, None));
        self.describe_thrown(ball)
    }

    /// The message for the ball last thrown, with the clauses that were running then.
    pub(crate) fn describe_thrown(&mut self, ball: Cell) -> Message {
        let mut sites = self.backtrace();
        let mut message = self.describe(ball);
        let mut raiser = Some(Functor::new(self.atoms.intern_static("throw"), 1));
        if let Some([formal, context]) = self.heap().matching(ball, atom::ERROR) {
            raiser = self.error_context(context).0;
            if self.show(formal) == "resource_error(memory)" {
                let culprit = recursing(&sites).map(|site| (site, "recursing"));
                let culprit = culprit.or(sites.first().map(|&site| (site, "running")));
                let activity = culprit.map(|(site, verb)| {
                    format!("{} was {verb}", self.show_predicate(site.module, site.functor))
                });
                message = self.out_of_memory(activity);
            }
        }
        let raisers = raiser.map_or_else(|| self.anonymous_raisers(), |raiser| vec![raiser]);
        match &self.lost_callers(&raisers, sites.first())[..] {
            [] => {}
            &[caller] => sites.insert(0, caller),
            callers => {
                let names: Vec<_> =
                    callers.iter().take(LONGEST).map(|site| self.show_site(site)).collect();
                message.notes.push(format!("in the last goal of {}", names.join("\nor of ")));
            }
        }
        let raiser = raiser.map(|functor| self.text(functor.name()));
        let first = sites.iter().position(|site| site.origin.file != FileId::NONE);
        let location =
            first.and_then(|index| self.blame(sites[index], raiser.filter(|_| index == 0)));
        message.at(location).note(self.backtrace_text(&sites))
    }

    /// The predicates whose errors name no predicate.
    fn anonymous_raisers(&mut self) -> Vec<Functor> {
        let checks = LibraryId::named("error");
        let exports = self.library_exports().iter();
        exports
            .filter(|(_, library)| Some(**library) == checks)
            .map(|(&functor, _)| functor)
            .collect()
    }

    /// The clauses that may have called a raiser last, unless the innermost known one calls it.
    fn lost_callers(&mut self, raisers: &[Functor], innermost: Option<&Site>) -> Vec<Site> {
        let known = innermost.map(|site| site.origin.into()).or(self.loading.location());
        let (text, start) = match known.map(|at| (self.database.files.get(at.file), at.span.start))
        {
            Some((Some(file), start)) => (file.text.clone(), start),
            Some((None, _)) => return Vec::new(),
            None => (self.reporter.query.clone(), 0),
        };
        let text = text.get(start..).unwrap_or_default();
        let clause = tokens(text, true).take_while(|token| token.kind != TokenKind::End);
        // The first word of a clause is its head, and no call.
        let goals = clause.skip(usize::from(innermost.is_some()));
        let names: FxHashSet<_> = goals.map(|token| &text[token.span.range()]).collect();
        let is_named = |raiser: &Functor| names.contains(self.text(raiser.name()));
        if self.was_thrown_by_user() || raisers.iter().any(is_named) {
            return Vec::new();
        }
        self.last_callers(raisers, &names)
    }

    fn show_site(&mut self, site: &Site) -> String {
        let name = self.show_predicate(site.module, site.functor);
        let line = self.show_line(site.origin.into());
        line.map_or_else(|| format!("{name} (asserted)"), |line| format!("{name} at {line}"))
    }

    /// The goal called `name` if the clause has just one, and otherwise the clause's first word.
    fn blame(&self, site: Site, name: Option<&str>) -> Option<Location> {
        let (file, start) = (site.origin.file, site.origin.offset as usize);
        let text = self.database.files.get(file)?.text.get(start..)?;
        let mut spans = tokens(text, self.flags.extended_syntax)
            .take_while(|token| token.kind != TokenKind::End)
            .map(|token| token.span);
        let first = spans.next()?;
        let mut goals = spans.filter(|span| Some(&text[span.range()]) == name);
        let span = goals.next().filter(|_| goals.next().is_none()).unwrap_or(first);
        Some(Location { file, span: Span::new(start + span.start, start + span.end) })
    }

    /// One line for each clause, at its innermost frame.
    fn backtrace_text(&mut self, sites: &[Site]) -> Option<String> {
        let mut lines = Vec::new();
        for (index, site) in sites.iter().enumerate() {
            if sites[..index].contains(site) {
                continue;
            } else if lines.len() == LONGEST {
                lines.push("...".to_owned());
                break;
            }
            let role = if index == 0 { "in" } else { "called from" };
            let repeats = if sites[index + 1..].contains(site) { " (recursively)" } else { "" };
            lines.push(format!("{role} {}{repeats}", self.show_site(site)));
        }
        (!lines.is_empty()).then(|| lines.join("\n"))
    }
}

/// The innermost predicate with many frames.
fn recursing(sites: &[Site]) -> Option<Site> {
    let frames = |site: &Site| sites.iter().filter(|other| other.functor == site.functor).count();
    sites.iter().copied().find(|site| frames(site) >= RECURSING)
}
