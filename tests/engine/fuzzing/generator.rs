//! Turns bytes into a program and some queries. Each byte is one choice, so that a small change
//! of the bytes is a small change of the program, and the end of the bytes ends every recursion.

use super::vocabulary::{Predicate, Vocabulary};

const PREDICATES: usize = 4;

const HELPERS: &str = "
:- dynamic((d/2, p3/2)).
attr_unify_hook(Goal, _) :- ( callable(Goal) -> call(Goal) ; true ).
deep(0, T, T) :- !.
deep(N, T, s(D, N)) :- M is N - 1, deep(M, T, D).
litter(0) :- !.
litter(N) :- length(_, 9), M is N - 1, litter(M), atom(a).
choices(0, _) :- !.
choices(N, T) :- setarg(1, T, f(N, _)), M is N - 1, ( choices(M, T) ; true ).
";

const VARIABLES: [&str; 6] = ["A", "B", "C", "D", "E", "_"];
const ATOMS: &str = "a b [] {} '' 'é' true false end_of_file user lists p0 d inf k - read \
                     occurs_check double_quotes user_input user_output '1' 'f(X)' '~w~a' '$VAR'";
const INTEGERS: &str = "0 1 2 3 1 2 5 9 -1 -7 97 255 256 1152921504606846975 1152921504606846976 \
                        -1152921504606846977 9223372036854775807 -9223372036854775808 \
                        340282366920938463463374607431768211456";
const FLOATS: &str = "0.0 -0.0 1.0 -2.5 1.0e300 5.0e-324";
const OPTIONS: &str = "quoted(true) max_depth(2) variable_names(['X'=A]) variables(B) cycles(true) \
                       portray(true) ff down bisect min(A) max(B) count sum(A) bag(A) all";

/// Goals that stir the machine's own state. `V`, `T`, `G`, `N`, `I`, `X` and `F` between angle brackets
/// stand for a variable, a term, a goal, a size, an integer, an expression and one of CLP(FD).
const STIRRING: &[&str] = &[
    "<V> = <T>",
    "<T> = <T>",
    "<V> \\= <T>",
    "<V> is <X>",
    "<X> < <X>",
    "!",
    "garbage_collect",
    "litter(<N>)",
    "deep(<N>, <T>, <V>)",
    "choices(<N>, f(<T>))",
    "numlist(1, <N>, <V>)",
    "length(<V>, <N>)",
    "between(1, 3, <V>)",
    "member(<V>, [<T>, <T>])",
    "A = f(_, _), setarg(1, A, <T>)",
    "B = f(_, _), nb_setarg(2, B, <T>)",
    "b_setval(k, <T>)",
    "nb_setval(k, <T>)",
    "nb_current(k, <V>)",
    "assertz(d(<T>, <T>))",
    "asserta((p3(<T>, <V>) :- <G>))",
    "retract(d(<T>, <V>))",
    "retract((p3(_, _) :- <V>))",
    "d(<T>, <V>)",
    "copy_term(<T>, <V>, <V>)",
    "freeze(<V>, <G>)",
    "dif(<T>, <T>)",
    "when(ground(<T>), <G>)",
    "put_attr(<V>, user, <G>)",
    "set_prolog_flag(occurs_check, true)",
    "set_prolog_flag(occurs_check, false)",
    "throw(<T>)",
];

const CONSTRAINING: &[&str] = &[
    "<V> in 0..5",
    "[A, B, C] ins -3..70",
    "<V> in <I> .. <I> \\/ <I> .. sup",
    "<F> #= <F>",
    "<F> #= <F>",
    "<F> #\\= <F>",
    "<F> #< <F>",
    "<F> #>= <F> #<==> <V>",
    "<F> #= <F> #\\/ <V> in 1..2",
    "all_different([<V>, <V>, <V>])",
    "all_distinct([<V>, <V>, <I>])",
    "element(<V>, [<V>, <I>, <V>], <V>)",
    "sum([<V>, <V>], #=, <F>)",
    "tuples_in([[<V>, <V>]], [[1, 2], [<I>, 3]])",
    "label([<V>, <V>])",
    "labeling([ff, max(<F>)], [A, B, C])",
    "<V> = <V>",
];

const TABLES: [&str; 5] =
    ["p0/2", "p0/2, p1/2, p2/2", "p1(_, min)", "p0(_, po(p1)), p2/2", "p2(first, _), p0/2"];

const CONTROL: &[&str] = &[
    "<G>, <G>",
    "<G> ; <G>",
    "<G> -> <G> ; <G>",
    "<G> *-> <G> ; <G>",
    "\\+ <G>",
    "\\+ \\+ <G>",
    "<G>, fail ; true",
    "catch(<G>, <V>, <G>)",
    "findall(<T>, <G>, <V>)",
    "forall(<G>, <G>)",
    "setof(<V>, <G>, <V>)",
    "setup_call_cleanup(true, <G>, <G>)",
    "call_with_inference_limit(<G>, <N>, <V>)",
];

/// What a variable may hold when a predicate of the manual gets it.
const ODDITIES: &[&str] = &[
    "true",
    "true",
    "A = B",
    "A = f(A, B)",
    "A = [a|A], B = [1, 2|B]",
    "A = (true, A), B = B + 1, C = user:C",
    "freeze(A, fail), dif(B, C)",
    "numlist(1, 2000, A), deep(100, B, C)",
    "A is 7 ** 300, B is -A, C = \"\"",
    "open_string('a(X). é', S), A = S",
];

pub struct Case {
    pub program: String,
    pub queries: Vec<String>,
    pub is_swi: bool,
    /// It has many queries, each for one call of a predicate of the manual.
    pub is_survey: bool,
    /// It neither nears a small memory limit, nor asks for anything that differs from run to run.
    pub is_repeatable: bool,
}

struct Generator<'a> {
    bytes: std::slice::Iter<'a, u8>,
    vocabulary: &'a Vocabulary,
    is_repeatable: bool,
    has_constraints: bool,
}

pub fn generate(bytes: &[u8], vocabulary: &Vocabulary) -> Case {
    let mut generator =
        Generator { bytes: bytes.iter(), vocabulary, is_repeatable: true, has_constraints: false };
    generator.is_repeatable = generator.below(2) == 0;
    generator.has_constraints = generator.below(4) == 3;
    generator.case()
}

impl<'a> Generator<'a> {
    fn below(&mut self, bound: usize) -> usize {
        let mut next = || usize::from(self.bytes.next().copied().unwrap_or(0));
        (if bound > 64 { next() << 8 | next() } else { next() }) % bound
    }

    fn pick<'t, T>(&mut self, choices: &'t [T]) -> &'t T {
        &choices[self.below(choices.len())]
    }

    fn word(&mut self, words: &str) -> String {
        (*self.pick(&words.split_whitespace().collect::<Vec<_>>())).to_owned()
    }

    fn several(&mut self, most: usize, mut item: impl FnMut(&mut Self) -> String) -> String {
        (0..=self.below(most)).map(|_| item(self)).collect::<Vec<_>>().join(", ")
    }

    fn case(&mut self) -> Case {
        let (mut program, is_swi) = (HELPERS.to_owned(), self.below(3) == 2);
        if self.has_constraints {
            program += ":- use_module(library(clpfd)).\n";
        }
        if self.below(4) == 3 {
            program += &format!(":- table(({})).\n", self.pick(&TABLES));
        }
        if !self.is_repeatable && self.below(2) == 1 {
            let queries = (0..=self.below(400)).map(|_| self.odd_call()).collect();
            return Case { program, queries, is_swi, is_survey: true, is_repeatable: false };
        }
        for number in 0..PREDICATES {
            for _ in 0..=self.below(3) {
                let body = self.several(4, |this| this.step(2));
                program += &format!("p{number}({}, {}) :- {body}.\n", self.head(), self.head());
            }
        }
        let queries = (0..=self.below(40)).map(|_| self.several(5, |this| this.step(2))).collect();
        Case { program, queries, is_swi, is_survey: false, is_repeatable: self.is_repeatable }
    }

    fn odd_call(&mut self) -> String {
        format!("{}, {}", self.pick(ODDITIES), self.manual_call(0))
    }

    fn manual_call(&mut self, depth: usize) -> String {
        let predicate = self.entry(&self.vocabulary.predicates);
        self.call(predicate, |this, parameter| this.argument(parameter, depth))
    }

    fn head(&mut self) -> String {
        if self.below(4) < 3 { self.variable() } else { self.term(2) }
    }

    /// A goal, mostly with a guard that lets the program go on if it fails or throws.
    fn step(&mut self, depth: usize) -> String {
        let goal = self.goal(depth);
        match self.below(8) {
            0 => goal,
            1 | 2 => format!("({goal} -> true ; true)"),
            3 | 4 => format!("(catch({goal}, _, fail) ; true)"),
            _ => format!("(catch({goal}, _, true) -> true ; true)"),
        }
    }

    fn goal(&mut self, depth: usize) -> String {
        let inner = depth.saturating_sub(1);
        let pattern = match self.below(if depth == 0 { 5 } else { 12 }) {
            1..4 | 7 if self.has_constraints => self.pick(CONSTRAINING),
            0..3 => self.pick(STIRRING),
            3 | 4 => {
                return format!("p{}({}, {})", self.below(PREDICATES), self.head(), self.head());
            }
            5 | 6 => self.pick(CONTROL),
            _ => return self.manual_call(inner),
        };
        format!("({})", self.fill(pattern, inner))
    }

    fn fill(&mut self, mut pattern: &str, depth: usize) -> String {
        let mut text = String::new();
        while let Some(first) = pattern.chars().next() {
            let filling = match pattern.get(..3) {
                Some("<V>") => Some(self.variable()),
                Some("<T>") => Some(self.term(2)),
                Some("<G>") if depth == 0 && self.below(2) == 0 => Some("true".to_owned()),
                Some("<G>") => Some(self.goal(depth)),
                Some("<N>") => Some(self.size()),
                Some("<I>") => Some(self.integer()),
                Some("<X>") => Some(self.expression(2)),
                Some("<F>") => Some(self.constrained(2)),
                _ => None,
            };
            pattern = &pattern[if filling.is_some() { 3 } else { first.len_utf8() }..];
            text += &filling.unwrap_or(first.into());
        }
        text
    }

    fn entry(&mut self, entries: &'a [Predicate]) -> &'a Predicate {
        let (before, after) = entries.split_at(self.below(entries.len()));
        let mut candidates = after.iter().chain(before);
        candidates.find(|entry| entry.is_repeatable || !self.is_repeatable).unwrap()
    }

    fn call(
        &mut self,
        entry: &Predicate,
        mut arg: impl FnMut(&mut Self, &str) -> String,
    ) -> String {
        let args: Vec<_> = entry.parameters.iter().map(|name| arg(self, name)).collect();
        if args.is_empty() {
            entry.name.clone()
        } else {
            format!("{}({})", entry.name, args.join(", "))
        }
    }

    /// Mostly what the parameter's mode and name ask for.
    fn argument(&mut self, parameter: &str, depth: usize) -> String {
        let is = |names: &str| names.split(' ').any(|name| parameter.contains(name));
        match self.below(8) {
            0 => self.variable(),
            1 => self.term(2),
            2..5 if parameter.starts_with('?') => self.variable(),
            _ if parameter.starts_with('-') => self.variable(),
            _ if is("Closure Test") => {
                self.word("p0 p1 p3(A) = dif succ d [X,Y]>>(X=Y) compare atom")
            }
            _ if parameter.starts_with(':') && !is("Clause Head") => self.goal(depth),
            _ if is("Clause Head") => self.fill("d(<T>, <T>)", 0),
            _ if is("Indicator Spec Predicates") => self.word("d/2 p0/2 p3/2 atom/1 A/B lists:d/2"),
            _ if is("Options") => format!("[{}]", self.several(2, |this| this.word(OPTIONS))),
            _ if is("Pairs") => format!("[{}]", self.several(3, |this| this.fill("<T> - <T>", 0))),
            _ if is("Codes Numbers") => format!("[{}]", self.several(3, Self::integer)),
            _ if is("List Xs Ys Set Values Chars Arguments Parts Vars") => self.list(1),
            _ if is("Stream") => self.word("user_input user_output user_error S"),
            _ if is("Sink") => self.word("atom(A) string(B) codes(C,D) chars(E)"),
            _ if is("Atom Text String Name Char Format Separator Key File") => self.text(),
            _ if is("Count Length Index Arity Low High Code Byte Priority Number") => {
                self.integer()
            }
            _ if parameter.ends_with(['N', 'K', 'X', 'Y']) && self.below(2) == 0 => self.integer(),
            _ => self.term(2),
        }
    }

    fn variable(&mut self) -> String {
        (*self.pick(&VARIABLES)).to_owned()
    }

    fn size(&mut self) -> String {
        self.word(if self.is_repeatable { "1 3 20 150" } else { "3 150 5000 40000 1000000" })
    }

    fn integer(&mut self) -> String {
        if self.below(8) == 7 { self.size() } else { format!(" {}", self.word(INTEGERS)) }
    }

    fn text(&mut self) -> String {
        if self.below(5) == 4 { "\"a b\"".to_owned() } else { format!("({})", self.word(ATOMS)) }
    }

    fn list(&mut self, depth: usize) -> String {
        let items = self.several(4, |this| this.term(depth));
        if self.below(8) == 7 {
            format!("[{items}|{}]", self.variable())
        } else {
            format!("[{items}]")
        }
    }

    fn term(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 8 } else { 13 }) {
            0..4 => self.variable(),
            4 | 5 => self.integer(),
            6 => self.text(),
            7 => format!(" {}", self.word(FLOATS)),
            8 | 9 => self.list(depth - 1),
            _ => {
                let name = self.word("f f g - : / , ; '$VAR' {} ^").replace(',', "','");
                format!("{name}({})", self.several(2, |this| this.term(depth - 1)))
            }
        }
    }

    fn constrained(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 3 } else { 6 }) {
            0 | 1 => self.variable(),
            2 => self.integer(),
            _ => {
                let name = self.word("+ + - * * // div mod rem ^ min max");
                format!("{name}({}, {})", self.constrained(depth - 1), self.constrained(depth - 1))
            }
        }
    }

    fn expression(&mut self, depth: usize) -> String {
        match self.below(if depth == 0 { 4 } else { 8 }) {
            0 => self.variable(),
            1 | 2 => self.integer(),
            3 => format!(" {}", self.word(FLOATS)),
            _ => {
                let function = self.entry(&self.vocabulary.functions);
                self.call(function, |this, _| this.expression(depth - 1))
            }
        }
    }
}
