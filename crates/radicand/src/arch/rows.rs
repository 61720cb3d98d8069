//! The scalar rows `sum += limbs * factor`, from which every schoolbook product is built.

use super::portable::Portable;

/// The limbs of one operand that a strip of a product covers.
pub(crate) const STRIP: usize = 8;

pub(crate) trait Rows: Copy {
    /// Adds `limbs * factor + term` to the columns that are `open`, and closes the lowest, which it
    /// returns. They stay in registers from one call to the next.
    #[inline(always)]
    fn advance_strip(
        self,
        open: &mut [u64; STRIP],
        limbs: &[u64; STRIP],
        factor: u64,
        term: u64,
    ) -> u64 {
        let (carry, lowest) = (self.add_row_carrying(open, limbs, factor, term), open[0]);
        *open =
            core::array::from_fn(|index| if index + 1 < STRIP { open[index + 1] } else { carry });
        lowest
    }

    /// Adds `limbs * factor + carry` to the first `limbs.len()` limbs of `sum`. Returns the carry.
    fn add_row_carrying(self, sum: &mut [u64], limbs: &[u64], factor: u64, carry: u64) -> u64;

    #[inline(always)]
    fn add_row(self, sum: &mut [u64], limbs: &[u64], factor: u64) -> u64 {
        self.add_row_carrying(sum, limbs, factor, 0)
    }
}

impl Rows for Portable {
    #[inline(always)]
    fn add_row_carrying(self, sum: &mut [u64], limbs: &[u64], factor: u64, mut carry: u64) -> u64 {
        for (sum, &limb) in sum[..limbs.len()].iter_mut().zip(limbs) {
            // The carry joins last, which keeps the chain between limbs at two additions.
            let (low, high) = limb.carrying_mul(factor, *sum);
            let (low, overflow) = low.overflowing_add(carry);
            *sum = low;
            carry = high + u64::from(overflow);
        }
        carry
    }
}

#[cfg(x86_kernels)]
mod adx {
    use super::{Rows, STRIP};
    use crate::arch::{avx2::Avx2, avx512::Avx512};

    /// Defines the row of `$len` limbs. The high halves ride the carry flag and the limbs of
    /// `sum` the overflow flag. Each step names its byte offset and the two registers that take
    /// turns at holding a high half.
    macro_rules! fixed_row {
        ($name:ident, $len:literal, $last:literal: $($at:literal $old:literal $new:literal),*) => {
            #[inline(always)]
            fn $name(_: Avx2, sum: &mut [u64; $len], limbs: &[u64; $len], factor: u64, carry: u64) -> u64 {
                let (mut even, odd): (u64, u64);
                even = carry;
                // SAFETY: the token proves BMI2 and ADX. Every offset is below `8 * $len`, so
                // the code touches only the two arrays, and writes only `sum`.
                unsafe {
                    core::arch::asm!(
                        "xor {low:e}, {low:e}",
                        $(
                            concat!("mulx {", $new, "}, {low}, [{limbs} + ", $at, "]"),
                            concat!("adcx {low}, {", $old, "}"),
                            concat!("adox {low}, [{sum} + ", $at, "]"),
                            concat!("mov [{sum} + ", $at, "], {low}"),
                        )*
                        "mov {low:e}, 0",
                        concat!("adcx {", $last, "}, {low}"),
                        concat!("adox {", $last, "}, {low}"),
                        sum = in(reg) sum.as_mut_ptr(),
                        limbs = in(reg) limbs.as_ptr(),
                        low = out(reg) _,
                        even = inout(reg) even,
                        odd = out(reg) odd,
                        in("rdx") factor,
                        options(nostack),
                    );
                }
                if $len % 2 == 0 { even } else { odd }
            }
        };
    }

    fixed_row!(row_1, 1, "odd": 0 "even" "odd");
    fixed_row!(row_2, 2, "even": 0 "even" "odd", 8 "odd" "even");
    fixed_row!(row_4, 4, "even": 0 "even" "odd", 8 "odd" "even", 16 "even" "odd", 24 "odd" "even");
    fixed_row!(row_8, 8, "even":
        0 "even" "odd", 8 "odd" "even", 16 "even" "odd", 24 "odd" "even",
        32 "even" "odd", 40 "odd" "even", 48 "even" "odd", 56 "odd" "even");

    impl Rows for Avx2 {
        #[inline(always)]
        fn advance_strip(
            self,
            open: &mut [u64; STRIP],
            limbs: &[u64; STRIP],
            factor: u64,
            mut term: u64,
        ) -> u64 {
            // Each register takes a high half, then the column above it on the overflow flag, then
            // the next low half on the carry flag. So the columns move down without a copy.
            macro_rules! strip {
                ($($at:literal $below:literal $column:literal),*) => {
                    core::arch::asm!(
                        "xor {low:e}, {low:e}",
                        $(
                            concat!("adox {", $below, "}, {", $column, "}"),
                            concat!("mulx {", $column, "}, {low}, [{limbs} + ", $at, "]"),
                            concat!("adcx {", $below, "}, {low}"),
                        )*
                        "mov {low:e}, 0",
                        "adox {c7}, {low}",
                        "adcx {c7}, {low}",
                        term = inout(reg) term,
                        c0 = inout(reg) open[0], c1 = inout(reg) open[1], c2 = inout(reg) open[2], c3 = inout(reg) open[3],
                        c4 = inout(reg) open[4], c5 = inout(reg) open[5], c6 = inout(reg) open[6], c7 = inout(reg) open[7],
                        low = out(reg) _,
                        limbs = in(reg) limbs.as_ptr(),
                        in("rdx") factor,
                        options(nostack, readonly, pure),
                    )
                };
            }
            // SAFETY: `self` proves BMI2 and ADX, and the code reads only the eight limbs.
            unsafe {
                strip!(0 "term" "c0", 8 "c0" "c1", 16 "c1" "c2", 24 "c2" "c3", 32 "c3" "c4", 40 "c4" "c5", 48 "c5" "c6", 56 "c6" "c7");
            }
            term
        }

        #[inline(always)]
        fn add_row_carrying(
            self,
            sum: &mut [u64],
            limbs: &[u64],
            factor: u64,
            mut carry: u64,
        ) -> u64 {
            let (sum_blocks, sum) = sum[..limbs.len()].as_chunks_mut();
            let (blocks, limbs) = limbs.as_chunks();
            for (sum, block) in sum_blocks.iter_mut().zip(blocks) {
                carry = row_8(self, sum, block, factor, carry);
            }
            let ((sum_blocks, sum), (blocks, limbs)) = (sum.as_chunks_mut(), limbs.as_chunks());
            if let ([sum, ..], [block, ..]) = (sum_blocks, blocks) {
                carry = row_4(self, sum, block, factor, carry);
            }
            let ((sum_blocks, sum), (blocks, limbs)) = (sum.as_chunks_mut(), limbs.as_chunks());
            if let ([sum, ..], [block, ..]) = (sum_blocks, blocks) {
                carry = row_2(self, sum, block, factor, carry);
            }
            if let (Some(sum), Some(block)) = (sum.first_chunk_mut(), limbs.first_chunk()) {
                carry = row_1(self, sum, block, factor, carry);
            }
            carry
        }
    }

    impl Rows for Avx512 {
        #[inline(always)]
        fn advance_strip(
            self,
            open: &mut [u64; STRIP],
            limbs: &[u64; STRIP],
            factor: u64,
            term: u64,
        ) -> u64 {
            self.0.advance_strip(open, limbs, factor, term)
        }

        #[inline(always)]
        fn add_row_carrying(self, sum: &mut [u64], limbs: &[u64], factor: u64, carry: u64) -> u64 {
            self.0.add_row_carrying(sum, limbs, factor, carry)
        }
    }
}
