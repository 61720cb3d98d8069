//! The public trait.

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// Exact roots, rounded roots and perfect powers. No input makes a method panic, up to the
/// limit of 2^36 bits (8 GiB).
///
/// Degree 0, and an even degree of a negative number, have no root. On `n` bits, a method takes
/// `O(n log n)` time (`perfect_power` up to `O(n log³ n)`) and `O(n)` memory.
/// The trait is sealed: for another type, use [`limbs`](crate::limbs).
///
/// ```
/// use radicand::IntegerRoots;
///
/// let cubes: Vec<i32> = (-10..=10).filter(|n| n.is_power(3)).collect();
/// assert_eq!(cubes, [-8, -1, 0, 1, 8]);
/// ```
#[cfg_attr(not(feature = "alloc"), allow(rustdoc::broken_intra_doc_links))]
pub trait IntegerRoots: Sized + sealed::Sealed {
    /// Whether the number is the square of an integer.
    ///
    /// ```
    /// # use radicand::IntegerRoots;
    /// let squares: Vec<i32> = (-10..=10).filter(|n| n.is_square()).collect();
    /// assert_eq!(squares, [0, 1, 4, 9]);
    /// ```
    #[inline]
    #[must_use]
    fn is_square(&self) -> bool {
        self.is_power(2)
    }

    /// Whether the number is the `k`-th power of an integer.
    ///
    /// ```
    /// # use radicand::IntegerRoots;
    /// assert!(243u32.is_power(5));
    /// assert!(!1u32.is_power(0));
    /// ```
    #[must_use]
    fn is_power(&self, k: u32) -> bool;

    /// The non-negative square root, if it is an integer.
    ///
    /// ```
    /// # use radicand::IntegerRoots;
    /// assert_eq!(1_429_822_969u64.exact_sqrt(), Some(37_813));
    /// assert_eq!(1_429_822_970u64.exact_sqrt(), None);
    /// ```
    #[inline]
    #[must_use]
    fn exact_sqrt(&self) -> Option<Self> {
        self.exact_root(2)
    }

    /// The `k`-th root, if it is an integer; the non-negative one for an even `k`.
    ///
    /// ```
    /// # use radicand::IntegerRoots;
    /// assert_eq!((-27i32).exact_root(3), Some(-3));
    /// assert_eq!((-16i32).exact_root(4), None);
    /// ```
    #[must_use]
    fn exact_root(&self, k: u32) -> Option<Self>;

    /// The real `k`-th root, rounded toward minus infinity.
    ///
    /// ```
    /// # use radicand::IntegerRoots;
    /// assert_eq!(10i32.floor_root(3), Some(2));
    /// assert_eq!((-10i32).floor_root(3), Some(-3));
    /// ```
    #[must_use]
    fn floor_root(&self, k: u32) -> Option<Self>;

    /// The real `k`-th root, rounded toward plus infinity.
    ///
    /// ```
    /// # use radicand::IntegerRoots;
    /// assert_eq!(10i32.ceil_root(3), Some(3));
    /// assert_eq!((-10i32).ceil_root(3), Some(-2));
    /// ```
    #[must_use]
    fn ceil_root(&self, k: u32) -> Option<Self>;

    /// The integer nearest to the real `k`-th root, which is never halfway between two.
    ///
    /// ```
    /// # use radicand::IntegerRoots;
    /// assert_eq!([15i32, 16, -16].map(|n| n.nearest_root(3)), [Some(2), Some(3), Some(-3)]);
    /// ```
    #[must_use]
    fn nearest_root(&self, k: u32) -> Option<Self>;

    /// The root rounded toward zero, and the remainder, so that the number is
    /// `root^k + remainder`.
    ///
    /// ```
    /// # use radicand::IntegerRoots;
    /// assert_eq!(10i32.root_rem(3), Some((2, 2)));
    /// assert_eq!((-10i32).root_rem(3), Some((-2, -2)));
    /// ```
    #[must_use]
    fn root_rem(&self, k: u32) -> Option<(Self, Self)>;

    /// Whether the number is a `k`-th power for some `k >= 2`. That is so for 0, 1 and -1 too.
    ///
    /// ```
    /// # use radicand::IntegerRoots;
    /// let powers: Vec<i32> = (-10..=10).filter(|n| n.is_perfect_power()).collect();
    /// assert_eq!(powers, [-8, -1, 0, 1, 4, 8, 9]);
    /// ```
    #[must_use]
    fn is_perfect_power(&self) -> bool;

    /// The base and the largest exponent, if that is at least 2. For a negative number it is the
    /// largest odd one. 0, 1 and -1 have no largest exponent.
    ///
    /// Only a number of more than 2^32 bits can have an exponent that does not fit `u32`. For such a
    /// number the result is a smaller exponent, or `None`.
    ///
    /// ```
    /// # use radicand::IntegerRoots;
    /// let powers: Vec<_> = (-10i32..=10).filter_map(|n| n.perfect_power()).collect();
    /// assert_eq!(powers, [(-2, 3), (2, 2), (2, 3), (3, 2)]);
    /// ```
    #[must_use]
    fn perfect_power(&self) -> Option<(Self, u32)>;
}
