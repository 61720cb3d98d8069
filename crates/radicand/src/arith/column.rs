//! The sum of one column of a product, in three limbs.

#[derive(Clone, Copy, Default)]
pub(crate) struct Column {
    low: u128,
    high: u64,
}

impl Column {
    #[cfg_attr(optimised, inline(always))]
    fn add(&mut self, other: Self) {
        let overflow;
        (self.low, overflow) = self.low.overflowing_add(other.low);
        self.high += other.high + u64::from(overflow);
    }

    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn add_product(&mut self, a: u64, b: u64) {
        self.add(Self { low: u128::from(a) * u128::from(b), high: 0 });
    }

    /// Adds each `a[i] * b[len - 1 - i]`, for slices of one length.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn add_crosswise(&mut self, a: &[u64], b: &[u64]) {
        for (&a, &b) in a.iter().zip(b[..a.len()].iter().rev()) {
            self.add_product(a, b);
        }
    }

    /// The same for a slice with itself, which needs only half of the products.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn add_mirrored(&mut self, a: &[u64]) {
        let (len, mut half) = (a.len() / 2, Self::default());
        half.add_crosswise(&a[..len], &a[a.len() - len..]);
        self.add(half);
        self.add(half);
        if a.len() % 2 == 1 {
            self.add_product(a[len], a[len]);
        }
    }

    #[inline(always)]
    pub(crate) fn low_limb(self) -> u64 {
        self.low as u64
    }

    /// Removes the low limb. What is left is the carry into the next column.
    #[cfg_attr(optimised, inline(always))]
    pub(crate) fn take_limb(&mut self) -> u64 {
        let limb = self.low_limb();
        *self = Self { low: self.low >> 64 | u128::from(self.high) << 64, high: 0 };
        limb
    }
}
