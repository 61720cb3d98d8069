//! The methods. Each is a *source* of pieces for a target in a space, and only rules points out.

pub(super) mod classes;
pub(super) mod conic;
mod factors;
pub(super) mod grid;
pub(super) mod line;
pub(super) mod obstruction;
pub(super) mod periods;
pub(super) mod plain;
mod spokes;
mod stream;
mod walk;
mod wheel;

use alloc::boxed::Box;

use super::screen::Screen;
use super::sieve::congruence::Congruence;
use super::sieve::simplify::{cancelled, cleared, without_common_powers};
use super::size::Size;
use super::space::{Piece, Space};
use super::target::{Form, Target};
use crate::arch::Kernel;
use crate::formula::expand::Quotient;
use crate::word::primes::is_prime;
use classes::Classes;
use conic::Conic;
use grid::{Grid, Layout};
use line::Line;
use periods::Periods;
use plain::Loop;
use stream::Stream;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Method {
    Conic,
    Classes,
    Walk,
    Wheel,
    Degrees,
    Grid,
    Stream,
    Loop,
}

impl Method {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Conic => "the factors of a constant, with continued fractions for a quadratic",
            Self::Classes => "a sieve on classes of exponents and indices",
            Self::Walk => "going through the roots",
            Self::Wheel => "a sieve by small moduli, with a wheel",
            Self::Degrees => "a sieve for each prime degree",
            Self::Grid => "a sieve by small moduli, on a grid",
            Self::Stream => "a test of each point modulo large primes",
            Self::Loop => "computing each point",
        }
    }

    /// Whether it spends time on each point, however little. Its ranges then have a limit.
    pub(super) fn counts_points(self) -> bool {
        !matches!(self, Self::Conic | Self::Classes | Self::Walk)
    }
}

/// What every source of a search is told.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setting {
    pub(super) kernel: Kernel,
    pub(super) max_bits: u64,
    /// Much has been searched already, so a source need not start with short pieces.
    pub(super) is_late: bool,
}

/// A line for each prime degree that is left, one after another.
#[derive(Clone, Debug)]
pub(super) struct Degrees {
    quotient: Quotient,
    k: u32,
    /// A power of a prime degree k is at least 2^k in size, and no hit is larger than its numerator.
    most_k: u32,
    line: Option<Line>,
}

#[derive(Clone, Debug)]
pub(super) enum Source {
    Conic(Box<Conic>),
    Classes(Box<Classes>),
    Line(Box<Line>),
    Degrees(Box<Degrees>),
    Grid(Box<Grid>),
    Stream(Box<Stream>),
    Loop(Box<Loop>),
}

/// `None` if the polynomials are too large to clear the denominator.
pub(super) fn line_of(
    quotient: &Quotient,
    form: Form,
    is_integral: bool,
    is_late: bool,
) -> Option<Line> {
    Some(Line::new(without_common_powers(cleared(quotient, form, is_integral)?), true, is_late))
}

impl Source {
    /// The source of a method that has not declined. If its polynomials turn out to be over a limit, it is a stream or a loop.
    pub(super) fn new(method: Method, target: &Target, space: &Space, setting: Setting) -> Self {
        let mut sources = [method, Method::Stream, Method::Loop].into_iter();
        sources
            .find_map(|method| Self::try_new(method, target, space, setting))
            .expect("the loop takes every target")
    }

    fn try_new(method: Method, target: &Target, space: &Space, setting: Setting) -> Option<Self> {
        let (Setting { kernel, max_bits, is_late }, letters) = (setting, space.spans.len());
        let screen = || Screen::new(kernel, target, max_bits);
        let in_one_letter =
            || target.polynomials(1, max_bits).map(|quotient| cancelled(quotient, target));
        Some(match method {
            Method::Conic => Self::Conic(Box::new(Conic::new(target, max_bits, u64::MAX).ok()?)),
            Method::Classes => Self::Classes(Box::new(Classes::new(
                Periods::new(&target.tree(), letters).ok()?,
                screen()?,
                letters,
            ))),
            Method::Walk | Method::Wheel => Self::Line(Box::new(line_of(
                &in_one_letter()?,
                target.form,
                target.is_integral,
                is_late,
            )?)),
            Method::Degrees => {
                let quotient = in_one_letter()?;
                let most_k = quotient
                    .numerator
                    .value_bits(space.spans[0].largest().bit_len())
                    .try_into()
                    .ok()?;
                Self::Degrees(Box::new(Degrees { quotient, k: 1, most_k, line: None }))
            }
            Method::Grid => {
                let quotient = target.reversed(letters)?.polynomials(letters, max_bits)?;
                let layout =
                    Layout::new(space, Size::of(&target.tree(), &space.bits()), target.form)
                        .ok()?;
                Self::Grid(Box::new(Grid::new(
                    cleared(&quotient, target.form, target.is_integral)?,
                    layout,
                )))
            }
            Method::Stream => Self::Stream(Box::new(Stream::new(screen()?, &target.tree()))),
            Method::Loop => Self::Loop(Box::new(Loop::new(target))),
        })
    }

    /// The piece that starts where the last one ended. It may be empty, while work goes on toward a later one. After the
    /// piece that ends the space there is none, unless the source [has another pass](Self::has_another_pass).
    pub(super) fn next_piece(&mut self, space: &Space, kernel: Kernel) -> Piece {
        match self {
            Self::Conic(conic) => conic.next_piece(&space.spans[0]),
            Self::Classes(classes) => classes.next_piece(space),
            Self::Line(line) => line.next_piece(kernel, &space.spans[0]),
            Self::Degrees(degrees) => {
                let Degrees { quotient, k, line, .. } = &mut **degrees;
                let mut current = line.take().unwrap_or_else(|| {
                    *k = (*k + 1..).find(|&k| is_prime(k)).unwrap_or(u32::MAX);
                    let of_all = || Line::new(Congruence::of_all(), false, true);
                    line_of(quotient, Form::Power(*k), true, true).unwrap_or_else(of_all)
                });
                let piece = current.next_piece(kernel, &space.spans[0]);
                *line = (piece.end < space.len).then_some(current);
                piece
            }
            Self::Grid(grid) => grid.next_piece(kernel, space),
            Self::Stream(stream) => stream.next_piece(space),
            Self::Loop(plain) => plain.next_piece(space),
        }
    }

    pub(super) fn has_another_pass(&self) -> bool {
        matches!(self, Self::Degrees(degrees) if degrees.k < degrees.most_k)
    }

    /// Whether its survivors have only passed small moduli.
    pub(super) fn is_sieve(&self) -> bool {
        matches!(self, Self::Line(_) | Self::Degrees(_) | Self::Grid(_))
    }

    pub(super) fn is_probable(&self) -> bool {
        matches!(self, Self::Conic(conic) if conic.is_probable)
    }

    pub(super) fn share_prepared(&self) -> Option<f64> {
        if let Self::Stream(stream) = self { stream.share_prepared } else { None }
    }

    /// The time for the whole space, where the source has come to know it better than the planner could.
    pub(super) fn outlook(&self, space: &Space) -> Option<f64> {
        if let Self::Classes(classes) = self { classes.outlook(space) } else { None }
    }
}

#[cfg(test)]
mod tests;
