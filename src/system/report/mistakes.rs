//! Mistakes with variables that show in a clause as it is read.

use rustc_hash::FxHashMap;

use super::slips::uncapitalised;
use super::{Location, Message, Scene, alternatives, similar};
use crate::kernel::compile::Control;
use crate::kernel::syntax::chars::is_alphanumeric;
use crate::kernel::syntax::{Tokens, Variable};
use crate::kernel::term::{Cell, atom};
use crate::system::syntax::ReadTerm;

/// How many of a clause's variables are compared with a singleton.
const COMPARED: usize = 64;

/// The constants of other languages, which are variables here.
const CONSTANTS: &[&str] = &["True", "False", "None", "Nothing", "Null", "Nl", "Fail"];

/// A step of a walk over the goals of a body.
enum Visit {
    Goal(Cell),
    /// Goals of which all run, or else only one.
    Enter {
        is_choice: bool,
    },
    Leave,
}

/// Does a choice come between the variable's first two occurrences in the text of its clause? Few
/// variables pass this test, which is far quicker than a walk over the goals.
fn may_be_in_branches(text: &str, variable: &Variable) -> bool {
    let after = &text[variable.span.end..];
    let is_word = |&(at, name): &(usize, &str)| {
        !after[..at].ends_with(is_alphanumeric)
            && !after[at + name.len()..].starts_with(is_alphanumeric)
    };
    let second = after.match_indices(&*variable.name).find(is_word);
    second.is_some_and(|(at, _)| after[..at].contains([';', '|']) && !after[..at].contains(":-"))
}

impl Scene<'_> {
    /// The head and the body of a rule of any kind.
    fn rule_parts(&self, term: Cell) -> Option<[Cell; 2]> {
        let sides = |name| self.heap().matching(term, name);
        sides(atom::NECK).or_else(|| sides(atom::GRAMMAR_ARROW)).or_else(|| self.parts(term, "=>"))
    }

    /// A warning for each named variable that nothing can pass a value through.
    pub(crate) fn singletons(&self, read: &ReadTerm, clause: Location) -> Vec<Message> {
        let rule = self.rule_parts(read.term);
        let head = rule.map_or(read.term, |[head, _]| head);
        let text =
            self.database().files.get(clause.file).map_or("", |file| &file.text[..clause.span.end]);
        let has_choice = rule.is_some()
            && (text[clause.span.start..].contains(';')
                || text[clause.span.start..].contains("| "))
            && (read.variables.len() > COMPARED
                || read.variables.iter().any(|variable| may_be_in_branches(text, variable)));
        let branches =
            rule.filter(|_| has_choice).map(|rule| self.exclusive_goals(rule)).unwrap_or_default();
        let warn = |variable: &Variable| {
            let name = &variable.name;
            let place = match variable.occurrences {
                // A variable as the head has an error of its own.
                _ if name.starts_with('_') || variable.cell == self.deref(head) => return None,
                1 => "this clause",
                count if branches.get(&variable.cell) == Some(&count) => "each of its branches",
                _ => return None,
            };
            let is_fact_argument = rule.is_none()
                && self.heap().as_callable(head).is_some_and(|(_, args)| {
                    args.iter().any(|&arg| self.deref(arg) == variable.cell)
                });
            let others = read.variables.iter().take(COMPARED).map(|other| other.name.as_str());
            let help = alternatives(&similar(name, others.map(|other| (other, other))));
            let help = help.unwrap_or_else(|| {
                let (meant, atom) =
                    (format!("if that is meant, write `_{name}` or `_`"), uncapitalised(name));
                if CONSTANTS.contains(&name.as_str()) {
                    format!(
                        "a name with a capital is a variable, and the atom is `{atom}`; {meant}"
                    )
                } else if is_fact_argument && self.atoms().find(&atom).is_some() && name.len() > 2 {
                    format!("{meant}; for the atom, write `{atom}`")
                } else {
                    meant
                }
            });
            let text = format!("singleton variable `{name}`: it appears only once in {place}");
            Some(
                Message::warning(text)
                    .at(Location { span: variable.span, ..clause })
                    .help(Some(help)),
            )
        };
        read.variables.iter().filter_map(warn).collect()
    }

    /// For each variable, the number of goals that have it, if no run of the rule meets two of
    /// them. Otherwise it is 0. The head counts as a goal.
    fn exclusive_goals(&self, [head, body]: [Cell; 2]) -> FxHashMap<Cell, usize> {
        use Visit::{Enter, Goal, Leave};
        let both =
            |is_choice, first, second| [Leave, Goal(second), Goal(first), Enter { is_choice }];
        let mut pending = Vec::from(both(false, head, body));
        // The constructs around the current goal, each with the number of its first goal.
        let mut around: Vec<(usize, bool)> = Vec::new();
        let (mut counts, mut last_goals, mut number) =
            (FxHashMap::default(), FxHashMap::default(), 0);
        while let Some(visit) = pending.pop() {
            let goal = match visit {
                Goal(goal) => goal,
                Enter { is_choice } => {
                    around.push((number, is_choice));
                    continue;
                }
                Leave => {
                    around.pop();
                    continue;
                }
            };
            match Control::of(self.heap(), goal) {
                Control::And(first, second) => pending.extend(both(false, first, second)),
                Control::Or(first, second) => pending.extend(both(true, first, second)),
                Control::If { condition, then, otherwise, .. } => {
                    pending.extend([Leave].into_iter().chain(otherwise.map(Goal)));
                    pending.extend(both(false, condition, then));
                    pending.push(Enter { is_choice: true });
                }
                _ => {
                    for variable in self.heap().variables(goal) {
                        // Two goals exclude each other if the innermost construct with both is a choice.
                        let is_apart = last_goals.insert(variable, number).is_none_or(|last| {
                            around[around.partition_point(|&(first, _)| first <= last) - 1].1
                        });
                        counts
                            .entry(variable)
                            .and_modify(|count| {
                                *count = if is_apart && *count > 0 { *count + 1 } else { 0 }
                            })
                            .or_insert(1);
                    }
                    number += 1;
                }
            }
        }
        counts
    }

    /// The warning for a goal such as `N is N + 1`.
    pub(crate) fn reassignment(&self, read: &ReadTerm, clause: Location) -> Option<Message> {
        let [_, body] = self.heap().matching(read.term, atom::NECK)?;
        let is = self.atoms().find("is")?;
        let mut pending: smallvec::SmallVec<[Cell; 16]> = smallvec::smallvec![body];
        let target = loop {
            let goal = pending.pop()?;
            match Control::of(self.heap(), goal) {
                Control::And(first, second) | Control::Or(first, second) => {
                    pending.extend([second, first])
                }
                Control::If { then, otherwise, .. } => {
                    pending.extend(otherwise.into_iter().chain([then]))
                }
                _ if let Some([target, value]) = self.heap().matching(goal, is)
                    && let Some([old, step]) = [atom::PLUS, atom::MINUS]
                        .into_iter()
                        .find_map(|name| self.heap().matching(value, name))
                    && target == old
                    && step.as_int().is_some_and(|step| step != 0) =>
                {
                    break target;
                }
                _ => {}
            }
        };
        let name = &read.variables.iter().find(|variable| variable.cell == target)?.name;
        let text = &self.database().files.get(clause.file)?.text[..clause.span.end];
        let tokens: Vec<_> = Tokens::new(text, clause.span.start, true).significant().collect();
        let goal = tokens.windows(5).find(|goal| {
            goal[..3].iter().map(|token| &text[token.span.range()]).eq([name, "is", name])
        })?;
        let value = &text[goal[2].span.to(goal[4].span).range()];
        Some(
            Message::warning(format!(
                "this goal cannot succeed: `{name}` never changes once it has a value"
            ))
            .at(Location { span: goal[0].span.to(goal[4].span), ..clause })
            .help(Some(format!("give the new value a new name, as in `{name}1 is {value}`"))),
        )
    }
}
