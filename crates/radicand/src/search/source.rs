//! The choice of how the survivors are found. `along` makes it for one letter.
//!
//! | The target | Its source |
//! |---|---|
//! | A quotient of polynomials in one letter | A `line`, and with any degree one for each prime |
//! | Periodic in one letter | `classes` |
//! | Either of those in a letter whose range is long | A `bundle` of them, one for each value of the other letters |
//! | A quotient of polynomials in several letters | A `grid` |
//! | Anything else | A stream of all points through the `screen` |

use alloc::boxed::Box;

use super::along::Along;
use super::bundle::Bundle;
use super::classes::is_periodic;
use super::goal::Goal;
use super::grid::Grid;
use super::line::{Line, Simplified};
use super::screen::Stream;
use super::space::{Context, MAX_STRANDS, MAX_VALUES, Piece, Space, Span};
use super::target::{Degree, Target, is_algebraic};
use crate::Natural;
use crate::formula::expand::Quotient;
use crate::formula::polynomial::Polynomial;
use crate::settings::thresholds::general::{GRID_ROW_LEN, LEAST_STRAND_LEN};

#[derive(Clone, Debug)]
pub(super) enum Source {
    Line(Box<Line>),
    Bundle(Box<Bundle>),
    Grid(Box<Grid>),
    Stream(Box<Stream>),
}

impl Source {
    /// The source of the points from number `start` on, of which there is at least one.
    pub(super) fn new(context: &Context, goal: &Goal, start: Natural) -> Self {
        let Context { kernel, ref space, max_bits, is_plain } = *context;
        if let Goal::Polynomial(equation) = goal {
            let span = &space.spans[0];
            let quotient = || Quotient {
                numerator: equation.polynomial.clone(),
                denominator: Polynomial::constant(equation.denominator.clone()),
            };
            let simplified = match is_plain {
                true => Simplified { equation: equation.clone(), x_bound: None },
                false => Simplified::new(
                    kernel,
                    &quotient(),
                    &Target::of_degree(equation.k),
                    equation.k,
                    span,
                ),
            };
            return Self::Line(Box::new(Line::new(simplified, span, &start)));
        }
        let target = goal.target();
        let letters = space.spans.len();
        let is_polynomial = is_algebraic(&target.tree(), None) && target.degree != Degree::Any;
        if let Some(axis) = axis(space, &target, is_polynomial) {
            return Self::Bundle(Box::new(Bundle::new(space, target, axis, &start)));
        }
        let polynomials =
            (is_polynomial && letters > 1).then(|| target.polynomials(letters, max_bits));
        match polynomials.flatten().and_then(|it| Grid::new(context, &it, &target, start.clone())) {
            Some(grid) => Self::Grid(Box::new(grid)),
            None => Self::Stream(Box::new(Stream::new(context, space.clone(), &target, start))),
        }
    }

    /// The piece that starts where the last one ended. It may be empty, while work goes on toward a later one.
    pub(super) fn next_piece(&mut self, context: &Context) -> Piece {
        match self {
            Self::Line(line) => line.next_piece(context.is_plain),
            Self::Bundle(bundle) => bundle.next_piece(context),
            Self::Grid(grid) => grid.next_piece(context),
            Self::Stream(stream) => stream.next_piece(),
        }
    }

    pub(super) fn name(&self) -> &'static str {
        match self {
            Self::Line(_) | Self::Grid(_) => "a sieve by small moduli",
            Self::Bundle(_) => "a sieve along one letter",
            Self::Stream(_) => "a test of each point modulo large primes",
        }
    }

    /// Whether its survivors have passed a screen by large primes.
    pub(super) fn screens(&self) -> bool {
        match self {
            Self::Bundle(bundle) => bundle.sources().all(|it| !matches!(it, Along::Line(_))),
            other => matches!(other, Self::Stream(_)),
        }
    }

    pub(super) fn share_prepared(&self) -> Option<f64> {
        match self {
            Self::Bundle(bundle) => bundle.sources().find_map(Along::share_prepared),
            Self::Stream(stream) => stream.share_prepared,
            _ => None,
        }
    }
}

/// The letter to search along, if a range is long enough to pay a set-up for each value of the other letters.
fn axis(space: &Space, target: &Target, is_polynomial: bool) -> Option<usize> {
    let tree = target.tree();
    let mut later = 1u64;
    let mut best = None;
    for (letter, Span { len, .. }) in space.spans.iter().enumerate().rev() {
        // A grid is quick on long rows, and so needs a longer range to beat it.
        let least = match (is_polynomial, later) {
            _ if space.spans.len() == 1 => 0,
            (true, 1) => GRID_ROW_LEN,
            (true, _) => GRID_ROW_LEN / 64 * later,
            (false, _) => LEAST_STRAND_LEN,
        };
        let is_suited = is_algebraic(&tree, Some(letter)) || is_periodic(&tree, letter);
        if *len > MAX_VALUES.into() || (is_suited && *len >= least.into() && best.is_none()) {
            best = Some(letter);
        }
        match u64::try_from(len).ok().and_then(|len| len.checked_mul(later)) {
            Some(product @ ..=MAX_STRANDS) => later = product,
            _ => break,
        }
    }
    best
}
