//! The functions that residues cannot see through: rounding, the absolute value, common divisors and residues themselves.

use crate::number::gcd;
use crate::word::primes::word_gcd;
use crate::{Integer, IntegerRoots, Natural};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Function {
    Floor,
    Ceil,
    /// The same of a square root.
    FloorSqrt,
    CeilSqrt,
    Abs,
    /// Of two integers.
    Gcd,
    /// Of a number and a modulus, whose sign it has.
    Mod,
}

use Function::{Abs, Ceil, CeilSqrt, Floor, FloorSqrt, Gcd, Mod};

/// A numerator and a denominator, in any terms.
pub(super) type Terms = (Integer, Natural);

impl Function {
    /// What is written before its arguments, and after them.
    pub(super) fn brackets(self) -> [&'static str; 2] {
        match self {
            Floor => ["floor(", ")"],
            Ceil => ["ceil(", ")"],
            FloorSqrt => ["floor(sqrt(", "))"],
            CeilSqrt => ["ceil(sqrt(", "))"],
            Abs => ["abs(", ")"],
            Gcd => ["gcd(", ")"],
            Mod => ["Mod(", ")"],
        }
    }

    /// Whether it makes an integer of a fraction.
    pub(crate) fn rounds(self) -> bool {
        matches!(self, Floor | Ceil | FloorSqrt | CeilSqrt)
    }

    /// The value, or why it has none. A function of one argument has that twice.
    pub(super) fn exact(self, (a, p): &Terms, (b, q): &Terms) -> Result<Terms, &'static str> {
        let ceil = || a.negated().floor_over(p).negated();
        let whole = match self {
            FloorSqrt | CeilSqrt if a.is_negative() => {
                return Err("a negative number has no square root");
            }
            Gcd if !(p.is_one() && q.is_one()) => return Err("gcd takes integers"),
            Mod if b.is_zero() => return Err(ZERO_MODULUS),
            Floor => a.floor_over(p),
            Ceil => ceil(),
            FloorSqrt => a.floor_over(p).floor_root(2).unwrap_or_default(),
            CeilSqrt => ceil().ceil_root(2).unwrap_or_default(),
            Gcd if a.is_zero() => b.magnitude().clone().into(),
            Gcd => gcd(a.magnitude(), b.magnitude()).into(),
            Abs => return Ok((a.magnitude().clone().into(), p.clone())),
            Mod => {
                let (a, b) = (a.times(&q.clone().into()), b.times(&p.clone().into()));
                let quotient =
                    if b.is_negative() { a.negated() } else { a.clone() }.floor_over(b.magnitude());
                return Ok((a.minus(&quotient.times(&b)), p.times(q)));
            }
        };
        Ok((whole, 1u8.into()))
    }

    /// The value in words, of `a / b` if it [rounds](Self::rounds), and else of the integers a and b. `None` leaves it open.
    #[inline]
    pub(crate) fn short(self, a: i128, b: i128) -> Option<i128> {
        let floor = |a: i128| match (i64::try_from(a), i64::try_from(b)) {
            (Ok(a), Ok(b @ 1..)) => Some(a.div_euclid(b).into()),
            _ if b > 0 => Some(a.div_euclid(b)),
            _ => a.checked_neg()?.checked_div_euclid(b.checked_neg()?),
        };
        let ceil = || floor(a.checked_neg()?)?.checked_neg();
        match self {
            Floor => floor(a),
            Ceil => ceil(),
            FloorSqrt => floor(a)?.floor_root(2),
            CeilSqrt => floor(a).filter(|&floor| floor >= 0).and(ceil()?.ceil_root(2)),
            Abs => a.checked_abs(),
            Gcd => Some(
                word_gcd(a.unsigned_abs().try_into().ok()?, b.unsigned_abs().try_into().ok()?)
                    .into(),
            ),
            Mod => a.checked_sub(floor(a)?.checked_mul(b)?),
        }
    }
}

pub(crate) const ZERO_MODULUS: &str = "the modulus is 0";
