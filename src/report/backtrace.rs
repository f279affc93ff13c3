//! Where an uncaught ball came from.

use super::calls::Callee;
use super::last_calls::Entries;
use super::{Location, Message};
use crate::compile::{FileId, Site};
use crate::engine::Engine;
use crate::load::embedded::LibraryId;
use crate::syntax::{Span, TokenKind, tokens};
use crate::term::{Cell, Functor, atom};

/// The most lines in a backtrace.
const LONGEST: usize = 8;
/// A predicate with this many frames is said to be recursing.
const RECURSING: usize = 4;

impl Engine {
    /// The message for the ball that ended the last query.
    pub(crate) fn describe_uncaught(&mut self, ball: &crate::term::Record) -> Message {
        let ball = self.heap_mut().load(ball).unwrap_or_else(|error| self.vm.ball(error, None));
        self.describe_thrown(ball)
    }

    /// The message for the ball last thrown, with the clauses that were running then.
    pub(crate) fn describe_thrown(&mut self, ball: Cell) -> Message {
        let mut sites = self.vm.backtrace();
        let error = self.heap().matching(ball, atom::ERROR);
        let raiser = match error {
            Some([_, context]) => self.error_context(context).0,
            None => Some(Functor::new(self.atoms_mut().intern_static("throw"), 1)),
        };
        let run = self.vm.library_run();
        let entries = run.as_ref().map(|run| self.library_entries(run, raiser)).unwrap_or_default();
        // The goal to point at in the first clause.
        let mut goal = if run.is_some() { entries.called } else { raiser };
        let mut doubt = None;
        match entries.agreed(|call| call.clause) {
            Some(Some(clause)) => {
                goal = entries.agreed(|call| call.goal);
                if sites.first() != Some(&clause) {
                    sites.insert(0, clause);
                }
            }
            Some(None) => {}
            None => doubt = self.possible_callers(&entries, sites.first()),
        }
        let message = match error {
            Some([formal, context]) if self.show(formal) == "resource_error(memory)" => {
                let activity = self.growing_tables(context).or_else(|| self.activity(&sites));
                self.out_of_memory(activity)
            }
            _ => {
                let entry = run.and_then(|run| run.thrower).and_then(|_| self.entry(&entries));
                self.describe_as(ball, entry)
            }
        };
        let name = goal.map(|functor| self.text(functor.name()));
        let first = sites.iter().position(|site| site.origin.file != FileId::NONE);
        let location =
            first.and_then(|index| self.blame(sites[index], name.filter(|_| index == 0)));
        message.at(location).note(doubt).note(self.backtrace_text(&sites))
    }

    /// The library predicate that the program called, unless its job is to raise others' errors.
    fn entry(&mut self, entries: &Entries) -> Option<Functor> {
        let (goal, Callee::Library(_)) = entries.agreed(|call| (call.goal, call.callee))? else {
            return None;
        };
        let library = LibraryId::exporting(self.text(goal.name()), goal.arity());
        (library != LibraryId::named("error")).then_some(goal)
    }

    /// The note that lists the clauses whose last call may have raised the error.
    fn possible_callers(&mut self, entries: &Entries, known: Option<&Site>) -> Option<String> {
        let mut clauses: Vec<_> = entries.calls.iter().map(|call| call.clause).collect();
        clauses.dedup();
        let lost = clauses.iter().flatten().filter(|&site| Some(site) != known);
        let names: Vec<_> = lost.take(LONGEST).map(|site| self.show_site(site)).collect();
        let doubt =
            if entries.is_complete && names.len() == clauses.len() { "" } else { "perhaps " };
        (!names.is_empty())
            .then(|| format!("{doubt}in the last goal of {}", names.join("\nor of ")))
    }

    /// What the program was doing when memory ran out.
    fn activity(&mut self, sites: &[Site]) -> Option<String> {
        let frames =
            |site: &Site| sites.iter().filter(|other| other.functor == site.functor).count();
        let mut culprits = Vec::from_iter(sites.iter().find(|site| frames(site) >= RECURSING));
        if culprits.is_empty() {
            // Any loop on the way may be the one that keeps the memory.
            culprits.extend(sites.iter().take(LONGEST).filter(|&&site| self.loops(site)));
            culprits.dedup_by_key(|site| site.functor);
        }
        let mut name = |site: &Site| self.show_predicate(site.module, site.functor);
        let names: Vec<_> = culprits.into_iter().map(&mut name).collect();
        Some(match names.split_last() {
            None => format!("{} was running", name(sites.first()?)),
            Some((only, [])) => format!("{only} was recursing"),
            Some((last, others)) => format!("{} and {last} were recursing", others.join(", ")),
        })
    }

    pub(super) fn show_site(&mut self, site: &Site) -> String {
        let name = self.show_predicate(site.module, site.functor);
        let line = self.show_line(site.origin.into());
        line.map_or_else(|| format!("{name} (asserted)"), |line| format!("{name} at {line}"))
    }

    /// The goal called `name` if the clause has just one, and otherwise the clause's first word.
    pub(super) fn blame(&self, site: Site, name: Option<&str>) -> Option<Location> {
        let (file, start) = (site.origin.file, site.origin.offset as usize);
        let text = self.database().files.get(file)?.text.get(start..)?;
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
