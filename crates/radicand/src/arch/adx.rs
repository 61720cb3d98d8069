//! The scalar rows on `mulx` and the two carry chains of ADX.

use super::avx2::Avx2;
use super::rows::{Rows, STRIP};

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
    fn advance<const WIDTH: usize>(
        self,
        open: &mut [u64; STRIP],
        limbs: &[u64],
        factor: u64,
        mut term: u64,
    ) -> u64 {
        let limbs = &limbs[..WIDTH];
        // Each register takes a high half, then the column above it on the overflow flag, then
        // the next low half on the carry flag. So the columns move down without a copy.
        macro_rules! strip {
                ($($index:literal $below:ident $column:ident),*; $top:ident) => {
                    core::arch::asm!(
                        "xor {low:e}, {low:e}",
                        $(
                            concat!("adox {", stringify!($below), "}, {", stringify!($column), "}"),
                            concat!("mulx {", stringify!($column), "}, {low}, [{limbs} + 8 * ", $index, "]"),
                            concat!("adcx {", stringify!($below), "}, {low}"),
                        )*
                        "mov {low:e}, 0",
                        concat!("adox {", stringify!($top), "}, {low}"),
                        concat!("adcx {", stringify!($top), "}, {low}"),
                        t = inout(reg) term,
                        $($column = inout(reg) open[$index],)*
                        low = out(reg) _,
                        limbs = in(reg) limbs.as_ptr(),
                        in("rdx") factor,
                        options(nostack, readonly, pure),
                    )
                };
            }
        // SAFETY: `self` proves BMI2 and ADX, and each arm reads only the first `WIDTH` limbs.
        unsafe {
            match WIDTH {
                1 => strip!(0 t a; a),
                2 => strip!(0 t a, 1 a b; b),
                3 => strip!(0 t a, 1 a b, 2 b c; c),
                4 => strip!(0 t a, 1 a b, 2 b c, 3 c d; d),
                5 => strip!(0 t a, 1 a b, 2 b c, 3 c d, 4 d e; e),
                6 => strip!(0 t a, 1 a b, 2 b c, 3 c d, 4 d e, 5 e f; f),
                7 => strip!(0 t a, 1 a b, 2 b c, 3 c d, 4 d e, 5 e f, 6 f g; g),
                8 => strip!(0 t a, 1 a b, 2 b c, 3 c d, 4 d e, 5 e f, 6 f g, 7 g h; h),
                _ => unreachable!("a strip has 1 to 8 limbs"),
            }
        }
        term
    }

    #[inline(always)]
    fn double_and_add_squares(self, sum: &mut [[u64; 2]], limbs: &[u64]) -> u64 {
        let count = sum.len().min(limbs.len());
        if count == 0 {
            return 0;
        }
        let carry;
        // SAFETY: `self` proves BMI2 and ADX. Each of `count >= 1` turns reads one limb and rewrites
        // one pair, and both slices have so many. Neither `lea` nor `jrcxz` touches the flags, of
        // which each carries one of the two additions of `sum`.
        unsafe {
            core::arch::asm!(
                "xor {low:e}, {low:e}",
                "2:",
                "mov rdx, [{limbs}]",
                "mulx {high}, {low}, rdx",
                "adcx {low}, [{sum}]",
                "adox {low}, [{sum}]",
                "adcx {high}, [{sum} + 8]",
                "adox {high}, [{sum} + 8]",
                "mov [{sum}], {low}",
                "mov [{sum} + 8], {high}",
                "lea {limbs}, [{limbs} + 8]",
                "lea {sum}, [{sum} + 16]",
                "lea rcx, [rcx - 1]",
                "jrcxz 3f",
                "jmp 2b",
                "3:",
                "mov {low:e}, 0",
                "adcx rcx, {low}",
                "adox rcx, {low}",
                sum = inout(reg) sum.as_mut_ptr() => _,
                limbs = inout(reg) limbs.as_ptr() => _,
                low = out(reg) _,
                high = out(reg) _,
                inout("rcx") count => carry,
                out("rdx") _,
                options(nostack),
            );
        }
        carry
    }

    #[inline(always)]
    fn add_row(self, sum: &mut [u64], limbs: &[u64], factor: u64) -> u64 {
        let mut carry = 0;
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
