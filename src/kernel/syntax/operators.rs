//! The operator table, and the rules for changing it.

use rustc_hash::FxHashMap;

use crate::kernel::term::{Atom, Atoms, Error, Result, atom};

pub(crate) const MAX_PRIORITY: u16 = 1200;
pub(crate) const ARGUMENT_PRIORITY: u16 = 999;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Specifier {
    Fx,
    Fy,
    Xfx,
    Xfy,
    Yfx,
    Xf,
    Yf,
}

use Specifier::{Fx, Fy, Xf, Xfx, Xfy, Yf, Yfx};

impl Specifier {
    pub(crate) const ALL: [Self; 7] = [Fx, Fy, Xfx, Xfy, Yfx, Xf, Yf];

    pub(crate) fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|specifier| specifier.name() == name)
    }

    pub(crate) fn name(self) -> &'static str {
        ["fx", "fy", "xfx", "xfy", "yfx", "xf", "yf"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Operator {
    pub(crate) priority: u16,
    pub(crate) specifier: Specifier,
}

impl Operator {
    /// The highest priority that the left operand may have.
    pub(crate) fn left_priority(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Yfx | Yf))
    }

    /// The highest priority that the right operand may have.
    pub(crate) fn right_priority(self) -> u16 {
        self.priority - u16::from(!matches!(self.specifier, Xfy | Fy))
    }
}

/// What one name means as an operator.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Roles {
    pub(crate) prefix: Option<Operator>,
    pub(crate) infix: Option<Operator>,
    pub(crate) postfix: Option<Operator>,
    /// The standard does not make this name an operator, so programs may use it as a plain atom.
    pub(crate) extension: bool,
}

impl Roles {
    pub(crate) fn any(self) -> bool {
        self.prefix.is_some() || self.follows_operand()
    }

    pub(crate) fn follows_operand(self) -> bool {
        self.infix.is_some() || self.postfix.is_some()
    }
}

/// Each row has a priority, a specifier, and names with spaces between them.
pub(crate) type OperatorTable = &'static [(u16, Specifier, &'static str)];

const STANDARD: OperatorTable = &[
    (1200, Xfx, ":- -->"),
    (1200, Fx, ":- ?-"),
    (1100, Xfy, ";"),
    (1050, Xfy, "->"),
    (1000, Xfy, ","),
    (900, Fy, r"\+"),
    (700, Xfx, r"= \= == \== @< @> @=< @>= =.. is =:= =\= < > =< >="),
    (500, Yfx, r"+ - /\ \/"),
    (400, Yfx, "* / // rem mod div << >>"),
    (200, Xfx, "**"),
    (200, Xfy, "^"),
    (200, Fy, r"- + \"),
];

const EXTENSIONS: OperatorTable = &[
    (1150, Fx, "dynamic discontiguous initialization meta_predicate multifile"),
    (1100, Xfy, "|"),
    (1050, Xfy, "*->"),
    (700, Xfx, r"=@= \=@="),
    (600, Xfy, ":"),
    (500, Yfx, "xor"),
];

fn rows(table: OperatorTable, atoms: &mut Atoms) -> impl Iterator<Item = (Atom, u16, Specifier)> {
    let rows = table.iter().flat_map(|row| row.2.split(' ').map(move |name| (name, row)));
    rows.map(|(name, &(priority, specifier, _))| (atoms.intern_static(name), priority, specifier))
}

#[derive(Clone, Debug)]
pub(crate) struct Operators {
    roles: FxHashMap<Atom, Roles>,
}

impl Operators {
    pub(crate) fn standard(atoms: &mut Atoms) -> Self {
        let mut operators = Self { roles: FxHashMap::default() };
        for (name, priority, specifier) in rows(STANDARD, atoms) {
            operators.set(name, priority, specifier);
        }
        operators.extend(EXTENSIONS, atoms);
        operators
    }

    /// Refuses to make an operator of punctuation.
    pub(crate) fn check(name: Atom, priority: u16, specifier: Specifier) -> Result<()> {
        let infix = matches!(specifier, Xfx | Xfy | Yfx);
        let forbidden = match name {
            atom::COMMA => return Err(Error::Permission(&("modify", "operator"), name.into())),
            atom::NIL | atom::BRACES => true,
            _ if priority == 0 => false,
            atom::BAR => !infix || priority <= 1000,
            _ => false,
        };
        if forbidden {
            return Err(Error::Permission(&("create", "operator"), name.into()));
        }
        Ok(())
    }

    /// Would the name become both infix and postfix, which the standard forbids?
    pub(crate) fn clashes(&self, name: Atom, specifier: Specifier) -> bool {
        match specifier {
            Fx | Fy => false,
            Xfx | Xfy | Yfx => self.postfix(name).is_some(),
            Xf | Yf => self.infix(name).is_some(),
        }
    }

    /// Defines an operator, or removes it if `priority` is 0. `name` must be pinned.
    pub(crate) fn set(&mut self, name: Atom, priority: u16, specifier: Specifier) {
        let roles = self.roles.entry(name).or_default();
        let role = match specifier {
            Fx | Fy => &mut roles.prefix,
            Xfx | Xfy | Yfx => &mut roles.infix,
            Xf | Yf => &mut roles.postfix,
        };
        *role = (priority > 0).then_some(Operator { priority, specifier });
    }

    /// Adds operators whose names may still be used as plain atoms. A name that has a meaning in
    /// the same position keeps that.
    pub(crate) fn extend(&mut self, table: OperatorTable, atoms: &mut Atoms) {
        for (name, priority, specifier) in rows(table, atoms) {
            let new = Roles { extension: true, ..Roles::default() };
            let roles = self.roles.entry(name).or_insert(new);
            let is_taken = match specifier {
                Fx | Fy => roles.prefix.is_some(),
                _ => roles.follows_operand(),
            };
            if !is_taken {
                self.set(name, priority, specifier);
            }
        }
    }

    pub(crate) fn roles(&self, name: Atom) -> Roles {
        self.roles.get(&name).copied().unwrap_or_default()
    }

    pub(crate) fn infix(&self, name: Atom) -> Option<Operator> {
        self.roles(name).infix
    }

    pub(crate) fn postfix(&self, name: Atom) -> Option<Operator> {
        self.roles(name).postfix
    }

    pub(crate) fn is_operator(&self, name: Atom) -> bool {
        self.roles(name).any()
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (Atom, Operator)> {
        self.roles.iter().flat_map(|(&name, roles)| {
            let operators = [roles.prefix, roles.infix, roles.postfix];
            operators.into_iter().flatten().map(move |operator| (name, operator))
        })
    }
}
