//! The questions on limbs: reduce, screen, lift from the low end, prove.
//!
//! Every function here takes `k >= 1` and allows leading zero limbs.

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

mod estimate;
mod exact;
mod fixed;
mod floor;
mod lift;
mod perfect_power;
mod screen;
mod short_floor_sqrt;
mod short_lift;
mod short_sqrt;

pub(crate) use exact::exact_root;
pub(crate) use floor::{root_rem, rounded_root};
pub(crate) use perfect_power::perfect_power;

#[cfg(test)]
mod tests;
