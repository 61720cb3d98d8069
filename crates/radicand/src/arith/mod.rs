//! Arithmetic on slices of digits, least significant first. A limb is a digit in radix 2^64.

pub(crate) mod decimal;
pub(crate) mod divide;
pub(crate) mod fold;
mod karatsuba;
pub(crate) mod leading;
pub(crate) mod linear;
pub(crate) mod newton;
pub(crate) mod ntt;
pub(crate) mod power;
mod product;
pub(crate) mod radix;
pub(crate) mod residues;
mod schoolbook;

#[cfg(test)]
mod tests;

/// Runs `$body` for `$index` in `1..$end`. Up to the last listed value the index is a constant, so
/// loops of that length inside the body unroll.
macro_rules! unrolled {
    (for $index:ident in [$($value:literal)*] below $end:expr => $body:expr) => {
        'all: {
            let end = $end;
            $(
                let $index: usize = $value;
                if $index >= end {
                    break 'all;
                }
                $body;
            )*
            for $index in [$($value),*].len() + 1..end {
                $body;
            }
        }
    };
}
pub(crate) use unrolled;
