use ruint::Uint;

use crate::arith::linear::limb_at;
use crate::number::convert::convert;
use crate::{Integer, Natural};

adapter! { Uint<BITS, LIMBS>, [const BITS: usize, const LIMBS: usize];
    n: negative = false,
    limbs = n.as_limbs()[..],
    from(limbs) = Self::from_limbs(core::array::from_fn(|index| limb_at(limbs, index))),
}

to_ours!([const BITS: usize, const LIMBS: usize] unsigned Uint<BITS, LIMBS>);
convert!([const BITS: usize, const LIMBS: usize] try_from n: Natural => Uint<BITS, LIMBS> =
    Self::checked_from_limbs_slice(n.as_limbs()));
convert!([const BITS: usize, const LIMBS: usize] try_from n: Integer => Uint<BITS, LIMBS> =
    n.non_negative().and_then(|n| n.try_into().ok()));
