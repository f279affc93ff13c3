//! `help/1` and `apropos/1`, which show rows of the predicate reference.

use crate::kernel::term::{Cell, Result, View};
use crate::system::engine::{Builtin, Engine, builtins};
use crate::system::report::{alternatives, similar};

pub(super) const TABLE: &[Builtin] = builtins! {
    "help" / 0 => |m, []| m.streams.write_output(OVERVIEW).map(|()| true),
    "help" / 1 => help,
    "apropos" / 1 => apropos,
};

const REFERENCE: &str = include_str!("../../../docs/predicates.md");
/// The pages that continue the reference, under the heading "Predicates".
const PAGES: &[&str] = include!(concat!(env!("OUT_DIR"), "/pages.rs"));

const OVERVIEW: &str = "\
End a query with a full stop. After an answer, `;` gives the next, `a` all,
and Enter stops.

  [file].         load file.pl            help(append).   describe a predicate
  [user].         type clauses in         apropos(sort).  search the manual
  make.           reload changed files    listing(name).  show its clauses
  trace, Goal.    step through a goal     spy(name/2).    stop at a predicate
  why.            explain the last query  why(Goal).      show each proof
  why_not(Goal).  explain a failure       sld_tree(Goal). draw the search tree
  time(Goal).     measure a goal          halt.           leave (or Ctrl-D)
";

/// A row of the reference: a predicate, an evaluable function or a flag.
struct Entry {
    section: &'static str,
    synopsis: &'static str,
    meaning: &'static str,
}

impl Entry {
    fn all() -> impl Iterator<Item = Self> {
        let sections =
            |page: &'static str| page.split("\n## ").filter_map(|text| text.split_once('\n'));
        let others = PAGES.iter().filter_map(move |page| {
            let title = page.lines().next()?.strip_prefix("# ")?;
            Some((title, sections(page).find(|&(heading, _)| heading == "Predicates")?.1))
        });
        sections(REFERENCE).skip(1).chain(others).flat_map(|(section, rows)| {
            rows.lines().filter_map(move |line| {
                let (synopsis, meaning) = line.strip_prefix("| `")?.split_once("` | ")?;
                Some(Self { section, synopsis, meaning: meaning.strip_suffix(" |")? })
            })
        })
    }

    fn name_and_arity(&self) -> (&'static str, usize) {
        let (name, arity) = match self.synopsis.split_once('(') {
            Some((name, args)) => (name, args.split(',').count()),
            None => (self.synopsis, 0),
        };
        (if name == "'\\|'" { "|" } else { name.trim_matches('\'') }, arity)
    }

    fn text(&self) -> String {
        format!("{}  [{}]\n    {}\n", self.synopsis, self.section, self.meaning).replace("\\|", "|")
    }
}

/// The topic is `Name`, `Name/Arity`, `Name//Arity` or a goal.
fn help(m: &mut Engine, [topic]: [Cell; 1]) -> Result<bool> {
    let (name, arity) = match m.view(topic) {
        View::Atom(name) => (name, None),
        _ => {
            let functor = m.indicator_arg(topic).or_else(|_| m.callable_arg(topic))?;
            (functor.name(), Some(functor.arity()))
        }
    };
    let name = m.text(name);
    let mut found: Vec<_> = Entry::all().filter(|entry| entry.name_and_arity().0 == name).collect();
    if found.iter().any(|entry| Some(entry.name_and_arity().1) == arity) {
        found.retain(|entry| Some(entry.name_and_arity().1) == arity);
    }
    let mut text: String = found.iter().map(Entry::text).collect();
    if found.is_empty() {
        let mut names: Vec<_> = Entry::all().map(|entry| entry.name_and_arity().0).collect();
        names.sort_unstable();
        names.dedup();
        let near = alternatives(&similar(name, names.into_iter().map(|name| (name, name))));
        let advice = near.as_deref().unwrap_or("apropos/1 searches the descriptions.");
        text = format!("There is no help on `{name}`; {advice}\n");
    }
    m.streams.write_output(&text).map(|()| true)
}

fn apropos(m: &mut Engine, [word]: [Cell; 1]) -> Result<bool> {
    let word = m.text_arg(word)?.to_lowercase();
    let mentions = |text: &str| text.to_lowercase().contains(&word);
    let found = Entry::all().filter(|entry| mentions(entry.synopsis) || mentions(entry.meaning));
    let mut text: String = found.map(|entry| entry.text()).collect();
    if text.is_empty() {
        text = format!("No description mentions `{word}`.\n");
    }
    m.streams.write_output(&text).map(|()| true)
}
