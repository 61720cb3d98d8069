use ruint::Uint;

adapter! { Uint<BITS, LIMBS>, [const BITS: usize, const LIMBS: usize];
    n: negative = false,
    limbs = n.as_limbs()[..],
    from(limbs) = Self::from_limbs_slice(limbs),
}
