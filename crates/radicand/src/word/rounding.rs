//! From an integer that is less than 1 away from the real root, to the root rounded down or up.

use core::cmp::Ordering;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Rounding {
    Down,
    Up,
}

impl Rounding {
    /// What to add to that integer. `side` is how the number compares with the integer's power.
    #[inline(always)]
    pub(crate) const fn correction(self, side: Ordering) -> i8 {
        match self {
            Self::Down => -(side.is_lt() as i8),
            Self::Up => side.is_gt() as i8,
        }
    }

    /// The rounding of the magnitude that rounds a number of this sign in this way.
    #[inline(always)]
    pub(crate) const fn of_magnitude(self, is_negative: bool) -> Self {
        if is_negative == matches!(self, Self::Up) { Self::Down } else { Self::Up }
    }
}
