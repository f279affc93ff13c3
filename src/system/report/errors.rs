//! A sentence for each error term.

use super::{Message, Scene, suggestions};
use crate::kernel::compile::{Module, strip_module};
use crate::kernel::database::is_iso;
use crate::kernel::term::{Cell, Functor, View, atom};
use crate::system::embedded::LibraryId;

/// Types and domains whose names do not read as nouns.
const NOUNS: &[(&str, &str)] = &[
    ("atomic", "an atom, a number or a string"),
    ("byte", "a byte (0 to 255)"),
    ("callable", "a goal (an atom or a compound term)"),
    ("character", "a single character"),
    ("compound", "a compound term"),
    ("flag_value", "a value that the flag can take"),
    ("free_of_attvar", "a term with no constrained variable"),
    ("in_byte", "a byte or -1"),
    ("in_character", "a single character or end_of_file"),
    ("io_mode", "read, write or append"),
    ("module_header", "a `:- module(Name, Exports)` directive"),
    ("nonneg", "an integer that is not negative"),
    ("not_less_than_one", "an integer above zero"),
    ("not_less_than_zero", "an integer that is not negative"),
    ("operator_priority", "an operator priority (0 to 1200)"),
    ("operator_specifier", "one of xfx, xfy, yfx, fy, fx, xf and yf"),
    ("order", "one of <, = and >"),
    ("pair", "a pair Key-Value"),
    ("predicate_indicator", "a predicate indicator Name/Arity"),
    ("prolog_flag", "the name of a flag"),
    ("source_sink", "a file name"),
    ("stream_or_alias", "a stream or its alias"),
    ("text", "text"),
];

/// The sentences for errors that have one atom as their argument.
const SENTENCES: &[(&str, &str, &str)] = &[
    ("evaluation_error", "zero_divisor", "division by zero"),
    ("evaluation_error", "undefined", "the result is undefined for these numbers"),
    ("evaluation_error", "float_overflow", "the result is too large for a float"),
    ("evaluation_error", "underflow", "the result is too small for a float"),
    ("evaluation_error", "int_overflow", "the result is too large for an integer"),
    ("representation_error", "acyclic_term", "the term must not be cyclic"),
    ("representation_error", "character", "the text is not valid in the stream's encoding"),
    ("representation_error", "character_code", "no character has that code"),
    ("representation_error", "in_character_code", "no character has that code"),
    ("representation_error", "max_arity", "a term cannot have that many arguments"),
    ("representation_error", "max_integer", "the integer is too large"),
    ("resource_error", "body_size", "the goal is too large to run"),
    ("resource_error", "disk_space", "cannot write: no space is left on the disk"),
    ("resource_error", "finite_memory", "no finite list could be the answer"),
    ("resource_error", "open_files", "too many files are open"),
    ("resource_error", "source_files", "the source files are too large or nested too deeply"),
    ("unmatched_directive", "if", "the file ends before the `:- endif.` of an `:- if`"),
];

const ARITHMETIC: [&str; 7] = ["is/2", "(<)/2", "(>)/2", "(=<)/2", "(>=)/2", "(=:=)/2", "(=\\=)/2"];

fn noun(name: &str) -> String {
    let listed = NOUNS.iter().find(|(known, _)| *known == name);
    let article = if name.starts_with(['a', 'e', 'i', 'o', 'u']) { "an" } else { "a" };
    listed.map_or_else(|| format!("{article} {}", words(name)), |(_, noun)| (*noun).to_owned())
}

fn words(name: &str) -> String {
    name.replace('_', " ")
}

/// A size as `--memory-limit` takes it.
fn size(bytes: usize) -> String {
    let units = [(30, "G"), (20, "M"), (10, "K")];
    let unit = units.into_iter().find(|(shift, _)| bytes.trailing_zeros() >= *shift);
    unit.map_or_else(|| bytes.to_string(), |(shift, unit)| format!("{}{unit}", bytes >> shift))
}

impl Scene<'_> {
    /// The message for an error that a library words itself.
    pub(super) fn describe_for_library(&self, ball: Cell) -> Option<Message> {
        let [formal, context] = self.heap().matching(ball, atom::ERROR)?;
        self.extensions.iter().find_map(|library| (library.describe_error)(self, formal, context))
    }

    /// What a ball means, in a sentence. An `entry` takes the place of the predicate that it names.
    pub(crate) fn describe_as(&self, ball: Cell, entry: Option<Functor>) -> Message {
        let Some([formal, context]) = self.heap().matching(ball, atom::ERROR) else {
            return Message::error(match self.atom_text(ball) {
                Some("time_limit_exceeded") => "the time limit was exceeded".to_owned(),
                _ => format!("unhandled exception `{}`", self.show(ball)),
            });
        };
        if let Some(message) = self.describe_for_library(ball) {
            return message;
        }
        let (raiser, remark) = self.error_context(context);
        let subject = entry.or(raiser).map(|functor| self.show_predicate(Module::USER, functor));
        let message = self.describe_formal(formal, subject.as_deref());
        let unknown = || Message::error(format!("unhandled exception `{}`", self.show(ball)));
        // A remark knows better than the general advice what is missing.
        let is_explained =
            remark.is_some() && self.atom_text(formal) == Some("instantiation_error");
        let message = message
            .map(|message| Message { help: message.help.filter(|_| !is_explained), ..message });
        message.map_or_else(unknown, |message| message.note(remark))
    }

    /// The predicate that threw a ball, by the ball's own account.
    pub(crate) fn raiser(&self, ball: Cell) -> Option<Functor> {
        match self.heap().matching(ball, atom::ERROR) {
            Some([_, context]) => self.error_context(context).0,
            None => Some(Functor::new(self.atoms().find("throw")?, 1)),
        }
    }

    /// The predicate and the remark in `Name/Arity` or `context(Name/Arity, Remark)`.
    fn error_context(&self, context: Cell) -> (Option<Functor>, Option<String>) {
        let [place, remark] = self.parts(context, "context").unwrap_or([context; 2]);
        let remark = self.text_arg(remark).ok().filter(|text| !text.is_empty());
        let remark = remark.map(|text| super::clipped(text.into_owned(), 500));
        (self.named_predicate(place).map(|(_, functor)| functor), remark)
    }

    /// `Name/Arity`, where the whole or the name may have a module.
    pub(crate) fn named_predicate(&self, spec: Cell) -> Option<(Module, Functor)> {
        let (module, spec) = strip_module(self.heap(), Module::USER, spec).ok()?;
        let [name, arity] = self.heap().matching(spec, atom::SLASH)?;
        let (module, name) = strip_module(self.heap(), module, name).ok()?;
        Some((module, Functor::new(self.atom_arg(name).ok()?, self.arity_arg(arity).ok()?)))
    }

    /// `subject` is the predicate that raised it.
    fn describe_formal(&self, formal: Cell, subject: Option<&str>) -> Option<Message> {
        let (functor, args) = self.heap().as_callable(formal)?;
        let (name, args) = (self.text(functor.name()).to_owned(), args.to_vec());
        // One naming of the variables serves all the arguments.
        let variables = self.variable_letters(formal);
        let shown: Vec<_> =
            args.iter().take(4).map(|&arg| self.show_with(arg, variables.clone())).collect();
        let shown: Vec<_> = shown.iter().map(String::as_str).collect();
        let raised = |text: &str| match subject {
            Some(subject) => Message::error(format!("{subject}: {text}")),
            None => Message::error(text),
        };
        let listed = SENTENCES.iter().find(|entry| entry.0 == name && [entry.1] == shown[..]);
        if let Some((_, _, sentence)) = listed {
            return Some(raised(sentence));
        }
        Some(match (name.as_str(), &shown[..]) {
            ("instantiation_error", []) => {
                let is_arithmetic = subject.is_some_and(|name| ARITHMETIC.contains(&name));
                raised("an argument is not sufficiently instantiated").help(Some(
                    match is_arithmetic {
                        true => {
                            "every variable in an expression must be bound before it is evaluated"
                        }
                        false => "a variable is still unbound where a value is needed",
                    },
                ))
            }
            ("uninstantiation_error", [found]) => {
                raised(&format!("expected an unbound variable, but found `{found}`"))
            }
            ("type_error", ["evaluable", found]) => match self.named_predicate(args[1]) {
                Some((_, culprit)) if culprit == Functor::new(atom::DOT, 2) => {
                    raised("expected a number, but found a list")
                }
                Some((_, culprit)) if culprit.arity() == 0 => raised(&format!(
                    "expected a number, but found the atom `{}`: {found} is not an arithmetic function",
                    self.show(culprit.name().into())
                )),
                culprit => raised(&format!("`{found}` is not an arithmetic function"))
                    .help(culprit.and_then(|(_, culprit)| self.predicate_for_function(culprit))),
            },
            ("type_error", ["float", found])
                if self.heap().as_number(args[1]).is_some() && subject.is_some_and(|name| ARITHMETIC.contains(&name)) =>
            {
                raised(&format!("expected a float, but found `{found}`")).help(Some(format!(
                    "an integer to a negative power is no integer: make the base a float, as in `{found}.0`"
                )))
            }
            ("determinism_error", [culprit, "det", outcome, cause]) => {
                let outcome = if *outcome == "fail" { "failed" } else { "left a choice point" };
                Message::error(match *cause {
                    "property" => format!("{culprit} is declared `det`, but it {outcome}"),
                    "guard" => format!("what follows `$` in a clause of {culprit} {outcome}"),
                    _ => format!("the goal `{culprit}` was to be deterministic, but it {outcome}"),
                })
            }
            ("type_error" | "domain_error", [expected, found]) => {
                let expected = match self.view(args[0]) {
                    View::Atom(name) if self.text(name) == "order" && subject == Some("sort/4") => {
                        "one of @<, @=<, @> and @>=".to_owned()
                    }
                    View::Atom(name) => noun(self.text(name)),
                    _ => format!("`{expected}`"),
                };
                raised(&format!("expected {expected}, but found `{found}`"))
                    .help(self.help_with_codes(args[1]))
            }
            ("existence_error", ["procedure", found]) => {
                self.unknown_procedure_message(args[1], found)
            }
            ("existence_error", ["source_sink", found]) => self.missing_source(args[1], found),
            ("existence_error", ["source", "[]"]) => {
                raised("this works only as a directive, while a file is being loaded")
            }
            ("existence_error", ["matching_rule", found]) => {
                raised(&format!("no `=>` rule matches `{found}`"))
            }
            ("existence_error", ["variable", found]) => {
                raised(&format!("the global variable `{found}` has no value"))
            }
            ("existence_error", [kind, found]) => {
                raised(&format!("the {} `{found}` does not exist", words(kind)))
            }
            ("existence_error", [kind, found, place]) => {
                raised(&format!("there is no {} `{found}` in `{place}`", words(kind)))
            }
            ("permission_error", [action, kind, found]) => {
                let (text, help) = self.explain_refusal(action, kind, args[2], found);
                raised(&text).help(help)
            }
            ("resource_error", ["memory"]) => self.out_of_memory(None),
            ("resource_error", [what]) => raised(&format!("not enough {}", words(what))),
            ("representation_error", [what]) => {
                raised(&format!("the value is beyond the limit `{what}`"))
            }
            ("evaluation_error", [what]) => raised(&format!("arithmetic failed: {}", words(what))),
            ("syntax_error", [what]) => {
                raised(&format!("syntax error: {}", words(self.atom_text(args[0]).unwrap_or(what))))
            }
            ("system_error", []) => raised("the operating system reported a failure"),
            ("occurs_check", [variable, term]) => raised(&format!(
                "occurs check: binding `{variable}` to `{term}` would make a cyclic term"
            ))
            .help(Some("with --occurs-check=true such a unification fails instead")),
            ("format", [what]) => raised(self.atom_text(args[0]).unwrap_or(what)),
            ("assertion_error" | "assertion_failed", [.., _]) => {
                let goal = self.show_goal(args[args.len() - 1]);
                Message::error(format!("the assertion `{goal}` does not hold"))
            }
            ("unreadable_source", [_, _]) => Message::error(format!(
                "cannot load `{}`: {}",
                self.atom_text(args[0])?,
                self.atom_text(args[1])?
            )),
            ("unmatched_directive", [directive]) => {
                Message::error(format!("`:- {directive}` has no `:- if` before it"))
            }
            _ => return None,
        })
    }

    /// The help for a culprit that was probably written in double quotes.
    fn help_with_codes(&self, culprit: Cell) -> Option<&'static str> {
        let is_letter = |&code: &Cell| matches!(self.view(code), View::Int(32..127));
        let codes = self.list_arg(culprit).ok()?;
        (codes.len() > 1 && codes.iter().all(is_letter))
            .then_some("double quotes make a list of codes; use single quotes, or --dialect=swi")
    }

    fn unknown_procedure_message(&self, culprit: Cell, shown: &str) -> Message {
        let Some((module, functor)) = self.named_predicate(culprit) else {
            return Message::error(format!("unknown procedure {shown}"));
        };
        Message::error(format!("unknown procedure {}", self.show_predicate(module, functor)))
            .help(self.suggest_predicate(module, functor))
    }

    fn missing_source(&self, spec: Cell, shown: &str) -> Message {
        if let Some([name]) = self.parts(spec, "library") {
            if LibraryId::named(&self.show(name)).is_some() {
                return Message::error(format!("{shown} is built in, and has no file"));
            }
            let help = suggestions::for_library(&self.show(name));
            return Message::error(format!("unknown library: there is no {shown}"))
                .help(Some(help));
        }
        let name = self.text_arg(spec).unwrap_or(shown.into());
        Message::error(format!("the file `{name}` does not exist"))
    }

    /// The sentence and the help for a permission error.
    fn explain_refusal(
        &self,
        action: &str,
        kind: &str,
        culprit: Cell,
        found: &str,
    ) -> (String, Option<String>) {
        let predicate = self.named_predicate(culprit);
        let is_built_in = predicate.is_some_and(|(_, functor)| {
            is_iso(self.text(functor.name()), functor.arity())
                || (self.database().visible(Module::USER, functor))
                    .is_some_and(|id| self.database().is_built_in(self.database()[id].module))
        });
        let declare = format!("put `:- dynamic({found}).` before its clauses");
        let text = match (action, kind) {
            ("modify", "static_procedure") if is_built_in => {
                format!("no permission to change the built-in predicate {found}")
            }
            ("modify", "static_procedure") => {
                return (
                    format!("no permission to change the static predicate {found}"),
                    Some(declare),
                );
            }
            ("access", "private_procedure") if is_built_in => {
                format!("no permission to see the clauses of the built-in predicate {found}")
            }
            ("access", "private_procedure") => {
                let text =
                    format!("no permission to see the clauses of the static predicate {found}");
                return (text, Some(format!("{declare}, or use --dialect=swi")));
            }
            ("input", "past_end_of_stream") => {
                format!("the end of `{found}` has been read already")
            }
            ("input", "stream") => format!("cannot read from the output stream `{found}`"),
            ("output", "stream") => format!("cannot write to the input stream `{found}`"),
            ("input" | "output", "binary_stream") => format!("`{found}` holds bytes, not text"),
            ("input" | "output", "text_stream") => format!("`{found}` holds text, not bytes"),
            ("open", "source_sink") => format!("no permission to open `{found}`"),
            ("mix", "matching_rules") => {
                format!("{found} cannot have both `=>` rules and other clauses")
            }
            ("define", "dcg_nonterminal") => {
                format!("`{found}` cannot be the head of a grammar rule")
            }
            ("call", "determinism_guard") => {
                "`$` works only between the goals of a clause in a file; elsewhere, write `$(Goal)`"
                    .to_owned()
            }
            ("import", "clashing_procedure") => {
                format!("{found} is already imported from another module")
            }
            _ => format!("no permission to {} the {} `{found}`", words(action), words(kind)),
        };
        (text, None)
    }

    pub(crate) fn is_out_of_memory(&self, ball: Cell) -> bool {
        let formal = self.heap().matching(ball, atom::ERROR).map(|[formal, _]| formal);
        let resource = formal.and_then(|formal| self.parts(formal, "resource_error"));
        resource.is_some_and(|[name]| self.atom_text(name) == Some("memory"))
    }

    /// `activity` tells what a predicate was doing then.
    pub(crate) fn out_of_memory(&self, activity: Option<String>) -> Message {
        let limit = self.vm.memory_limit();
        let raise = format!("raise the limit, as in --memory-limit={}", size(2 * limit));
        let text = format!("out of memory: the limit of {} was reached", size(limit));
        match activity {
            Some(activity) => Message::error(format!("{text} while {activity}"))
                .help(Some(format!("check that it ends; if it does, {raise}"))),
            None => Message::error(text).help(Some(raise)),
        }
    }
}
