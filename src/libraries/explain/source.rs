//! What only the source text knows: the names of variables, and the lines of goals.
//!
//! Clauses keep neither. They are found again from the clause's tokens, which unlike its terms
//! do not depend on the operators that were in force when it was loaded.

use std::path::Path;

use super::clauses::origin_arg;
use super::unify_atom;
use crate::kernel::syntax::{TokenKind, tokens};
use crate::kernel::term::{Cell, Result, atom};
use crate::system::extension::Context;

#[derive(Debug, Default, PartialEq)]
struct Spelling<'t> {
    /// Of the clause, up to its full stop.
    length: usize,
    /// `:-`, `-->` or `=>`. A fact has none.
    neck: &'t str,
    /// Every occurrence, in order.
    variables: Vec<&'t str>,
    /// For each goal that is no conjunction or alternative, its line, from 0 at the head.
    goal_lines: Vec<usize>,
}

impl<'t> Spelling<'t> {
    /// Of the clause with which `text` starts.
    fn of(text: &'t str, swi: bool) -> Self {
        let mut spelling = Self::default();
        // The brackets that are open inside a goal's own term.
        let mut nesting = 0;
        let (mut line, mut is_in_body, mut expects_goal) = (0, false, false);
        for token in tokens(text, swi).take_while(|token| token.kind != TokenKind::End) {
            let word = &text[token.span.range()];
            spelling.length = token.span.end;
            spelling.variables.extend((token.kind == TokenKind::Variable).then_some(word));
            let is_translated = spelling.neck == "-->";
            match word {
                _ if token.kind.is_blank() => {}
                _ if nesting > 0 => nesting += token.kind.nesting(),
                ":-" | "-->" | "=>" if !is_in_body => {
                    (is_in_body, expects_goal) = (true, true);
                    spelling.neck = word;
                }
                "," | ";" | "|" | "->" | "*->" => expects_goal = is_in_body,
                "(" if expects_goal => {}
                "{" if expects_goal && is_translated => {}
                ")" => {}
                // The translation follows each of these with a unification of the two lists.
                "}" => spelling.goal_lines.push(line),
                _ => {
                    if std::mem::take(&mut expects_goal) {
                        let is_double = is_translated && matches!(word, "!" | "\\+");
                        spelling
                            .goal_lines
                            .extend([line; 2].iter().take(1 + usize::from(is_double)));
                    }
                    nesting = token.kind.nesting().max(0);
                }
            }
            line += word.matches('\n').count();
        }
        spelling
    }
}

/// Fails for a clause from no file. A file goes without its folder, unless it has a namesake.
pub(super) fn clause_place(m: &mut Context, [origin, file, line]: [Cell; 3]) -> Result<bool> {
    let Some(at) = m.excerpt(origin_arg(m, origin)?.into()) else {
        return Ok(false);
    };
    let base = Path::new(&at.name).file_name();
    let has_namesake = (m.database().files.iter())
        .any(|(_, other)| other.name != at.name && Path::new(&other.name).file_name() == base);
    let name = base.and_then(|base| base.to_str()).filter(|_| !has_namesake).unwrap_or(&at.name);
    Ok(unify_atom(m, file, name)? && m.unify(line, Cell::count(at.line))?)
}

/// `place(File, Line, Start, End)`, with the file's whole name and the offsets of the clause's text.
pub(super) fn clause_extent(m: &mut Context, [origin, place]: [Cell; 2]) -> Result<bool> {
    let origin = origin_arg(m, origin)?;
    let (Some(at), Some(file)) = (m.excerpt(origin.into()), m.database().files.get(origin.file))
    else {
        return Ok(false);
    };
    let start = origin.offset as usize;
    let clause = file.text.get(start..).unwrap_or_default();
    let end = start + Spelling::of(clause, m.program_read_options().swi).length;
    let [line, start, end] = [at.line, start, end].map(Cell::count);
    let name = m.atom(&at.name);
    let found = m.structure("place", [name, line, start, end])?;
    m.unify(place, found)
}

/// The fields of a [`Spelling`].
pub(super) fn clause_spelling(
    m: &mut Context,
    [origin, neck, variables, goal_lines]: [Cell; 4],
) -> Result<bool> {
    let origin = origin_arg(m, origin)?;
    let Some(text) = m.database().files.get(origin.file).map(|file| file.text.clone()) else {
        return Ok(false);
    };
    let clause = text.get(origin.offset as usize..).unwrap_or_default();
    let spelling = Spelling::of(clause, m.program_read_options().swi);
    let names = spelling.variables.iter().map(|name| m.atom(name)).collect();
    Ok(unify_atom(m, neck, spelling.neck)?
        && m.unify_list(variables, names)?
        && m.unify_list(goal_lines, spelling.goal_lines.into_iter().map(Cell::count).collect())?)
}

/// Reads again the running `query`, the `previous` one, or the `directive` being loaded.
pub(super) fn typed_term(m: &mut Context, [which, term, names]: [Cell; 3]) -> Result<bool> {
    let options = m.program_read_options();
    let text = match m.atom_text(which) {
        Some("query") => Some(m.reporter.query.to_string()),
        Some("previous") => m.reporter.previous_query.as_deref().map(str::to_owned),
        _ => m.loading.location().and_then(|at| {
            let rest = m.database().files.get(at.file)?.text.get(at.span.start..)?;
            Some(rest[..Spelling::of(rest, options.swi).length].to_owned())
        }),
    };
    let Some(read) = text.and_then(|text| m.read_program_term(&text)) else {
        return Ok(false);
    };
    let mut equations = Vec::new();
    for variable in read.variables {
        let name = m.atom(&variable.name);
        equations.push(m.heap_mut().structure(atom::EQUALS, [name, variable.cell])?);
    }
    Ok(m.unify(term, read.term)? && m.unify_list(names, equations)?)
}

#[cfg(test)]
mod tests {
    use super::Spelling;

    #[test]
    fn goals_are_found_inside_control_constructs_only() {
        let text = "p(X, _) :- % q, Y\n ( (X + 1) > 2\n -> q(X,\n 'a, B')\n ; \\+ (r,\n s) ),\n Y = (a, b). t :- Z.";
        let spelling = Spelling::of(text, false);
        assert_eq!(spelling.variables, ["X", "_", "X", "X", "Y"]);
        assert_eq!(spelling.goal_lines, [1, 2, 4, 6]);
    }

    #[test]
    fn a_grammar_rule_has_the_goals_of_its_translation() {
        let spelling = Spelling::of("s, [x] --> [a, b],\n !,\n { p,\n q },\n t.", false);
        assert_eq!(spelling.neck, "-->");
        assert_eq!(spelling.goal_lines, [0, 1, 1, 2, 3, 3, 4]);
    }
}
