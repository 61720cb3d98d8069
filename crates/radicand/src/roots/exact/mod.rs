//! The exact root: reduce, `screen`, lift from the low end, prove.
//!
//! After the screens, `method::choose` takes the first row that applies, and `route` calls it.
//!
//! | Applies to | Method | File |
//! |---|---|---|
//! | A number of up to two limbs | `Word` | `word::root` |
//! | Degree 1 | `Copy` | |
//! | Degree 2, 3, 5 or 7, up to 512 bits | `Unrolled` | `unrolled` |
//! | An odd part below `2^k` | `PowerOfTwo` | |
//! | Degree 2, a root of tens of limbs | `SqrtBasecase` | `square_lift` |
//! | Degree 2, up to hundreds of limbs | `FromTop` | `floor` |
//! | Degree 2 | `SqrtNewton` | `odd_part`, `newton_lift` |
//! | A root of one word | `FromTop` | `floor` |
//! | An odd degree | `OddLift` | `odd_part`, `newton_lift` |
//! | Up to 36 limbs | `SqrtFirst`, and then half the degree | |
//! | Any other | `EvenLift` | `odd_part`, `newton_lift` |
//!
//! The basecase of `newton_lift` is `square_lift` or `column_lift`.

mod column_lift;
mod method;
mod newton_lift;
mod odd_part;
mod route;
pub(super) mod screen;
mod square_lift;
mod unrolled;

pub(crate) use route::exact_root;
pub(super) use route::unscreened;
