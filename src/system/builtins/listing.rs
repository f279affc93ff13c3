//! `wam_listing/1`.

use std::fmt::Write;

use crate::kernel::compile::operand::{BuiltinId, LinkAddr, Names, PredicateId};
use crate::kernel::compile::{FreshArgs, Module};
use crate::kernel::term::{Cell, Error, Functor, Result, Tag};
use crate::system::engine::{Builtin, Engine, builtins};

pub(super) const TABLE: &[Builtin] = builtins! {
    "$wam_listing" / 3 as "wam_listing" / 1 => |m, [module, indicator, text]| {
        let id = m.lookup(Module(m.atom_arg(module)?), m.indicator_arg(indicator)?);
        let listing = listing(m, id.ok_or(Error::Existence("procedure", indicator))?)?;
        let listing = m.heap_mut().string(&listing)?;
        m.unify(text, listing)
    },
};

/// The general version of the code, then those that the program has so far had need of.
fn listing(m: &mut Engine, id: PredicateId) -> Result<String> {
    let functor = m.database()[id].functor;
    if !m.database()[id].has_clauses() {
        return Err(m.vm.permission_error(&("access", "private_procedure"), functor));
    }
    let mut versions = vec![FreshArgs::NONE];
    for fresh in m.database()[id].versions() {
        if !versions.contains(&fresh) {
            versions.push(fresh);
        }
    }
    let mut text = String::new();
    for fresh in versions {
        let code = m.vm.compile_predicate(id, fresh)?;
        let _ = writeln!(text, "{}:\n{}", version_name(m, functor, fresh), code.listing(m));
        if code.is_scan() {
            let clauses = &m.database()[id].clauses;
            let rules: Vec<_> =
                (1..).zip(clauses.slots()).filter(|&(_, slot)| clauses[slot].is_rule()).collect();
            for (number, slot) in rules {
                let code =
                    m.vm.compile_clause(id, slot)?
                        .map_or("      (interpreted)\n".to_owned(), |code| code.listing(m));
                let _ = writeln!(text, "{}, clause {number}:\n{code}", m.constant(functor.cell()));
            }
            break;
        }
    }
    Ok(text)
}

fn version_name(m: &Engine, functor: Functor, fresh: FreshArgs) -> String {
    let positions: Vec<_> = (0..functor.arity())
        .filter(|&position| fresh.contains(position))
        .map(|position| format!("x{position}"))
        .collect();
    let name = m.constant(functor.cell());
    if positions.is_empty() { name } else { format!("{name} (fresh {})", positions.join(" ")) }
}

impl Names for Engine {
    /// The raw words of a boxed constant may look like anything.
    fn constant(&self, cell: Cell) -> String {
        match (cell.tag(), cell.named_atom().filter(|atom| atom.index() < self.atoms().capacity()))
        {
            (Tag::Functor, Some(name)) => {
                format!("{}/{}", self.show(name.into()), cell.named_arity())
            }
            (Tag::Atom, Some(name)) => self.show(name.into()),
            (Tag::Int, _) => self.show(cell),
            _ => format!("{:#x}", cell.bits()),
        }
    }

    fn link(&self, link: LinkAddr) -> String {
        let (id, fresh) = self.database().linked(link).expect("the code has just been made");
        version_name(self, self.database()[id].functor, fresh)
    }

    fn builtin(&self, builtin: BuiltinId) -> String {
        let builtin = self.builtins[usize::from(builtin.0)];
        format!("{}/{}", builtin.name, builtin.arity)
    }
}
