//! Intervals of real numbers whose ends are integers, or endless. Every operation rounds outward.

use crate::{Integer, Natural};

/// An end of more bits is moved outward. So no operation takes long.
const MAX_BITS: u64 = 1 << 13;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum End {
    Below,
    At(Integer),
    Above,
}

use End::{Above, At, Below};

impl<T: Into<Integer>> From<T> for End {
    fn from(value: T) -> Self {
        At(value.into())
    }
}

impl End {
    pub(crate) fn value(&self) -> Option<&Integer> {
        if let At(value) = self { Some(value) } else { None }
    }

    fn negated(&self) -> Self {
        match self {
            Below => Above,
            At(value) => At(value.negated()),
            Above => Below,
        }
    }

    fn is_negative(&self) -> bool {
        *self < 0.into()
    }

    fn times(&self, other: &Self) -> Self {
        match (self, other) {
            (At(a), At(b)) => At(a.times(b)),
            (At(zero), _) | (_, At(zero)) if zero.is_zero() => 0.into(),
            _ if self.is_negative() == other.is_negative() => Above,
            _ => Below,
        }
    }

    /// For an end and an exponent that are not negative. A long power is given as a shorter one that is still over the
    /// limit, so the result is of use only for [`Interval::rounded`].
    pub(super) fn raised(&self, exponent: &Self) -> Self {
        match (self, exponent) {
            (_, At(zero)) if zero.is_zero() => 1.into(),
            (At(base), _) if base.magnitude().bit_len() < 2 => self.clone(),
            (At(base), At(exponent)) => {
                let enough = (MAX_BITS / (base.magnitude().bit_len() - 1) + 1) as u32;
                At(base.pow(u32::try_from(exponent).unwrap_or(enough).min(enough)))
            }
            _ => Above,
        }
    }
}

/// Both ends belong to it. `least` is never [`Above`], and `most` never [`Below`].
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Interval {
    pub(crate) least: End,
    pub(crate) most: End,
}

impl Interval {
    pub(crate) const ALL: Self = Self { least: Below, most: Above };

    pub(crate) fn new(least: impl Into<End>, most: impl Into<End>) -> Self {
        Self { least: least.into(), most: most.into() }
    }

    /// `None` stands for no end.
    pub(crate) fn ends(&self) -> [Option<Integer>; 2] {
        [&self.least, &self.most].map(|end| end.value().cloned())
    }

    pub(crate) fn only(value: impl Into<Integer>) -> Self {
        let value = value.into();
        Self::new(value.clone(), value)
    }

    pub(super) fn from_on(least: i8) -> Self {
        Self::new(least, Above)
    }

    /// The interval with ends that are not over the limit.
    pub(super) fn rounded(least: End, most: End) -> Self {
        let upper = |end: End| match &end {
            At(value) if value.magnitude().bit_len() <= MAX_BITS => end,
            At(value) if value.is_negative() => {
                At(Integer::new(true, Natural::shifted(&[1], MAX_BITS - 1)))
            }
            _ => Above,
        };
        Self { least: upper(least.negated()).negated(), most: upper(most) }
    }

    pub(crate) fn as_value(&self) -> Option<&Integer> {
        self.least.value().filter(|_| self.least == self.most)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.least > self.most
    }

    pub(crate) fn is_from(&self, least: i8) -> bool {
        self.least >= least.into()
    }

    pub(super) fn is_within_one(&self) -> bool {
        self.sizes().most <= 1.into()
    }

    pub(crate) fn hull(&self, other: &Self) -> Self {
        Self {
            least: (&self.least).min(&other.least).clone(),
            most: (&self.most).max(&other.most).clone(),
        }
    }

    pub(crate) fn common(&self, other: &Self) -> Self {
        Self {
            least: (&self.least).max(&other.least).clone(),
            most: (&self.most).min(&other.most).clone(),
        }
    }

    pub(crate) fn negated(&self) -> Self {
        Self { least: self.most.negated(), most: self.least.negated() }
    }

    /// The absolute values.
    pub(super) fn sizes(&self) -> Self {
        let least = self.most.negated().max(self.least.clone()).max(0.into());
        Self { least, most: self.least.negated().max(self.most.clone()) }
    }

    pub(super) fn plus(&self, other: &Self) -> Self {
        let sum = |a: &End, b: &End| a.value().zip(b.value()).map(|(a, b)| At(a.plus(b)));
        Self::rounded(
            sum(&self.least, &other.least).unwrap_or(Below),
            sum(&self.most, &other.most).unwrap_or(Above),
        )
    }

    pub(super) fn times(&self, other: &Self) -> Self {
        let (a, b, c, d) = (&self.least, &self.most, &other.least, &other.most);
        let mut corners = [a.times(c), a.times(d), b.times(c), b.times(d)];
        corners.sort_unstable();
        let [least, .., most] = corners;
        Self::rounded(least, most)
    }

    pub(super) fn over(&self, divisor: &Natural) -> Self {
        let lower = |end: &End| end.value().map_or(Below, |value| At(value.floor_over(divisor)));
        Self { least: lower(&self.least), most: lower(&self.most.negated()).negated() }
    }

    pub(super) fn pow(&self, exponent: u32) -> Self {
        let signed = |end: &End| match end.is_negative() {
            true => end.negated().raised(&exponent.into()).negated(),
            false => end.raised(&exponent.into()),
        };
        let base = if exponent.is_multiple_of(2) { self.sizes() } else { self.clone() };
        Self::rounded(signed(&base.least), signed(&base.most))
    }
}
