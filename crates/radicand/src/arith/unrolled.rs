//! A loop whose first turns have a constant index.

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
