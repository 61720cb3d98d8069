//! The survivors of `g(x) = D y^k` along one letter.
//!
//! The range is taken in pieces that grow. A `wheel` sieves a piece. Where a piece allows so few roots y that this is
//! quicker, `walk` goes through those instead.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::walk::Stretch;
use super::wheel::{MAX_LEN, Wheel};
use crate::Natural;
use crate::arch::Kernel;
use crate::search::sieve::congruence::Congruence;
use crate::search::sieve::moduli;
use crate::search::sieve::patterns::Crowded;
use crate::search::size::count_of;
use crate::search::space::{Piece, Span};
use crate::search::tuning::*;
use crate::settings::switches::is_on;

/// The first piece is short, so that an early hit comes at once. A line that starts late has no such hurry.
pub(super) const FIRST_PIECES: [u64; 2] = [1 << 17, 1 << 32];

#[derive(Clone, Debug)]
pub(in crate::search) struct Line {
    congruence: Congruence,
    may_walk: bool,
    done: Natural,
    /// The survivors of a walk that have not been handed on.
    walked: VecDeque<Natural>,
    /// Tables that rule out next to nothing are not made again for so many values.
    sieveless_len: u64,
    next_piece_len: u64,
    next_stretch_len: Natural,
}

impl Line {
    pub(in crate::search) fn new(congruence: Congruence, may_walk: bool, is_late: bool) -> Self {
        let first_len = FIRST_PIECES[usize::from(is_late)];
        Self {
            may_walk: may_walk && congruence.is_power(),
            congruence,
            done: Natural::ZERO,
            walked: VecDeque::new(),
            sieveless_len: 0,
            next_piece_len: first_len,
            next_stretch_len: first_len.into(),
        }
    }

    pub(super) fn next_piece(&mut self, kernel: Kernel, span: &Span) -> Piece {
        let start = self.done.clone();
        if self.walked.is_empty()
            && let Some((survivors, len)) = self.sieve_or_walk(kernel, span)
        {
            self.done = start.plus(&len);
            return Piece { start, survivors, end: self.done.clone() };
        }
        Piece::take(&mut self.walked, &self.done)
    }

    /// The survivors of a sieve, and how many offsets that covers. `None` if it has walked.
    fn sieve_or_walk(&mut self, kernel: Kernel, span: &Span) -> Option<(Vec<u64>, Natural)> {
        let rest = span.len.minus(&self.done);
        let short_rest = u64::try_from(&rest).unwrap_or(u64::MAX);
        if self.sieveless_len > 0 {
            let len = short_rest.min(PIECE_SURVIVORS as u64);
            self.sieveless_len = self.sieveless_len.saturating_sub(len);
            return Some(((0..len).collect(), len.into()));
        }
        let (x, wanted) = (span.at(self.done.clone()), short_rest.min(self.next_piece_len));
        let value_cost = self.congruence.value_cost(x.magnitude().plus(&wanted.into()).bit_len());
        let longest = rest.clone().min(self.next_stretch_len.clone().max(wanted.into()));
        let stretch = (self.may_walk && is_on!("search: walk through the roots"))
            .then(|| {
                Stretch::find(&self.congruence, &x, (wanted / 64).into()..=longest, value_cost)
            })
            .flatten();
        let rate = |stretch: &Stretch| (stretch.cost - WHEEL_COSTS[0]) / count_of(&stretch.len);
        if stretch.as_ref().is_none_or(|stretch| rate(stretch) > WHEEL_COSTS[2]) {
            let moduli = moduli::choose(&self.congruence, &x, wanted, value_cost);
            if moduli.last().is_some_and(|last| last.density == 0.0) {
                return Some((Vec::new(), rest));
            }
            let wheel = Wheel::new(moduli, wanted, wanted == short_rest);
            if wheel.survivors > 0.9 * wheel.len as f64 && stretch.is_none() {
                self.sieveless_len =
                    16 * wheel.len + u64::try_from(&self.done).unwrap_or(u64::MAX).min(1 << 24);
            }
            let wheel_rate = (wheel.cost + wheel.survivors * value_cost) / wheel.len as f64;
            if stretch.as_ref().is_none_or(|stretch| rate(stretch) > wheel_rate) {
                return Some(self.run(kernel, &wheel));
            }
        }
        let stretch = stretch?;
        self.walked = stretch.survivors().iter().map(|offset| offset.plus(&self.done)).collect();
        self.done = self.done.plus(&stretch.len);
        self.next_stretch_len = stretch.len.times(&PIECE_GROWTH.into()).max(FIRST_PIECES[0].into());
        self.next_piece_len =
            u64::try_from(&self.next_stretch_len).unwrap_or(u64::MAX).min(MAX_LEN);
        None
    }

    /// A piece that would take too long, or is crowded, covers nothing. The next one is shorter.
    fn run(&mut self, kernel: Kernel, wheel: &Wheel) -> (Vec<u64>, Natural) {
        let outcome = (wheel.cost < 4.0 * piece_budget()).then(|| wheel.run(kernel));
        self.next_piece_len = match outcome {
            Some(Err(Crowded)) => wheel.len / PIECE_GROWTH,
            _ => wheel.next_len(),
        };
        self.next_stretch_len = self.next_piece_len.into();
        outcome
            .and_then(Result::ok)
            .map_or_else(Default::default, |survivors| (survivors, wheel.len.into()))
    }
}
