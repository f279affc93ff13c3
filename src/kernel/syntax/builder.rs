//! The grammar's actions: turns tokens into operands for the resolver, and brackets into terms.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::error::{Fault, Problem};
use super::lexer::{Token, TokenKind};
use super::operators::{ARGUMENT_PRIORITY, MAX_PRIORITY, Operators};
use super::parser::{DoubleQuotes, ParseOptions, Variable};
use super::resolver::{Next, Resolver, Scope};
use super::span::Span;
use super::{numbers, quoted};
use crate::kernel::term::{self, Atom, Atoms, Cell, Heap, atom};

const FEW_VARIABLES: usize = 12;

type Result<T = ()> = std::result::Result<T, Fault>;

#[derive(Clone, Copy)]
pub(crate) struct Name {
    pub(super) atom: Atom,
    pub(super) span: Span,
}

/// What the runs inside a pair of brackets become.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Parentheses,
    Braces,
    Arguments(Atom),
    List,
    /// A list whose bar has been read.
    ListWithTail,
}

struct Bracket {
    shape: Shape,
    outer: Scope,
    /// Where its finished arguments or elements start on the builder's stack.
    first_part: usize,
}

pub(crate) struct Builder<'r> {
    text: &'r str,
    heap: &'r mut Heap,
    atoms: &'r mut Atoms,
    operators: &'r Operators,
    options: ParseOptions,
    resolver: Resolver,
    brackets: SmallVec<[Bracket; 8]>,
    parts: SmallVec<[Cell; 16]>,
    variables: Vec<Variable>,
    /// The positions of all but the first few variables, which a search finds sooner.
    variable_positions: FxHashMap<&'r str, usize>,
}

impl<'r> Builder<'r> {
    pub(super) fn new(
        text: &'r str,
        heap: &'r mut Heap,
        atoms: &'r mut Atoms,
        operators: &'r Operators,
        options: ParseOptions,
    ) -> Self {
        Self {
            text,
            heap,
            atoms,
            operators,
            options,
            resolver: Resolver::new(options.swi),
            brackets: SmallVec::new(),
            parts: SmallVec::new(),
            variables: Vec::new(),
            variable_positions: FxHashMap::default(),
        }
    }

    pub(super) fn into_variables(self) -> Vec<Variable> {
        self.variables
    }

    /// Counts the parser's stacks against the memory limit, since they grow with the input.
    fn check_memory(&self, span: Span) -> Result {
        const BRACKET_BYTES: usize = 68;
        const VARIABLE_BYTES: usize = 128;
        let bytes = self.resolver.bytes()
            + self.brackets.len() * BRACKET_BYTES
            + self.variables.len() * VARIABLE_BYTES
            + self.parts.len() * Cell::SIZE;
        self.heap.ensure_room(bytes).map_err(|_| Problem::OutOfMemory.at(span))
    }

    fn operand(&mut self, term: term::Result<Cell>, span: Span) -> Result {
        self.resolver.push_operand(term.map_err(|_| Problem::OutOfMemory.at(span))?);
        self.check_memory(span)
    }

    pub(super) fn name(&mut self, Token { kind, span }: Token) -> Result<Name> {
        let atom = match kind {
            TokenKind::Name => self.atoms.intern(&self.text[span.range()]),
            _ => self.atoms.intern(&quoted::unquote(self.text, span, self.options.swi)?),
        };
        Ok(Name { atom, span })
    }

    /// A name without arguments, which may be an operator. A quoted comma or bar is one only in
    /// SWI-Prolog's syntax, and after an operand.
    pub(super) fn atom(&mut self, name: Name) -> Result {
        let roles = self.operators.roles(name.atom);
        if matches!(name.atom, atom::COMMA | atom::BAR) {
            self.resolver.assign_roles(Next::Operand, self.heap)?;
            if self.options.swi && self.resolver.has_operand() {
                return self.infix(name);
            }
        } else if roles.any() || name.atom == atom::MINUS {
            self.resolver.push_name(name, roles);
            return self.check_memory(name.span);
        }
        self.plain_atom(name)
    }

    /// `name()`, which SWI-Prolog's syntax allows. There are no such compounds, so it is the atom.
    pub(super) fn empty_call(&mut self, name: Name, close: Token) -> Result {
        if !self.options.swi {
            return Err(Problem::Unexpected(close.kind).at(close.span));
        }
        self.plain_atom(name)
    }

    fn plain_atom(&mut self, name: Name) -> Result {
        self.resolver.expect_operand(name.span, self.heap)?;
        self.operand(Ok(name.atom.into()), name.span)
    }

    pub(super) fn variable(&mut self, Token { span, .. }: Token) -> Result {
        self.resolver.expect_operand(span, self.heap)?;
        let name = &self.text[span.range()];
        if name == "_" {
            let cell = self.heap.new_var();
            return self.operand(Ok(cell), span);
        }
        let known = self.variables.iter().take(FEW_VARIABLES).position(|known| known.name == name);
        let position =
            known.or_else(|| self.variable_positions.get(name).copied()).unwrap_or_else(|| {
                let (cell, position) = (self.heap.new_var(), self.variables.len());
                self.variables.push(Variable { name: name.to_owned(), cell, occurrences: 0, span });
                if position >= FEW_VARIABLES {
                    self.variable_positions.insert(name, position);
                }
                position
            });
        self.variables[position].occurrences += 1;
        self.operand(Ok(self.variables[position].cell), span)
    }

    pub(super) fn number(&mut self, token: Token) -> Result {
        let negative = self.resolver.expect_number(token.span, self.heap)?;
        let term = self.heap.number(&numbers::value(self.text, token, negative)?);
        self.operand(term, token.span)
    }

    pub(super) fn string(&mut self, Token { kind, span }: Token) -> Result {
        self.resolver.expect_operand(span, self.heap)?;
        let text = quoted::unquote(self.text, span, self.options.swi)?;
        let double = kind == TokenKind::DoubleQuoted;
        let form = if double { self.options.double_quotes } else { DoubleQuotes::Codes };
        let term = match form {
            DoubleQuotes::Codes => self.heap.list(text.chars().map(|c| Cell::count(c as usize))),
            DoubleQuotes::Chars => {
                self.heap.list(text.chars().map(|c| self.atoms.intern_char(c).into()))
            }
            DoubleQuotes::Atom => Ok(self.atoms.intern(&text).into()),
            DoubleQuotes::String => self.heap.string(&text),
        };
        self.operand(term, span)
    }

    /// A name that touches a `(`. After an operand it is an infix operator, as in `a-(b)`.
    pub(super) fn open_call(&mut self, name: Name) -> Result {
        self.resolver.assign_roles(Next::Operand, self.heap)?;
        if !self.resolver.has_operand() {
            return self.enter(Shape::Arguments(name.atom), name.span);
        }
        self.infix(name)?;
        self.enter(Shape::Parentheses, name.span)
    }

    pub(super) fn open(&mut self, Token { kind, span }: Token) -> Result {
        self.resolver.expect_operand(span, self.heap)?;
        match kind {
            TokenKind::OpenList => self.enter(Shape::List, span),
            TokenKind::OpenBrace => self.enter(Shape::Braces, span),
            _ => self.enter(Shape::Parentheses, span),
        }
    }

    fn enter(&mut self, shape: Shape, span: Span) -> Result {
        let whole = matches!(shape, Shape::Parentheses | Shape::Braces);
        let outer = self.resolver.enter(if whole { MAX_PRIORITY } else { ARGUMENT_PRIORITY });
        self.brackets.push(Bracket { shape, outer, first_part: self.parts.len() });
        self.check_memory(span)
    }

    pub(super) fn comma(&mut self, Token { span, .. }: Token) -> Result {
        match self.brackets.last().map(|bracket| bracket.shape) {
            Some(Shape::Arguments(_) | Shape::List) => self.end_part(),
            _ => self.infix(Name { atom: atom::COMMA, span }),
        }
    }

    pub(super) fn bar(&mut self, Token { span, .. }: Token) -> Result {
        match self.brackets.last_mut() {
            Some(bracket) if bracket.shape == Shape::List => {
                bracket.shape = Shape::ListWithTail;
                self.end_part()
            }
            _ => self.infix(Name { atom: atom::BAR, span }),
        }
    }

    fn infix(&mut self, name: Name) -> Result {
        self.resolver.assign_roles(Next::Separator, self.heap)?;
        let operator = self.operators.infix(name.atom);
        self.resolver.infix(
            name,
            operator.ok_or(Problem::OperatorExpected.at(name.span))?,
            self.heap,
        )
    }

    fn end_part(&mut self) -> Result {
        let part = self.finish()?;
        self.parts.push(part);
        Ok(())
    }

    pub(super) fn close(&mut self, Token { span, .. }: Token) -> Result {
        let last = self.finish()?;
        let bracket = self.brackets.pop().expect("the grammar pairs the brackets");
        self.resolver.leave(bracket.outer);
        if bracket.shape != Shape::ListWithTail {
            self.parts.push(last);
        }
        let parts = &self.parts[bracket.first_part..];
        let term = match bracket.shape {
            Shape::Parentheses => Ok(last),
            Shape::Braces => self.heap.compound(atom::BRACES, parts),
            Shape::List => self.heap.list(parts.iter().copied()),
            Shape::ListWithTail => self.heap.list_with_tail(parts.iter().copied(), last),
            Shape::Arguments(name) => self.heap.compound(name, parts),
        };
        self.parts.truncate(bracket.first_part);
        self.operand(term, span)
    }

    /// Ends the current run.
    pub(super) fn finish(&mut self) -> Result<Cell> {
        self.resolver.finish(self.heap)
    }
}
