//! The predicates that generated programs call: the rows of the manual, so that none is forgotten.

use std::path::Path;

/// These wait, or end the query at once.
const UNHELPFUL: &str = "abort halt shell sleep";
/// What these do depends on the time, on chance or on the addresses of variables.
const UNREPEATABLE_SECTIONS: [&str; 3] = ["Random numbers", "Writing", "Measuring and debugging"];
const UNREPEATABLE_WORDS: &str = "format print random time writ _to_chars _to_codes";
const UNREPEATABLE: &str = "character_count line_position stream_property \
                            term_string term_to_atom with_output_to";

pub struct Predicate {
    /// As it is written before a bracket.
    pub name: String,
    /// Each with its mode, as in `+List`.
    pub parameters: Vec<String>,
    pub is_repeatable: bool,
}

pub struct Vocabulary {
    pub predicates: Vec<Predicate>,
    /// The evaluable functions.
    pub functions: Vec<Predicate>,
}

impl Vocabulary {
    pub fn from_docs(folder: &Path) -> Self {
        let mut pages: Vec<_> = folder.read_dir().unwrap().map(|it| it.unwrap().path()).collect();
        pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
        pages.sort();
        let (mut predicates, mut functions) = (Vec::new(), Vec::new());
        for page in pages {
            let is_reference = page.ends_with("predicates.md");
            let mut section = "";
            for line in std::fs::read_to_string(&page).unwrap().lines() {
                section = line.strip_prefix("## ").unwrap_or(section);
                match (section, row(line, section)) {
                    ("Directives" | "Flags", _) | (_, None) => {}
                    ("Evaluable functions", Some(function)) => functions.push(function),
                    (_, Some(predicate)) if is_reference || section == "Predicates" => {
                        predicates.push(predicate);
                    }
                    _ => {}
                }
            }
        }
        assert!(predicates.len() > 500 && functions.len() > 50, "the manual has changed its form");
        Self { predicates, functions }
    }
}

fn row(line: &str, section: &str) -> Option<Predicate> {
    let (synopsis, meaning) = line.strip_prefix("| `")?.split_once("` | ")?;
    let (synopsis, row) =
        (synopsis.replace("\\|", "|"), format!("{synopsis} {meaning}").to_lowercase());
    let (name, parameters) = match synopsis.split_once('(') {
        Some((name, rest)) => (name, rest.strip_suffix(')')?.split(", ").map(Into::into).collect()),
        None => (&*synopsis, Vec::new()),
    };
    let is_among = |names: &str| names.split(' ').any(|known| known == name);
    let is_repeatable = !UNREPEATABLE_SECTIONS.contains(&section)
        && !is_among(UNREPEATABLE)
        && !UNREPEATABLE_WORDS.split(' ').any(|word| row.contains(word));
    (!is_among(UNHELPFUL)).then(|| Predicate { name: name.to_owned(), parameters, is_repeatable })
}
