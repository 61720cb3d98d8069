//! The size `W` of a wheel is the product of the most selective moduli. Its spokes are the residues that they all allow.
//!
//! By the Chinese remainder theorem, each residue modulo `W` is one sum of `t W / m` over the moduli `m`, with
//! `0 <= t < m`. Modulo `m` only its own term counts. So the spokes are the sums of one allowed term for each `m`.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crate::runtime::heap;
use crate::search::sieve::moduli::Modulus;

/// The inner list of sums grows to about this length, and the outer list takes the other moduli.
const INNER_SUMS: usize = 64;

pub(super) struct Spokes {
    pub(super) size: u32,
    /// The share of residues that are spokes.
    pub(super) density: f64,
    /// Each spoke is one outer and one inner sum, so no list of all spokes is kept.
    outer: Cow<'static, [u32]>,
    inner: Cow<'static, [u32]>,
}

impl Spokes {
    /// Takes those moduli out of the list that rule out most for their size, up to a product of `limit`.
    pub(super) fn take(moduli: &mut Vec<Modulus>, limit: u32) -> Self {
        let mut members = Vec::new();
        let mut size = 1;
        if limit > 1 {
            let loss = |modulus: &Modulus| {
                libm::logf(modulus.density as f32) / libm::logf(modulus.divisor.value as f32)
            };
            moduli.sort_unstable_by(|a, b| loss(a).total_cmp(&loss(b)));
        }
        while let Some(index) =
            moduli.iter().position(|modulus| modulus.divisor.value <= limit / size)
        {
            size *= moduli[index].divisor.value;
            heap::push(&mut members, moduli.remove(index));
        }
        let mut spokes =
            Self { size, density: 1.0, outer: Cow::Borrowed(&[0]), inner: Cow::Borrowed(&[0]) };
        members.iter().for_each(|member| spokes.add_terms(member));
        spokes
    }

    fn add_terms(&mut self, member: &Modulus) {
        let sums = if self.inner.len() < INNER_SUMS { &mut self.inner } else { &mut self.outer };
        let mut longer = Vec::new();
        let terms = (0..self.size).step_by((self.size / member.divisor.value) as usize);
        for term in terms.filter(|&term| member.allows(term.into())) {
            sums.iter().for_each(|&sum| heap::push(&mut longer, add(sum, term, self.size)));
        }
        *sums = longer.into();
        self.density *= member.density;
    }

    pub(super) fn count(&self) -> usize {
        self.outer.len() * self.inner.len()
    }

    /// The spokes from this index on. They come in no useful order.
    #[inline(always)]
    pub(super) fn starting_at(&self, index: usize) -> impl Iterator<Item = u32> {
        let sums =
            move |&outer: &u32| self.inner.iter().map(move |&inner| add(outer, inner, self.size));
        self.outer[index / self.inner.len()..].iter().flat_map(sums).skip(index % self.inner.len())
    }
}

/// The sum of two residues.
#[inline(always)]
fn add(a: u32, b: u32, modulus: u32) -> u32 {
    if a >= modulus - b { a - (modulus - b) } else { a + b }
}
