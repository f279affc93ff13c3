//! Which of the user's variables an instantiation error is about.
//!
//! Compiled code has no names, so this reads the tokens of the clause. It names one variable only
//! where the text leaves no doubt, and otherwise the few that it may be.

use std::ops::Range;

use super::Scene;
use crate::kernel::syntax::{TokenKind, Tokens};
use crate::kernel::term::Functor;

/// A list of more suspects than this says nothing.
const MOST_SUSPECTS: usize = 4;

/// The predicates that evaluate, each with the constraint that takes its place.
const EVALUATING: [(&str, &str); 7] = [
    ("is", "#="),
    ("<", "#<"),
    (">", "#>"),
    ("=<", "#=<"),
    (">=", "#>="),
    ("=:=", "#="),
    ("=\\=", "#\\="),
];

type Word<'t> = (TokenKind, &'t str);

/// How many of these words belong to the goal that they start in.
fn reach<'t>(words: impl Iterator<Item = &'t Word<'t>>, direction: isize) -> usize {
    let mut depth = 0;
    let inside = words.take_while(|(kind, word)| {
        depth += direction * kind.nesting();
        let is_separator = matches!(*word, "," | ";" | "|" | "->" | "*->" | ":-" | "=>" | "\\+");
        depth > 0 || (depth == 0 && !is_separator)
    });
    inside.count()
}

/// The words that the goal with its name at `at` needs values for.
fn inputs(words: &[Word], at: usize) -> Range<usize> {
    let is_infix =
        words[at].1 != "is" && words.get(at + 1).is_some_and(|next| next.0 != TokenKind::OpenCall);
    let before = if is_infix { reach(words[..at].iter().rev(), -1) } else { 0 };
    at - before..at + 1 + reach(words[at + 1..].iter(), 1)
}

fn listed(names: &[&str], conjunction: &str) -> String {
    let quoted: Vec<_> = names.iter().map(|name| format!("`{name}`")).collect();
    match quoted.split_last() {
        Some((last, others @ [_, ..])) => format!("{} {conjunction} {last}", others.join(", ")),
        _ => quoted.concat(),
    }
}

impl Scene<'_> {
    /// The help for an instantiation error of `goal`, in the clause or query with which `text` starts.
    pub(super) fn unbound_variables(&self, text: &str, goal: Functor) -> Option<String> {
        let tokens = Tokens::new(text, 0, true).significant();
        let clause = tokens.take_while(|token| token.kind != TokenKind::End);
        let words: Vec<Word> =
            clause.map(|token| (token.kind, &text[token.span.range()])).collect();
        let name = self.text(goal.name());
        let constraint = EVALUATING.iter().find(|row| row.0 == name).map(|row| row.1);
        let (mut suspects, mut new, mut goals) = (Vec::new(), Vec::new(), 0);
        for at in (0..words.len()).filter(|&at| words[at].1 == name).take(100) {
            let inputs = inputs(&words, at);
            for word in words[inputs.clone()].iter().filter(|word| word.0 == TokenKind::Variable) {
                if word.1 == "_" || suspects.len() > 100 {
                    return None;
                } else if !suspects.contains(&word.1) {
                    suspects.push(word.1);
                    // The result of `is` has no value before the goal either.
                    let start = if name == "is" {
                        at - reach(words[..at].iter().rev(), -1)
                    } else {
                        inputs.start
                    };
                    new.extend((!words[..start].contains(word)).then_some(word.1));
                }
            }
            goals += 1;
        }
        let fact = match (&suspects[..], &new[..]) {
            (_, [only]) if constraint.is_some() => {
                format!("`{only}` has no value yet, since no goal before this use mentions it")
            }
            (_, [_, _, ..]) if constraint.is_some() || (goals == 1 && new == suspects) => {
                format!("{} have no value yet", listed(&new, "and"))
            }
            ([only], []) if constraint.is_none() => {
                format!("`{only}`, or a part of it, has no value yet")
            }
            ([only], _) => format!("`{only}` has no value yet"),
            ([_, _, ..], _) if constraint.is_some() && suspects.len() <= MOST_SUSPECTS => {
                format!("{} has no value yet", listed(&suspects, "or"))
            }
            _ => return None,
        };
        let is_operator = |text: &&str| {
            self.atoms().find(text).is_some_and(|name| self.is_operator_anywhere(name))
        };
        Some(match (constraint, constraint.filter(is_operator)) {
            (_, Some(constraint)) => format!(
                "{fact}; `{name}` needs values, but the constraint `{constraint}` can wait for them"
            ),
            (Some(_), _) => format!(
                "{fact}; every variable in an expression must be bound before it is evaluated"
            ),
            _ => fact,
        })
    }

    /// Is the name an operator now, or in some module?
    fn is_operator_anywhere(&self, name: crate::kernel::term::Atom) -> bool {
        let mut declared = self.loading.syntax.values().flat_map(|syntax| &syntax.operators);
        self.operators.is_operator(name) || declared.any(|operator| operator.0 == name)
    }
}
