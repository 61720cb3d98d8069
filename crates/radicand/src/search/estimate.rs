//! The rows of the planner: what each method would cost for one target in one space, or why it declines.

use alloc::vec::Vec;

use super::methods::conic::Conic;
use super::methods::grid::Layout;
use super::methods::periods::Periods;
use super::methods::plain::WordTest;
use super::methods::{Method, classes};
use super::sieve::congruence::Congruence;
use super::size::{Size, count_of};
use super::space::{Space, Span};
use super::target::{Form, Target};
use super::tuning::*;
use crate::formula::evaluate::Evaluator;
use crate::formula::expand::MAX_DEGREE;
use crate::formula::shape::Shape;
use crate::formula::tree::Node;
use crate::settings::switches::is_on;
use crate::{Integer, IntegerRoots};

/// Values of more bits are not sampled for their roots, or sieved for each degree.
const MAX_SAMPLED_BITS: f64 = 65_536.0;
/// A line walks wherever that is quicker, so only a range of so many bits needs to know in advance.
const LEAST_SAMPLED_BITS: u64 = 30;

pub(super) const MANY_ROOTS: &str = "the values allow too many roots to go through";

/// The time for a whole space, and that before its first piece.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cost {
    pub(super) total: f64,
    pub(super) start: f64,
}

pub(super) type Verdict = Result<Cost, &'static str>;

fn at_once(total: f64) -> Verdict {
    Ok(Cost { total, start: 0.0 })
}

fn wheel_cost(points: f64, terms: f64) -> f64 {
    (terms + 2.0) * WHEEL_COSTS[0] + libm::pow(points, WHEEL_COSTS[1]).max(points * WHEEL_COSTS[2])
}

/// The time to go through the roots of a polynomial. Their number is judged from a few values.
fn walk_cost(
    span: &Span,
    k: u32,
    value_cost: f64,
    value: impl Fn(&Integer) -> Option<Integer>,
) -> Option<f64> {
    const PARTS: u32 = 4;
    let width = Integer::from(span.len.minus(&1u8.into()));
    let ends = (0..=PARTS)
        .map(|part| span.first.plus(&width.times(&part.into()).floor_over(&PARTS.into())));
    let mut samples: Vec<Integer> =
        ends.chain(Some(0.into()).filter(|zero| span.contains(zero))).collect();
    samples.sort_unstable();
    let roots = samples
        .iter()
        .map(|x| Some(value(x)?.floor_root(k).unwrap_or_default()))
        .collect::<Option<Vec<_>>>()?;
    let count: f64 =
        roots.windows(2).map(|pair| count_of(pair[0].minus(&pair[1]).magnitude())).sum();
    // A constant has one root for all its values.
    let is_constant = roots.iter().all(|root| *root == roots[0] && !root.is_zero())
        && value(&samples[0]) == value(&span.last());
    let stretches = span.len.bit_len() as f64;
    (!is_constant).then_some(ROW_COST + (count + stretches) * VALUES_FOR_A_ROOT * value_cost)
}

/// The verdicts for a polynomial that was given by its coefficients.
pub(super) fn of_coefficients(congruence: &Congruence, space: &Space) -> Vec<(Method, Verdict)> {
    let (Congruence { polynomial, denominator, k, .. }, span) = (congruence, &space.spans[0]);
    let value = |x: &Integer| Some(polynomial.value_at(x).floor_over(denominator));
    let x_bits = span.largest().bit_len();
    let is_sampled = span.len.bit_len() >= LEAST_SAMPLED_BITS
        && (polynomial.value_bits(x_bits) as f64) < MAX_SAMPLED_BITS;
    let walk =
        is_sampled.then(|| walk_cost(span, *k, congruence.value_cost(x_bits), value)).flatten();
    let wheel = at_once(wheel_cost(space.count(), polynomial.terms.len() as f64));
    [(Method::Walk, walk.map_or(Err(MANY_ROOTS), at_once)), (Method::Wheel, wheel)].into()
}

/// One target in one space.
pub(super) struct Task<'a> {
    target: &'a Target,
    space: &'a Space,
    tree: Node,
    size: Size,
    points: f64,
    judge_cost: f64,
    /// Whether the survivors may come in any order.
    may_reorder: bool,
}

impl<'a> Task<'a> {
    pub(super) fn new(
        target: &'a Target,
        space: &'a Space,
        judge_cost: f64,
        may_reorder: bool,
    ) -> Self {
        let tree = target.tree();
        let size = Size::of(&tree, &space.bits());
        Self { target, space, tree, size, points: space.count(), judge_cost, may_reorder }
    }

    /// Each method with its verdict, from the one that covers most points in a second.
    pub(super) fn verdicts(&self) -> Vec<(Method, Verdict)> {
        let switched =
            |is_on: bool, verdict: Verdict| if is_on { verdict } else { Err("it is switched off") };
        let mut verdicts = Vec::from([
            (Method::Conic, switched(is_on!("search: conic"), self.conic())),
            (Method::Classes, switched(is_on!("search: classes"), self.classes())),
            (Method::Walk, switched(is_on!("search: walk through the roots"), self.walk())),
            (Method::Wheel, switched(is_on!("search: wheel"), self.wheel())),
            (Method::Degrees, switched(is_on!("search: a sieve for each degree"), self.degrees())),
            (Method::Grid, switched(is_on!("search: grid"), self.grid())),
            (Method::Stream, switched(is_on!("search: stream"), self.stream())),
            (Method::Loop, self.plain()),
        ]);
        // Where a value need only be an integer, hits are many, and no method spares them the judge.
        if self.target.form == Form::Power(1) {
            let density = WordTest::new(self.target)
                .map_or(1.0, |test| test.share_of_integers(&self.space.bits()));
            let costs = verdicts.iter_mut().filter_map(|(_, verdict)| verdict.as_mut().ok());
            costs.for_each(|cost| cost.total += self.points * density * self.judge_cost);
        }
        verdicts
    }

    /// What keeps every method from being quicker.
    pub(super) fn obstacle(&self) -> &'static str {
        match (Shape::of(&self.tree), self.target.prime_stride()) {
            (Shape::Other(cause), _) | (Shape::Periodic | Shape::Quotient, Err(cause)) => cause,
            (Shape::Periodic, _) => self.classes().err().unwrap_or("the classes would be too many"),
            _ => MANY_ROOTS,
        }
    }

    /// Factoring may take a quarter of the time of a sieve, or of a loop.
    fn conic(&self) -> Verdict {
        Shape::of(&self.tree).as_algebraic()?;
        let (start, [span]) = (Size::expansion_cost(&self.tree), &self.space.spans[..]) else {
            return Err("it needs just one letter that varies");
        };
        let other = self.wheel().or(self.plain())?.total;
        if other < 8.0 * ROW_COST + 4.0 * start {
            return Err("the range is short");
        }
        let conic =
            Conic::new(self.target, 1 << 30, (other / 4.0 / FACTORING_PRODUCT_COST) as u64)?;
        Ok(Cost { total: 4.0 * ROW_COST + start + conic.cost(span), start })
    }

    fn classes(&self) -> Verdict {
        let periods = Periods::new(&self.tree, self.space.spans.len())?;
        let total =
            SCREEN_START_COST + classes::cost(&periods, self.target.prime_stride()?, self.space);
        Ok(Cost { total, start: if self.space.spans.len() > 1 { total } else { 0.0 } })
    }

    /// The time to multiply the target out, for a method that needs it in one letter or in several.
    fn expansion(&self, has_several: bool) -> Result<f64, &'static str> {
        let shape = Shape::of(&self.tree);
        shape.as_algebraic()?;
        match (self.space.spans.len(), has_several) {
            (0, _) => Err("no letter varies"),
            (1, true) => Err("only one letter varies"),
            (2.., false) => Err("several letters vary"),
            _ if shape == Shape::Quotient && self.target.form == Form::Power(1) => {
                self.target.prime_stride().map(f64::from)
            }
            _ if self.size.degree > f64::from(MAX_DEGREE) + 0.5 => Err("the degree is over 1000"),
            _ => Ok(Size::expansion_cost(&self.tree)),
        }
    }

    /// The terms of the polynomial that is sieved in one letter. A quotient gives a dense one.
    fn terms(&self) -> f64 {
        if Shape::of(&self.tree) == Shape::Quotient {
            self.size.degree + 1.0
        } else {
            self.size.terms
        }
    }

    fn has_fixed_degree(&self) -> Result<(), &'static str> {
        match self.target.form {
            Form::AnyPower => Err("the degree is not fixed"),
            Form::PowerOf(_) if Shape::of(&self.tree) == Shape::Quotient => {
                Err("a letter stands in a divisor")
            }
            Form::Power(_) | Form::Zero | Form::HasZero | Form::PowerOf(_) => Ok(()),
        }
    }

    fn walk(&self) -> Verdict {
        let (start, ()) = (self.expansion(false)?, self.has_fixed_degree()?);
        let span = &self.space.spans[0];
        let value = |x: &Integer| {
            let value =
                Evaluator::new(core::slice::from_ref(x), u64::MAX).value(&self.tree).ok()?;
            Some(value.numerator.floor_over(&value.denominator))
        };
        if span.len.bit_len() < LEAST_SAMPLED_BITS {
            return Err("the range is short");
        } else if Shape::of(&self.tree) == Shape::Quotient || self.size.most_bits > MAX_SAMPLED_BITS
        {
            return Err(MANY_ROOTS);
        }
        let cost = match self.target.form {
            Form::Zero => walk_cost(span, 2, self.judge_cost, |_| Some(0.into())),
            Form::Power(k) => walk_cost(span, k, self.size.judge_cost() / 2.0, value),
            Form::AnyPower | Form::HasZero | Form::PowerOf(_) => {
                return Err("the unknown is no root");
            }
        };
        Ok(Cost { total: start + cost.ok_or(MANY_ROOTS)?, start })
    }

    fn wheel(&self) -> Verdict {
        let (start, ()) = (self.expansion(false)?, self.has_fixed_degree()?);
        // A table takes each residue of an unknown.
        let start = start
            + if self.target.form == Form::HasZero {
                self.size.terms * libm::pow(libm::log2(self.points + 2.0), 3.0) * 30.0
            } else {
                0.0
            };
        Ok(Cost { total: start + wheel_cost(self.points, self.terms()), start })
    }

    fn degrees(&self) -> Verdict {
        let (start, bits) = (self.expansion(false)?, self.size.most_bits + 4.0);
        if self.target.form != Form::AnyPower {
            return Err("the degree is fixed");
        } else if bits > MAX_SAMPLED_BITS || !self.may_reorder {
            return Err("the values are too long");
        }
        // A higher degree is sieved sooner, or allows few roots.
        let each = wheel_cost(0.0, self.terms()) + 4.0 * self.size.judge_cost();
        let total =
            start + 2.0 * wheel_cost(self.points, self.terms()) + each * bits / libm::log(bits);
        Ok(Cost { total, start: total })
    }

    fn grid(&self) -> Verdict {
        let (start, ()) = (self.expansion(true)?, self.has_fixed_degree()?);
        Ok(Cost {
            total: start
                + ROW_COST
                + Layout::new(self.space, self.size, self.target.form)?.cost(self.points),
            start,
        })
    }

    fn stream(&self) -> Verdict {
        let stride = self.target.prime_stride()?;
        if self.size.has_long_function {
            return Err("the long argument of floor, ceil, abs, gcd or mod must be computed");
        }
        let longest = self
            .space
            .spans
            .iter()
            .map(|span| count_of(&span.len))
            .reduce(f64::max)
            .ok_or("no letter varies")?;
        // Neighbouring exponents differ only in their low bits. Euler's criterion takes some twenty products.
        let products =
            self.size.products.min(20.0 * self.size.nodes) + if stride > 1 { 20.0 } else { 0.0 };
        let tests = 1.0 + if stride > 1 { 1.0 / f64::from(stride - 1) } else { 0.0 };
        let each = tests * (2.0 * self.size.nodes + products / 2.0) * LANE_COST;
        let factors = self.size.factors * (self.points / longest);
        at_once(SCREEN_START_COST + self.points * each + factors * FACTOR_COST)
    }

    fn plain(&self) -> Verdict {
        let test = WordTest::new(self.target).filter(|_| is_on!("search: loop in words"));
        let (cost, passing) = test.map_or((0.0, 1.0), |test| test.outlook(&self.space.bits()));
        at_once(self.points * (cost + passing * self.judge_cost))
    }
}

/// The quickest method that has not declined. The loop never does.
pub(super) fn quickest(verdicts: &[(Method, Verdict)]) -> (Method, Cost) {
    let costs = verdicts.iter().filter_map(|&(method, verdict)| Some((method, verdict.ok()?)));
    costs.min_by(|a, b| a.1.total.total_cmp(&b.1.total)).expect("the loop takes every task")
}
