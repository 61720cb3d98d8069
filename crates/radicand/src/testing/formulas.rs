//! Random formulas, with their text and their value by definition. Nothing here uses the crate's own formulas.

use num_bigint_04::{BigInt, Sign};
use rand::Rng;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;

use super::big;
use crate::{Integer, Natural};

pub(crate) fn ours(n: &BigInt) -> Integer {
    Integer::new(n.sign() == Sign::Minus, Natural::from_limbs(&n.magnitude().to_u64_digits()))
}

pub(crate) fn theirs(n: &Integer) -> BigInt {
    BigInt::from(big(n.magnitude().as_limbs())) * if n.is_negative() { -1 } else { 1 }
}

#[derive(Clone, Debug)]
pub(crate) enum Term {
    Number(BigInt),
    Letter(char),
    /// One of `+ - * / ^`, or `%`, or `C` for a binomial coefficient, or `G` for a common divisor.
    Binary(char, Box<[Term; 2]>),
    Factorial(Box<Term>),
    /// `floor`, `ceil` or `abs`, and for the first two, whether it is that of a square root.
    Rounded(&'static str, bool, Box<Term>),
    Recurrence(Vec<Term>, Vec<i64>, Box<Term>),
}

/// A numerator and a denominator, in any terms.
pub(crate) type Value = (BigInt, BigInt);

pub(crate) fn whole((above, below): Value) -> Option<BigInt> {
    (&above % &below == BigInt::ZERO).then(|| above / below)
}

impl Term {
    pub(crate) fn number(n: impl Into<BigInt>) -> Self {
        Self::Number(n.into())
    }

    pub(crate) fn with(self, operator: char, other: Self) -> Self {
        Self::Binary(operator, Box::new([self, other]))
    }

    pub(crate) fn text(&self) -> String {
        match self {
            Self::Number(n) => format!("({n})"),
            Self::Letter(letter) => letter.to_string(),
            Self::Binary('C', both) => format!("binomial({}, {})", both[0].text(), both[1].text()),
            Self::Binary('G', both) => format!("gcd({}, {})", both[0].text(), both[1].text()),
            Self::Rounded(name, true, inner) => format!("{name}(sqrt({}))", inner.text()),
            Self::Rounded(name, false, inner) => format!("{name}({})", inner.text()),
            Self::Binary(operator, both) => {
                format!("({}{operator}{})", both[0].text(), both[1].text())
            }
            Self::Factorial(n) => format!("({}!)", n.text()),
            Self::Recurrence(weights, first, index) => {
                let weights: Vec<_> = weights.iter().map(Self::text).collect();
                format!("linear_recurrence([{}], {first:?}, {})", weights.join(","), index.text())
            }
        }
    }

    /// `None` where it is undefined.
    pub(crate) fn value(&self, point: &[(char, BigInt)]) -> Option<Value> {
        let one = || BigInt::from(1);
        let small = |term: &Self| Some(i64::try_from(whole(term.value(point)?)?).unwrap());
        let value = match self {
            Self::Number(n) => (n.clone(), one()),
            Self::Letter(letter) => {
                (point.iter().find(|it| it.0 == *letter).unwrap().1.clone(), one())
            }
            Self::Binary('^', both) => {
                let ((a, b), exponent) = (both[0].value(point)?, small(&both[1])?);
                let [a, b] = [a, b].map(|it| it.pow(exponent.unsigned_abs() as u32));
                if exponent < 0 { (b, a) } else { (a, b) }
            }
            Self::Binary('C', both) => {
                let (upper, lower) = (whole(both[0].value(point)?)?, small(&both[1])?);
                (
                    (0..lower).fold(BigInt::from(lower >= 0), |it, index| {
                        it * (&upper - index) / (index + 1)
                    }),
                    one(),
                )
            }
            Self::Binary('G', both) => {
                let (mut a, mut b) = (whole(both[0].value(point)?)?, whole(both[1].value(point)?)?);
                while b != BigInt::ZERO {
                    (b, a) = (a % &b, b);
                }
                (a.magnitude().clone().into(), one())
            }
            Self::Binary('%', both) => {
                let floor = Self::Rounded(
                    "floor",
                    false,
                    Box::new(both[0].clone().with('/', both[1].clone())),
                );
                both[0].clone().with('-', floor.with('*', both[1].clone())).value(point)?
            }
            Self::Rounded(name, is_root, inner) => {
                let (a, b) = inner.value(point)?;
                let (a, b) = if b < BigInt::ZERO { (-a, -b) } else { (a, b) };
                let (k, is_negative) = (1 + u32::from(*is_root), a < BigInt::ZERO);
                let near =
                    if *is_root { (!is_negative).then(|| (&a / &b).sqrt())? } else { &a / &b };
                let gap = near.pow(k) * &b - &a;
                match *name {
                    "floor" => (near - u8::from(gap > BigInt::ZERO), one()),
                    "ceil" => (near + u8::from(gap < BigInt::ZERO), one()),
                    _ => (a.magnitude().clone().into(), b),
                }
            }
            Self::Binary(operator, both) => {
                let ((a, b), (c, d)) = (both[0].value(point)?, both[1].value(point)?);
                match operator {
                    '+' => (a * &d + c * &b, b * d),
                    '-' => (a * &d - c * &b, b * d),
                    '*' => (a * c, b * d),
                    _ => (a * d, b * c),
                }
            }
            Self::Factorial(n) => ((1..=u64::try_from(small(n)?).ok()?).product(), one()),
            Self::Recurrence(weights, first, index) => {
                let weights = weights.iter().map(small).collect::<Option<Vec<_>>>()?;
                let (mut terms, mut below): (Vec<BigInt>, _) =
                    (first.iter().map(|&it| it.into()).collect(), one());
                let (index, last) = (small(index)?, weights[weights.len() - 1]);
                for _ in 0..index {
                    terms.push(
                        terms.iter().rev().zip(&weights).map(|(term, weight)| term * weight).sum(),
                    );
                    terms.remove(0);
                }
                for _ in index..0 {
                    let latest = terms.pop().unwrap();
                    let earlier = latest
                        - terms.iter().rev().zip(&weights).map(|(a, b)| a * b).sum::<BigInt>();
                    terms = [earlier].into_iter().chain(terms.iter().map(|it| it * last)).collect();
                    below *= last;
                }
                (terms.swap_remove(0), below)
            }
        };
        Some(value).filter(|it| it.1 != BigInt::ZERO)
    }
}

pub(crate) struct Draw<'a> {
    pub(crate) rng: &'a mut Pcg64,
    pub(crate) letters: &'a [char],
    pub(crate) has_sequences: bool,
}

impl Draw<'_> {
    fn small(&mut self) -> Term {
        Term::number(self.rng.random_range(-4..=7))
    }

    fn letter(&mut self) -> Term {
        Term::Letter(*self.letters.choose(self.rng).unwrap())
    }

    fn index(&mut self) -> Term {
        match self.rng.random_range(0..6) {
            0 => self.letter().with('+', self.small()),
            1 => Term::number(2).with('*', self.letter()),
            2 => self.letter().with('/', Term::number(2)),
            3 => Term::number(9).with('-', self.letter()),
            _ => self.letter(),
        }
    }

    /// An exponential or a recurrence, whose weights may end in zeros.
    fn periodic_atom(&mut self) -> Term {
        if self.rng.random() {
            return self.small().with('^', self.index());
        }
        let order = self.rng.random_range(1..4);
        let weights = (0..order).map(|_| Term::number(self.rng.random_range(-1..3))).collect();
        Term::Recurrence(
            weights,
            (0..order).map(|_| self.rng.random_range(-2..5)).collect(),
            Box::new(self.index()),
        )
    }

    /// One that is periodic modulo primes.
    pub(crate) fn periodic(&mut self, depth: u32) -> Term {
        match self.rng.random_range(0..8) {
            _ if depth == 0 => self.periodic_atom(),
            0 => self.periodic(depth - 1).with('^', Term::number(2)),
            1 => self.periodic(depth - 1).with('/', self.periodic_atom()),
            2..5 => self
                .periodic(depth - 1)
                .with(*b"+*/".choose(self.rng).unwrap() as char, self.small()),
            _ => self
                .periodic(depth - 1)
                .with(*b"+-*".choose(self.rng).unwrap() as char, self.periodic(depth - 1)),
        }
    }

    /// One that may have the functions that residues do not show through.
    pub(crate) fn rounded(&mut self, depth: u32) -> Term {
        let inner = if depth == 0 { return self.term(1) } else { self.rounded(depth - 1) };
        let name = *["floor", "ceil"].choose(self.rng).unwrap();
        match self.rng.random_range(0..8) {
            0 | 1 => Term::Rounded(name, false, Box::new(inner.with('/', self.term(0)))),
            2 => Term::Rounded(name, true, Box::new(inner)),
            3 => Term::Rounded("abs", false, Box::new(inner)),
            choice => inner.with(b"%G+*"[choice - 4] as char, self.term(0)),
        }
    }

    pub(crate) fn term(&mut self, depth: u32) -> Term {
        if depth > 0 && self.rng.random_ratio(3, 4) {
            let (left, operator) =
                (self.term(depth - 1), *b"++--***/^".choose(self.rng).unwrap() as char);
            let right = if operator == '^' {
                Term::number(self.rng.random_range(-1..4))
            } else {
                self.term(depth - 1)
            };
            return left.with(operator, right);
        }
        match self.rng.random_range(0..if self.has_sequences { 13 } else { 7 }) {
            0..2 => self.small(),
            2..6 => self.letter(),
            6 => self.index().with('C', Term::number(self.rng.random_range(0..4))),
            7 => Term::Factorial(Box::new(self.index())),
            8 => self.index().with('C', self.index()),
            9 => self.index().with('^', self.index()),
            10 => Term::Recurrence(
                [self.letter(), self.small()].into(),
                [0, 1].into(),
                Box::new(self.index()),
            ),
            _ => self.periodic_atom(),
        }
    }
}
