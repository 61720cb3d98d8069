//! The questions on slices of words, in vector lanes. Nothing allocates.
//!
//! Answer `i` belongs to input `i`. If the slices differ in length, the rest of the longer one is
//! left alone.
//!
//! ```
//! let mut answers = [false; 4];
//! radicand::batch::is_square(&[15, 16, 17, 25], &mut answers);
//! assert_eq!(answers, [false, true, false, true]);
//! ```

use crate::arch::Kernel;
use crate::word::batch;

fn paired<'a, T>(inputs: &'a [u64], answers: &'a mut [T]) -> (&'a [u64], &'a mut [T]) {
    let len = inputs.len().min(answers.len());
    (&inputs[..len], &mut answers[..len])
}

/// Whether each input is a square.
///
/// ```
/// let mut answers = [false; 2];
/// radicand::batch::is_square(&[8, 9], &mut answers);
/// assert_eq!(answers, [false, true]);
/// ```
pub fn is_square(inputs: &[u64], answers: &mut [bool]) {
    is_power(inputs, 2, answers);
}

/// Whether each input is a `k`-th power.
///
/// ```
/// let mut answers = [false; 2];
/// radicand::batch::is_power(&[8, 9], 3, &mut answers);
/// assert_eq!(answers, [true, false]);
/// ```
pub fn is_power(inputs: &[u64], k: u32, answers: &mut [bool]) {
    let (inputs, answers) = paired(inputs, answers);
    match k {
        0 | 1 => answers.fill(k == 1),
        _ => batch::exact_roots(Kernel::active(), inputs, k, answers),
    }
}

/// The square root of each input, where it is an integer.
///
/// ```
/// let mut roots = [None; 2];
/// radicand::batch::exact_sqrt(&[8, 9], &mut roots);
/// assert_eq!(roots, [None, Some(3)]);
/// ```
pub fn exact_sqrt(inputs: &[u64], answers: &mut [Option<u64>]) {
    exact_root(inputs, 2, answers);
}

/// The `k`-th root of each input, where it is an integer.
///
/// ```
/// let mut roots = [None; 2];
/// radicand::batch::exact_root(&[8, 9], 3, &mut roots);
/// assert_eq!(roots, [Some(2), None]);
/// ```
pub fn exact_root(inputs: &[u64], k: u32, answers: &mut [Option<u64>]) {
    let (inputs, answers) = paired(inputs, answers);
    match k {
        0 => answers.fill(None),
        1 => answers.iter_mut().zip(inputs).for_each(|(answer, &n)| *answer = Some(n)),
        _ => batch::exact_roots(Kernel::active(), inputs, k, answers),
    }
}

/// The `k`-th root of each input, rounded down. The answers may be `u64` or `Option<u64>`. Degree 0 has
/// no root, and gives their default.
///
/// ```
/// let mut roots = [0u64; 2];
/// radicand::batch::floor_root(&[7, 8], 3, &mut roots);
/// assert_eq!(roots, [1, 2]);
/// ```
pub fn floor_root<T: From<u64> + Default>(inputs: &[u64], k: u32, answers: &mut [T]) {
    let (inputs, answers) = paired(inputs, answers);
    match k {
        0 => answers.fill_with(T::default),
        1 => answers.iter_mut().zip(inputs).for_each(|(answer, &n)| *answer = n.into()),
        _ => batch::floor_roots(Kernel::active(), inputs, k, answers),
    }
}

/// The base and the largest exponent of each input that is a perfect power.
///
/// ```
/// let mut powers = [None; 2];
/// radicand::batch::perfect_power(&[63, 64], &mut powers);
/// assert_eq!(powers, [None, Some((2, 6))]);
/// ```
pub fn perfect_power(inputs: &[u64], answers: &mut [Option<(u64, u32)>]) {
    let (inputs, answers) = paired(inputs, answers);
    batch::perfect_powers(Kernel::active(), inputs, answers);
}
