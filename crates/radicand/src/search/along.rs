//! The sources for a target in one letter.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::classes::Classes;
use super::line::{Line, Simplified};
use super::screen::Stream;
use super::space::{Context, MAX_STRANDS, MAX_VALUES, Piece, Space, Span};
use super::target::{Degree, Target, is_algebraic};
use crate::Natural;
use crate::settings::thresholds::general::{LEAST_STRAND_LEN, VALUES_FOR_A_DEGREE};
use crate::word::primes::is_prime;

#[derive(Clone, Debug)]
pub(super) enum Along {
    Line(Box<Line>),
    Classes(Box<Classes>),
    Stream(Box<Stream>),
}

impl Along {
    /// Each hit survives one of these.
    pub(super) fn all(
        context: &Context,
        target: &Target,
        span: &Span,
        start: &Natural,
    ) -> Vec<Self> {
        let is_polynomial = is_algebraic(&target.tree(), None) && span.len <= MAX_VALUES.into();
        let line = |quotient, k| {
            let simplified = Simplified::new(context.kernel, quotient, target, k, span);
            Self::Line(Box::new(Line::new(simplified, span, start)))
        };
        match (
            is_polynomial.then(|| target.polynomials(1, context.max_bits)).flatten(),
            target.degree,
        ) {
            (Some(quotient), Degree::Fixed(k)) => return [line(&quotient, k)].into(),
            (Some(quotient), Degree::Any) => {
                // A power of a prime degree k is at least 2^k in size, and no hit is larger than its numerator.
                let bits = quotient.numerator.value_bits(span.bits());
                if bits <= MAX_STRANDS * 16 && span.len >= (VALUES_FOR_A_DEGREE * bits).into() {
                    return (2..=bits as u32)
                        .filter(|&k| is_prime(k))
                        .map(|k| line(&quotient, k))
                        .collect();
                }
            }
            (None, _) => {}
        }
        let classes = (span.len >= LEAST_STRAND_LEN.into())
            .then(|| Classes::new(context, target, span, start));
        let stream =
            || Stream::new(context, Space::new([span.clone()].into()), target, start.clone());
        [classes
            .flatten()
            .map_or_else(|| Self::Stream(Box::new(stream())), |it| Self::Classes(Box::new(it)))]
        .into()
    }

    pub(super) fn next_piece(&mut self, context: &Context) -> Piece {
        match self {
            Self::Line(line) => line.next_piece(context.is_plain),
            Self::Classes(classes) => classes.next_piece(),
            Self::Stream(stream) => stream.next_piece(),
        }
    }

    pub(super) fn share_prepared(&self) -> Option<f64> {
        if let Self::Stream(stream) = self { stream.share_prepared } else { None }
    }
}
