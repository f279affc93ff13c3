//! Sets of integers as Rust values, for the propagators to compute with.

use smallvec::SmallVec;

use super::int::Int;

/// The integers from `low` to `high`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Span {
    pub(super) low: Int,
    pub(super) high: Int,
}

impl Span {
    pub(super) const ALL: Self = Self::new(Int::Inf, Int::Sup);

    pub(super) const fn new(low: Int, high: Int) -> Self {
        Self { low, high }
    }

    pub(super) const fn between(low: i64, high: i64) -> Self {
        Self::new(Int::Small(low), Int::Small(high))
    }

    pub(super) const fn at_least(low: Int) -> Self {
        Self::new(low, Int::Sup)
    }

    pub(super) const fn at_most(high: Int) -> Self {
        Self::new(Int::Inf, high)
    }

    pub(super) fn point(value: Int) -> Self {
        Self::new(value.clone(), value)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.low > self.high || self.low == Int::Sup || self.high == Int::Inf
    }

    pub(super) fn is_point(&self) -> bool {
        self.low == self.high
    }

    pub(super) fn is_finite(&self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    /// The length of the longer end.
    pub(super) fn bits(&self) -> usize {
        self.low.bits().max(self.high.bits())
    }

    pub(super) fn contains(&self, value: &Int) -> bool {
        self.low <= *value && *value <= self.high
    }

    pub(super) fn meet(&self, other: &Self) -> Self {
        Self::new((&self.low).max(&other.low).clone(), (&self.high).min(&other.high).clone())
    }

    /// Narrows it, and gives `None` if nothing is left.
    pub(super) fn keep(&mut self, low: Int, high: Int) -> Option<()> {
        *self = self.meet(&Self::new(low, high));
        (!self.is_empty()).then_some(())
    }

    pub(super) fn plus(&self, offset: &Int) -> Self {
        Self::new(&self.low + offset, &self.high + offset)
    }

    pub(super) fn times(&self, factor: &Int) -> Self {
        let (low, high) = (&self.low * factor, &self.high * factor);
        if factor.signum() < 0 { Self::new(high, low) } else { Self::new(low, high) }
    }

    /// Moves its ends inwards, to values that differ from `residue` by a multiple of `step`.
    pub(super) fn congruent(&self, residue: &Int, step: &Int) -> Self {
        self.plus(&-residue).over(step).times(step).plus(residue)
    }

    /// The integers whose products with `factor` lie in it.
    pub(super) fn over(&self, factor: &Int) -> Self {
        let (low, high) =
            if factor.signum() < 0 { (&self.high, &self.low) } else { (&self.low, &self.high) };
        Self::new(low.div_ceil(factor), high.div_floor(factor))
    }
}

/// Spans in ascending order, none empty, with a gap between each two.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Domain(SmallVec<[Span; 4]>);

/// The union of any spans.
impl FromIterator<Span> for Domain {
    fn from_iter<I: IntoIterator<Item = Span>>(spans: I) -> Self {
        let mut spans: SmallVec<[Span; 4]> =
            spans.into_iter().filter(|span| !span.is_empty()).collect();
        spans.sort_unstable_by(|left, right| left.low.cmp(&right.low));
        spans.dedup_by(|next, last| {
            let touches = next.low <= &last.high + Int::ONE;
            if touches && next.high > last.high {
                last.high = next.high.clone();
            }
            touches
        });
        Self(spans)
    }
}

impl Domain {
    pub(super) fn spans(&self) -> &[Span] {
        &self.0
    }

    /// The least span that holds it, unless it is empty.
    pub(super) fn hull(&self) -> Option<Span> {
        Some(Span::new(self.0.first()?.low.clone(), self.0.last()?.high.clone()))
    }

    /// The hull of the members that lie in `window`.
    pub(super) fn hull_within(&self, window: &Span) -> Option<Span> {
        let first = self.0.partition_point(|span| span.high < window.low);
        let end = self.0.partition_point(|span| span.low <= window.high);
        let span = |first: usize, last: usize| {
            Span::new(self.0[first].low.clone(), self.0[last].high.clone()).meet(window)
        };
        (first < end).then(|| span(first, end - 1))
    }

    pub(super) fn size(&self) -> Int {
        self.0.iter().fold(Int::ZERO, |size, span| size + (&span.high - &span.low) + Int::ONE)
    }

    pub(super) fn map(&self, image: impl FnMut(&Span) -> Span) -> Self {
        self.0.iter().map(image).collect()
    }

    pub(super) fn union(&self, other: &Self) -> Self {
        self.0.iter().chain(&other.0).cloned().collect()
    }

    pub(super) fn meet(&self, other: &Self) -> Self {
        let (mut left, mut right, mut both) = (self.spans(), other.spans(), SmallVec::new());
        while let (Some(a), Some(b)) = (left.first(), right.first()) {
            both.extend(Some(a.meet(b)).filter(|span| !span.is_empty()));
            if a.high < b.high { left = &left[1..] } else { right = &right[1..] }
        }
        Self(both)
    }

    pub(super) fn complement(&self) -> Self {
        let lows = [Int::Inf].into_iter().chain(self.0.iter().map(|span| &span.high + Int::ONE));
        let highs = self.0.iter().map(|span| &span.low - Int::ONE).chain([Int::Sup]);
        lows.zip(highs).map(|(low, high)| Span::new(low, high)).collect()
    }

    /// The gaps between its spans.
    pub(super) fn holes(&self) -> impl Iterator<Item = Span> {
        self.0.windows(2).map(|pair| Span::new(&pair[0].high + Int::ONE, &pair[1].low - Int::ONE))
    }

    /// The members of a finite domain.
    pub(super) fn values(&self) -> impl Iterator<Item = Int> {
        self.0.iter().flat_map(|span| {
            let next = |value: &Int| (*value < span.high).then(|| value + Int::ONE);
            std::iter::successors(Some(span.low.clone()), next)
        })
    }
}

/// Gathers spans, in memory that is proportional to their union.
#[derive(Default)]
pub(super) struct Union {
    spans: Vec<Span>,
    /// The number of spans when they were last merged.
    merged: usize,
}

impl Union {
    #[inline]
    pub(super) fn add(&mut self, spans: &[Span]) {
        const FEW: usize = 1024;
        self.spans.extend_from_slice(spans);
        if self.spans.len() > 2 * self.merged + FEW {
            self.spans = self.spans.drain(..).collect::<Domain>().0.into_vec();
            self.merged = self.spans.len();
        }
    }

    pub(super) fn finish(self) -> Domain {
        self.spans.into_iter().collect()
    }
}
