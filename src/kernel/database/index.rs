//! A hash index on some places of the head. It threads the clauses into chains, one for each key.
//!
//! A head with variables at some of the places is keyed by the rest, so a goal has one chain to
//! follow for each set of places by which some head is keyed.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::cursor::MAX_CHAINS;
use super::place::{Digest, Place, scramble};
use super::{Clause, Generation, Goal, Slot};
use crate::kernel::compile::FreshArgs;

/// The most sets of places by which one index keys its clauses.
const MAX_SETS: usize = 8;

/// A bit for each place of an index.
#[derive(Clone, Copy, PartialEq, Eq)]
struct PlaceSet(u16);

impl PlaceSet {
    const EMPTY: Self = Self(0);

    fn key(self, digests: &[Digest]) -> Key {
        let members = (0..).zip(digests).filter(|&(place, _)| self.0 >> place & 1 != 0);
        Key::of(members.fold(self.seed(), |all, (_, &one)| all.then(one)))
    }

    #[inline(always)]
    fn seed(self) -> Digest {
        Digest(self.0.into())
    }
}

/// Clauses that share one by accident merely share a chain.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key(u32);

impl Key {
    #[inline(always)]
    fn of(Digest(bits): Digest) -> Self {
        Self(bits.wrapping_add(scramble(bits >> 32)) as u32)
    }
}

/// Keeps a few consecutive keys in neighbouring buckets. Programs tend to use them together, and a
/// large index is slow only through cache misses.
#[derive(Default)]
struct KeyHasher(u64);

impl Hasher for KeyHasher {
    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(self.0 as u32 ^ u32::from(byte)));
    }

    #[inline]
    fn write_u32(&mut self, key: u32) {
        const RUN: u64 = 16;
        let key = u64::from(key);
        // The table picks the bucket by the low bits, and tells neighbours apart by the top seven.
        self.0 = scramble(key / RUN).wrapping_add((key % RUN) * (1 + (1 << 57)));
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Clone, Copy)]
struct Chain {
    first: Slot,
    last: Slot,
    /// How many of its clauses have not been erased.
    live: u32,
}

impl Default for Chain {
    fn default() -> Self {
        Self { first: Slot::END, last: Slot::END, live: 0 }
    }
}

/// The chains that hold every clause that may match a goal.
#[derive(Clone, Copy)]
pub(super) struct Selection {
    pub(super) firsts: [Slot; MAX_CHAINS],
    pub(super) live: usize,
}

/// Erased clauses that follow one another in a chain.
#[derive(Clone, Copy)]
struct Gap {
    last: Slot,
    /// The generation that erased the last of them to go. An older walk still sees some.
    since: Generation,
}

/// The default has no places, and so one chain of all the clauses.
#[derive(Clone, Default)]
pub(super) struct Index {
    places: Box<[Place]>,
    sets: Vec<PlaceSet>,
    next: Vec<Slot>,
    keyed: HashMap<Key, Chain, BuildHasherDefault<KeyHasher>>,
    unkeyed: Chain,
    /// By their first clauses.
    gaps: FxHashMap<Slot, Gap>,
    /// Has a walk followed it since it was last filled?
    pub(super) is_used: bool,
    /// The number of leading clauses for which it is known to hide no error.
    harmless: usize,
}

impl Index {
    pub(super) fn new(places: Vec<Place>, clauses: &[Clause]) -> Self {
        let mut index = Self { places: places.into(), ..Self::default() };
        index.refill(clauses);
        index
    }

    pub(super) fn places(&self) -> &[Place] {
        &self.places
    }

    /// Forgets its clauses and takes these. Two that shared a chain still do.
    pub(super) fn refill(&mut self, clauses: &[Clause]) {
        self.next.clear();
        self.next.shrink_to(2 * clauses.len() + 64);
        self.next.reserve(clauses.len());
        self.keyed.clear();
        self.keyed.shrink_to(2 * clauses.len() + 64);
        self.gaps.clear();
        self.gaps.shrink_to(64);
        (self.unkeyed, self.is_used, self.harmless) = (Chain::default(), false, 0);
        clauses.iter().for_each(|clause| self.add(clause));
    }

    /// Takes in the clause of the next slot.
    #[inline]
    pub(super) fn add(&mut self, clause: &Clause) {
        let slot = Slot(self.next.len() as u32);
        let chain = self.chain_of(clause);
        let Chain { first, last, live } = *chain;
        let live = live + u32::from(!clause.is_erased());
        if first == Slot::END {
            *chain = Chain { first: slot, last: slot, live };
            self.next.push(Slot::END);
        } else if clause.order < 0 {
            *chain = Chain { first: slot, last, live };
            self.next.push(first);
        } else {
            *chain = Chain { first, last: slot, live };
            self.next[last.0 as usize] = slot;
            self.next.push(Slot::END);
        }
    }

    #[inline]
    pub(super) fn note_erased(&mut self, clause: &Clause) {
        self.chain_of(clause).live -= 1;
    }

    #[inline]
    fn chain_of(&mut self, clause: &Clause) -> &mut Chain {
        match (!self.places.is_empty()).then(|| self.key_of(clause)).flatten() {
            Some(key) => self.keyed.entry(key).or_default(),
            None => &mut self.unkeyed,
        }
    }

    #[inline]
    fn key_of(&mut self, clause: &Clause) -> Option<Key> {
        match (&*self.places, &*self.sets) {
            ([place], [set]) => Some(Key::of(set.seed().then(place.in_head(clause)?))),
            _ => self.key_of_several(clause),
        }
    }

    fn key_of_several(&mut self, clause: &Clause) -> Option<Key> {
        let mut set = PlaceSet::EMPTY;
        let mut digests: SmallVec<[Digest; 4]> = SmallVec::new();
        for (number, place) in self.places.iter().enumerate() {
            let digest = place.in_head(clause);
            set.0 |= u16::from(digest.is_some()) << number;
            digests.push(digest.unwrap_or_default());
        }
        if set == PlaceSet::EMPTY {
            return None;
        } else if !self.sets.contains(&set) {
            if self.sets.len() < MAX_SETS {
                self.sets.push(set);
            } else {
                let within = self.sets.iter().filter(|known| known.0 & !set.0 == 0);
                set = *within.max_by_key(|known| known.0.count_ones())?;
            }
        }
        Some(set.key(&digests))
    }

    /// Could it skip a clause whose head would have made the occurs check throw?
    #[cold]
    pub(super) fn may_hide_error(&mut self, clauses: &[Clause]) -> bool {
        let hides = |clause: &Clause| {
            let repeat = clause.first_repeat(FreshArgs::NONE);
            repeat
                .is_some_and(|path| self.places.iter().any(|place| place.is_beyond(&path, clause)))
        };
        self.harmless +=
            clauses[self.harmless..].iter().take_while(|clause| !hides(clause)).count();
        self.harmless < clauses.len()
    }

    /// The clauses that have no key.
    #[inline]
    pub(super) fn unkeyed(&self) -> Selection {
        let mut firsts = [Slot::END; MAX_CHAINS];
        firsts[0] = self.unkeyed.first;
        Selection { firsts, live: self.unkeyed.live as usize }
    }

    /// `None` if the goal has a variable at one of the places, or too many chains for a cursor.
    #[inline(always)]
    pub(super) fn select(&self, goal: Goal) -> Option<Selection> {
        let [set] = self.sets[..] else {
            return self.select_several(goal);
        };
        let mut digest = set.seed();
        for (number, place) in self.places.iter().enumerate() {
            if set.0 >> number & 1 != 0 {
                digest = digest.then(place.in_goal(goal)?);
            }
        }
        let mut selection = self.unkeyed();
        if let Some(chain) = self.keyed.get(&Key::of(digest)) {
            selection.firsts[..2].copy_from_slice(&[chain.first, self.unkeyed.first]);
            selection.live += chain.live as usize;
        }
        Some(selection)
    }

    fn select_several(&self, goal: Goal) -> Option<Selection> {
        let mut digests: SmallVec<[Digest; 4]> = SmallVec::new();
        for place in &self.places {
            digests.push(place.in_goal(goal)?);
        }
        let mut selection = self.unkeyed();
        let mut count = usize::from(self.unkeyed.first != Slot::END);
        for chain in self.sets.iter().filter_map(|set| self.keyed.get(&set.key(&digests))) {
            if !selection.firsts.contains(&chain.first) {
                *selection.firsts.get_mut(count)? = chain.first;
                selection.live += chain.live as usize;
                count += 1;
            }
        }
        Some(selection)
    }

    /// The next clause of the same chain.
    #[inline]
    pub(super) fn after(&self, slot: Slot) -> Slot {
        self.next[slot.0 as usize]
    }

    /// Passes `first` and the clauses after it that were also erased by this generation. Returns
    /// the next one and the steps taken, and leaves a short cut for later walks.
    #[inline]
    pub(super) fn after_gap(
        &mut self,
        first: Slot,
        generation: Generation,
        clauses: &[Clause],
    ) -> (Slot, usize) {
        const WORTH_A_SHORT_CUT: usize = 4;
        let mut gap = Gap { last: first, since: Generation::default() };
        let (mut slot, mut steps) = (first, 0);
        while let Some(clause) = clauses.get(slot.0 as usize)
            && clause.erased <= generation
        {
            let known = self.gaps.get(&slot).filter(|known| known.since <= generation);
            let step = known.copied().unwrap_or(Gap { last: slot, since: clause.erased });
            gap = Gap { last: step.last, since: gap.since.max(step.since) };
            (slot, steps) = (self.after(step.last), steps + 1);
        }
        if steps >= WORTH_A_SHORT_CUT {
            self.gaps.insert(first, gap);
        }
        (slot, steps)
    }
}
