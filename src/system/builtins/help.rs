//! `help/1` and `apropos/1`, which show rows of the predicate reference, and the topics of
//! `docs/topics.md`.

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

const TOPICS: &str = include_str!("../../../docs/topics.md");
const WIDTH: usize = 80;

const OVERVIEW: &str = "\
End a query with a full stop. After an answer, `;` gives the next, `a` all,
and Enter stops.

  [file].         load file.pl            help(append).   describe a predicate
  [user].         type clauses in         apropos(sort).  search the manual
  make.           reload changed files    listing(name).  show its clauses
  trace, Goal.    step through a goal     spy(name/2).    stop at a predicate
  why.            explain the last query  why(Goal).      show each proof
  why_not(Goal).  explain a failure       sld_tree(Goal). draw the search tree
  time(Goal).     measure a goal          profile(Goal).  find the slow parts
  help(topics).   list the topics         halt.           leave (or Ctrl-D)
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

/// A section of `docs/topics.md`. Its first paragraph is `Names: `a`, `b`. Sections: One; Other.`
struct Topic {
    title: &'static str,
    names: Vec<&'static str>,
    /// Of the reference, whose predicates belong to it.
    sections: Vec<&'static str>,
    account: &'static str,
}

impl Topic {
    fn all() -> impl Iterator<Item = Self> {
        TOPICS.split("\n## ").skip(1).filter_map(|text| {
            let (title, text) = text.split_once("\n\n")?;
            let (lists, account) = text.split_once("\n\n")?;
            let lists = lists.trim_end_matches('.');
            let (names, sections) = lists.split_once(". Sections: ").unwrap_or((lists, ""));
            let names = names.split('`').skip(1).step_by(2).collect();
            let sections = sections.split("; ").filter(|name| !name.is_empty()).collect();
            Some(Self { title, names, sections, account: account.trim_end() })
        })
    }

    fn text(&self) -> String {
        let lists: String =
            self.sections.iter().map(|name| format!("\n{}", section_text(name))).collect();
        format!("{}\n\n{}\n{lists}", self.title, self.account)
    }
}

/// A heading as an atom that needs no quotes, such as `ordered_sets`.
fn section_name(section: &str) -> String {
    let words = section.split(|character: char| !character.is_alphanumeric());
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("_").to_lowercase()
}

fn sections() -> Vec<&'static str> {
    let mut sections: Vec<_> = Entry::all().map(|entry| entry.section).collect();
    sections.dedup();
    sections
}

/// A heading, and under it as many words to a line as fit.
fn listing(heading: &str, words: impl Iterator<Item = String>) -> String {
    let (mut text, mut line) = (format!("{heading}:\n"), String::new());
    for word in words {
        if !line.is_empty() && line.len() + word.len() + 2 > WIDTH {
            text += &(std::mem::take(&mut line) + "\n");
        }
        line += &format!("  {word}");
    }
    text + &line + "\n"
}

fn section_text(section: &str) -> String {
    let indicator = |entry: Entry| {
        let (name, arity) = entry.name_and_arity();
        format!("{name}/{arity}")
    };
    listing(section, Entry::all().filter(|entry| entry.section == section).map(indicator))
}

fn index() -> String {
    let topics = listing("Topics", Topic::all().map(|topic| topic.names[0].to_owned()));
    topics + "\n" + &listing("Groups of predicates", sections().into_iter().map(section_name))
}

/// The topic of this name, or else the sections of the reference that have the word in their heading.
fn topic_text(name: &str, is_exact: bool) -> Option<String> {
    if name == "topics" {
        return Some(index());
    } else if let Some(topic) = Topic::all().find(|topic| topic.names.contains(&name)) {
        return Some(topic.text());
    }
    let is_about = |section: &&str| {
        let own = section_name(section);
        own == name || (!is_exact && name.len() > 2 && own.split('_').any(|word| word == name))
    };
    let texts: Vec<_> = sections().into_iter().filter(is_about).map(section_text).collect();
    (!texts.is_empty()).then(|| texts.join("\n"))
}

/// The subject is `Name`, `Name/Arity`, `Name//Arity`, `library(Name)` or a goal. A name alone may be
/// that of predicates, of a topic, or of both.
fn help(m: &mut Engine, [subject]: [Cell; 1]) -> Result<bool> {
    let library = m.atoms_mut().intern("library");
    let subject = m.heap().matching(subject, library).map_or(subject, |[name]| name);
    let (name, arity) = match m.view(subject) {
        View::Atom(name) => (name, None),
        _ => {
            let functor = m.indicator_arg(subject).or_else(|_| m.callable_arg(subject))?;
            (functor.name(), Some(functor.arity()))
        }
    };
    let name = m.text(name);
    let mut found: Vec<_> = Entry::all().filter(|entry| entry.name_and_arity().0 == name).collect();
    if found.iter().any(|entry| Some(entry.name_and_arity().1) == arity) {
        found.retain(|entry| Some(entry.name_and_arity().1) == arity);
    }
    let rows: String = found.iter().map(Entry::text).collect();
    let topic = arity.is_none().then(|| topic_text(name, !found.is_empty())).flatten();
    let text = match topic {
        Some(topic) if found.is_empty() => topic,
        Some(topic) => format!("{rows}\n{topic}"),
        None if found.is_empty() => no_help(name),
        None => rows,
    };
    m.streams.write_output(&text).map(|()| true)
}

fn no_help(name: &str) -> String {
    let predicates = Entry::all().map(|entry| entry.name_and_arity().0);
    let mut names: Vec<_> = predicates.chain(Topic::all().flat_map(|topic| topic.names)).collect();
    names.sort_unstable();
    names.dedup();
    let near = alternatives(&similar(name, names.into_iter().map(|name| (name, name))));
    let advice = "help(topics) lists the topics, and apropos/1 searches the descriptions.";
    format!("There is no help on `{name}`; {}\n", near.as_deref().unwrap_or(advice))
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

#[test]
fn each_topic_has_a_name_and_lists_only_sections_that_exist() {
    assert_eq!(Topic::all().count(), TOPICS.matches("\n## ").count());
    for topic in Topic::all() {
        assert!(!topic.names.is_empty(), "{}", topic.title);
        for section in topic.sections {
            assert!(sections().contains(&section), "{section}");
        }
    }
}
