//! The stream: every point goes through the screen, a part on each thread.

use alloc::vec::Vec;

use crate::Natural;
use crate::formula::tree::Node;
use crate::runtime::parallel;
use crate::search::screen::{BLOCK, MAX_FACTORS, Screen};
use crate::search::size::Size;
use crate::search::space::{Piece, Space};
use crate::search::words::Points;

/// The parts grow to so many points, unless many survive, or each takes long.
const MAX_PART: u64 = 1 << 20;
const MAX_SURVIVORS: usize = 1 << 14;
/// The exponents and indices of a part have about so many limbs at most.
const MAX_PART_LIMBS: u64 = 1 << 19;

#[derive(Clone, Debug)]
pub(in crate::search) struct Stream {
    /// One for each thread.
    screens: Vec<Screen>,
    done: Natural,
    part_len: u64,
    most_part_len: u64,
    /// The factors that were left when the factorials started to catch up.
    first_distance: u64,
    pub(in crate::search) share_prepared: Option<f64>,
}

impl Stream {
    pub(super) fn new(screen: Screen, tree: &Node) -> Self {
        let most_part_len =
            (4 * MAX_PART / Size::of(tree, &[]).nodes as u64).clamp(BLOCK as u64, MAX_PART);
        Self {
            screens: [screen].into(),
            done: Natural::ZERO,
            part_len: 64,
            most_part_len,
            first_distance: 0,
            share_prepared: None,
        }
    }

    /// Brings one screen toward a point, and gives the distance that is left.
    fn prepare(&mut self, space: &Space, screen: usize, offset: u64) -> u64 {
        self.screens[screen].prepare(
            &Points::of(space, &self.done, &[offset]),
            MAX_FACTORS * parallel::threads() as u64,
        )
    }

    /// Gives each part that can be reached a screen at its start, and says how many those are.
    fn spread(&mut self, space: &Space, left: u64) -> usize {
        let wanted = if self.part_len < 8 * BLOCK as u64 { 1 } else { parallel::threads() };
        for part in 1..wanted.min(left.div_ceil(self.part_len) as usize) {
            if part == self.screens.len() {
                self.screens.push(self.screens[0].clone());
            }
            let [before, screen] =
                self.screens.get_disjoint_mut([part - 1, part]).expect("they differ");
            screen.copy_from(before);
            if self.prepare(space, part, part as u64 * self.part_len) > 0 {
                return part;
            }
        }
        wanted.min(left.div_ceil(self.part_len) as usize)
    }

    pub(super) fn next_piece(&mut self, space: &Space) -> Piece {
        let (start, distance) = (self.done.clone(), self.prepare(space, 0, 0));
        self.first_distance = if distance > 0 { self.first_distance.max(distance) } else { 0 };
        self.share_prepared =
            (distance > 0).then(|| 1.0 - distance as f64 / self.first_distance as f64);
        let (len, survivors) = if distance > 0 { (0, Vec::new()) } else { self.filter(space) };
        self.done = start.plus(&len.into());
        Piece { start, survivors, end: self.done.clone() }
    }

    /// How many points were tested, and those that pass.
    fn filter(&mut self, space: &Space) -> (u64, Vec<u64>) {
        let left = u64::try_from(&space.len.minus(&self.done)).unwrap_or(u64::MAX);
        let ends = Points::of(space, &self.done, &[0, left.min(self.part_len).saturating_sub(1)]);
        let affordable = MAX_PART_LIMBS.checked_div(self.screens[0].long_limbs(&ends));
        self.part_len = self.part_len.min(affordable.unwrap_or(u64::MAX).max(1));
        let parts = self.spread(space, left);
        let Self { done: ref start, part_len, .. } = *self;
        let range = |part: usize| part as u64 * part_len..left.min((part as u64 + 1) * part_len);
        let results = parallel::each(&mut self.screens[..parts], 0, &|part, screen| {
            let (mut end, mut passed, mut offsets) = (range(part).start, Vec::new(), Vec::new());
            let mut budget = MAX_FACTORS;
            while end < range(part).end && passed.len() < MAX_SURVIVORS {
                offsets.clear();
                offsets.extend(end..range(part).end.min(end + BLOCK as u64));
                let count = screen.filter_block(space, start, &offsets, &mut budget, &mut passed);
                end += count as u64;
                if count < offsets.len() {
                    break;
                }
            }
            (end, passed)
        });
        // A part that stopped early leaves a gap, so those after it do not count.
        let last = (0..parts).find(|&part| results[part].0 < range(part).end).unwrap_or(parts - 1);
        let len = results[last].0;
        let reached = len - range(last).start;
        self.part_len = if len < range(last).end {
            reached.max(len / 2).max(1)
        } else {
            (4 * part_len).min(self.most_part_len)
        };
        self.screens.swap(0, last);
        (len, results.into_iter().take(last + 1).flat_map(|(_, passed)| passed).collect())
    }
}
