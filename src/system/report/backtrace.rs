//! Where an uncaught ball came from.

use super::{Location, Message, Scene};
use crate::kernel::compile::{FileId, Site};
use crate::kernel::syntax::{Span, TokenKind, tokens};
use crate::kernel::term::{Cell, atom};
use crate::system::callgraph::{Recursion, Throw};

/// The most lines in a backtrace.
const LONGEST: usize = 8;

impl Scene<'_> {
    /// `recursion` is given if the ball is for want of memory.
    pub(crate) fn describe_throw(
        &self,
        ball: Cell,
        throw: &Throw,
        recursion: Option<Recursion>,
    ) -> Message {
        let Throw { sites, goal, entry, .. } = throw;
        let message = match recursion {
            Some(recursion) if self.describe_for_library(ball).is_none() => {
                self.runaway(sites, &recursion)
            }
            _ => self.describe_as(ball, *entry),
        };
        let name = goal.map(|functor| self.text(functor.name()));
        let first = sites.iter().position(|site| site.origin.file != FileId::NONE);
        let location =
            first.and_then(|index| self.blame(sites[index], name.filter(|_| index == 0)));
        let is_unbound = self
            .heap()
            .matching(ball, atom::ERROR)
            .is_some_and(|[formal, _]| self.atom_text(formal) == Some("instantiation_error"));
        // An error that has a remark of its own is not about a missing value.
        let named = (is_unbound && message.notes.is_empty())
            .then(|| self.name_unbound(ball, throw))
            .flatten();
        let message = Message { help: named.or(message.help), ..message };
        message.at(location).note(self.possible_callers(throw)).note(self.backtrace_text(sites))
    }

    /// The help that names the variable behind an instantiation error, if its clause is known.
    fn name_unbound(&self, ball: Cell, throw: &Throw) -> Option<String> {
        let goal = throw.entry.or(self.raiser(ball)).filter(|_| throw.suspects.is_empty())?;
        let place =
            throw.sites.first().map(|site| Location::from(site.origin)).or(self.loading.location());
        let text = match place {
            Some(place) => self.database().files.get(place.file)?.text.get(place.span.start..)?,
            None => &self.reporter.query,
        };
        self.unbound_variables(text, goal)
    }

    /// The note that lists the clauses whose last call may have raised the error.
    fn possible_callers(&self, Throw { suspects, has_all_suspects, .. }: &Throw) -> Option<String> {
        let names: Vec<_> =
            suspects.iter().take(LONGEST).map(|site| self.show_site(site)).collect();
        let doubt = if *has_all_suspects && suspects.len() <= LONGEST { "" } else { "perhaps " };
        (!names.is_empty())
            .then(|| format!("{doubt}in the last goal of {}", names.join("\nor of ")))
    }

    /// Tells what the program was doing when memory ran out.
    fn runaway(&self, sites: &[Site], recursion: &Recursion) -> Message {
        let name = |site: &Site| self.show_predicate(site.module, site.functor);
        let names: Vec<_> = recursion.culprits.iter().map(name).collect();
        let message = self.out_of_memory(match names.split_last() {
            None => sites.first().map(|site| format!("{} was running", name(site))),
            Some((only, [])) => Some(format!("{only} was recursing")),
            Some((last, others)) => {
                Some(format!("{} and {last} were recursing", others.join(", ")))
            }
        });
        match &names[..] {
            [only] if recursion.is_left => message.help(Some(format!(
                "it calls itself before anything else (left recursion); \
                 put `:- table {only}.` before its clauses"
            ))),
            _ => message,
        }
    }

    pub(super) fn show_site(&self, site: &Site) -> String {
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
    fn backtrace_text(&self, sites: &[Site]) -> Option<String> {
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
