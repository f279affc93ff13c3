//! Draws the term graph for Graphviz: arguments are numbered arrows, equations are double lines,
//! bindings are dashed arrows and classes are boxes. What prevents a unifier is red.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::terms::{Equation, Term};
use super::{Outcome, Run, Stop};
use crate::system::markup::dot_text;

impl Run<'_> {
    /// Writes one graph for each unifier, or one for the failure.
    pub(crate) fn draw(&mut self, out: &mut dyn Write, outcome: &Outcome) -> io::Result<()> {
        match outcome {
            Ok(unifiers) => unifiers.iter().try_for_each(|unifier| {
                self.graph(out, unifier.bindings().collect(), "color=blue")
            }),
            Err(Stop::Cycle(links)) => self.graph(out, links.clone(), "color=red, label=cycle"),
            &Err(Stop::Clash(s, t)) => {
                let origins = (self.terms.origin(s), self.terms.origin(t));
                self.graph(out, vec![origins], "color=red, dir=none, label=clash")
            }
            Err(Stop::WorkLimit | Stop::OutOfMemory) => Ok(()),
        }
    }

    fn graph(&mut self, out: &mut dyn Write, links: Vec<Equation>, style: &str) -> io::Result<()> {
        let equations = &self.problem.equations;
        let roots = equations.iter().chain(&links).flat_map(|&(s, t)| [s, t]);
        let nodes = self.terms.walk(roots, |_| &[]).postorder;

        writeln!(out, "digraph unification {{")?;
        for &term in &nodes {
            let label =
                if self.is_list_pair(term) { "[_|_]".into() } else { self.show_symbol(term) };
            let label = dot_text(&label);
            let shape = if self.terms.is_variable(term) { "ellipse" } else { "plaintext" };
            writeln!(out, "  n{} [label=\"{label}\", shape={shape}];", term.index())?;
            for (&argument, number) in self.terms.arguments(term).iter().zip(1..) {
                edge(out, (term, argument), &format!("label=\"{number}\""))?;
            }
        }
        for &equation in equations {
            edge(out, equation, "dir=none, color=\"black:invis:black\", constraint=false")?;
        }
        for link in links {
            edge(out, link, &format!("style=dashed, constraint=false, {style}"))?;
        }
        self.draw_classes(out, &nodes.into_iter().collect())?;
        writeln!(out, "}}")
    }

    fn draw_classes(&mut self, out: &mut dyn Write, drawn: &FxHashSet<Term>) -> io::Result<()> {
        let mut classes: BTreeMap<Term, Vec<String>> = BTreeMap::new();
        for term in self.classes.members().filter(|term| drawn.contains(term)) {
            classes.entry(self.classes.find(term)).or_default().push(format!("n{};", term.index()));
        }
        for (root, members) in classes.into_iter().filter(|(_, members)| members.len() > 1) {
            let (root, members) = (root.index(), members.join(" "));
            writeln!(out, "  subgraph cluster_{root} {{ style=rounded; {members} }}")?;
        }
        Ok(())
    }
}

fn edge(out: &mut dyn Write, (from, to): Equation, attributes: &str) -> io::Result<()> {
    writeln!(out, "  n{} -> n{} [{attributes}];", from.index(), to.index())
}
