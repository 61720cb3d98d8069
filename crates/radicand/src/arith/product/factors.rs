//! What a product is of.

use core::cell::{RefCell, RefMut};

use super::fft::{Plan, Spectrum};
use crate::arch::Kernel;

#[derive(Clone, Copy)]
pub(crate) enum Factors<'a> {
    Square(&'a [u64]),
    Pair(&'a [u64], &'a [u64]),
    Kept(&'a [u64], &'a Transformed<'a>),
}

impl<'a> Factors<'a> {
    #[inline(always)]
    pub(crate) fn digits(self) -> [&'a [u64]; 2] {
        match self {
            Self::Square(a) => [a, a],
            Self::Pair(a, b) => [a, b],
            Self::Kept(a, b) => [a, b.digits],
        }
    }

    /// The lengths of the longer factor and of the shorter.
    #[inline(always)]
    pub(super) fn lens(self) -> (usize, usize) {
        let [a, b] = self.digits();
        (a.len().max(b.len()), a.len().min(b.len()))
    }
}

/// A factor of several products. The first that needs its transform leaves it here for the others,
/// and the borrow keeps the digits from changing under it.
pub(crate) struct Transformed<'a> {
    digits: &'a [u64],
    spectrum: RefCell<Option<Spectrum>>,
}

impl<'a> Transformed<'a> {
    #[inline]
    pub(crate) fn new(digits: &'a [u64]) -> Self {
        Self { digits, spectrum: RefCell::new(None) }
    }

    #[inline]
    pub(crate) fn digits(&self) -> &'a [u64] {
        self.digits
    }

    pub(super) fn plan(&self) -> Option<Plan> {
        self.spectrum.borrow().as_ref().map(Spectrum::plan)
    }

    pub(super) fn spectrum(&self, kernel: Kernel, plan: Plan) -> RefMut<'_, Spectrum> {
        RefMut::map(self.spectrum.borrow_mut(), |spectrum| {
            spectrum.take_if(|kept| kept.plan() != plan);
            spectrum.get_or_insert_with(|| Spectrum::new(kernel, plan, self.digits))
        })
    }
}
