//! Places the nodes of a tree in ranks, after Reingold and Tilford: each subtree is moved as near
//! to its elder siblings as their outlines allow, and a parent is centred over its children.

use std::collections::VecDeque;

/// The room that a node takes across its rank, on either side of the point where edges meet it.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) before: f64,
    pub(super) after: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) root: usize,
    pub(super) rank: usize,
    /// Across the rank, from the root of its tree.
    pub(super) offset: f64,
}

/// The least and the greatest offset in each rank of a subtree, from its root down.
#[derive(Default)]
struct Contour {
    ranks: VecDeque<[f64; 2]>,
    /// To be added to each, so that moving a subtree is one step.
    shift: f64,
}

impl Contour {
    /// How far `next` must move to clear this.
    fn overlap(&self, next: &Self) -> f64 {
        let overlaps = self.ranks.iter().zip(&next.ranks).map(|(own, other)| own[1] - other[0]);
        overlaps.reduce(f64::max).map_or(0.0, |most| most + self.shift - next.shift)
    }

    /// Takes the time of the shallower one.
    fn join(self, next: Self) -> Self {
        let (mut deep, shallow) =
            if self.ranks.len() < next.ranks.len() { (next, self) } else { (self, next) };
        let shift = shallow.shift - deep.shift;
        for (own, other) in deep.ranks.iter_mut().zip(shallow.ranks) {
            *own = [own[0].min(other[0] + shift), own[1].max(other[1] + shift)];
        }
        deep
    }
}

/// Each node comes before its `children`.
pub(super) fn place(children: &[&[usize]], extents: &[Extent]) -> Vec<Place> {
    let mut places: Vec<_> =
        (0..children.len()).map(|root| Place { root, ..Place::default() }).collect();
    let mut contours: Vec<_> = children.iter().map(|_| Contour::default()).collect();
    for (node, below) in children.iter().enumerate().rev() {
        let (mut contour, mut last) = (Contour::default(), 0.0);
        for &child in *below {
            let mut next = std::mem::take(&mut contours[child]);
            last = contour.overlap(&next);
            places[child].offset = last;
            next.shift += last;
            contour = contour.join(next);
        }
        below.iter().for_each(|&child| places[child].offset -= last / 2.0);
        contour.shift -= last / 2.0;
        let Extent { before, after } = extents[node];
        contour.ranks.push_front([-before - contour.shift, after - contour.shift]);
        contours[node] = contour;
    }
    for (node, below) in children.iter().enumerate() {
        let Place { root, rank, offset } = places[node];
        for &child in *below {
            places[child] = Place { root, rank: rank + 1, offset: offset + places[child].offset };
        }
    }
    places
}

#[cfg(test)]
mod tests {
    use super::{Extent, place};

    #[test]
    fn nodes_of_a_rank_keep_their_order_and_never_overlap() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut children = vec![Vec::new(); 60];
            (1..60).for_each(|node| children[rng.usize(node / 2..node)].push(node));
            let mut length = || f64::from(rng.u8(1..80));
            let extents: Vec<_> =
                (0..60).map(|_| Extent { before: length(), after: length() }).collect();
            let places = place(&children.iter().map(Vec::as_slice).collect::<Vec<_>>(), &extents);
            let mut rank = vec![0];
            while !rank.is_empty() {
                for pair in rank.windows(2) {
                    let end = places[pair[0]].offset + extents[pair[0]].after;
                    assert!(end <= places[pair[1]].offset - extents[pair[1]].before, "seed {seed}");
                }
                rank = rank.iter().flat_map(|&node| children[node].clone()).collect();
            }
        }
    }
}
