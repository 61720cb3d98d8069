//! Short numbers and huge degrees must not allocate.
#![allow(unsafe_code, reason = "an allocator is an unsafe trait")]

mod support;

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use radicand::{IntegerRoots, Natural};

thread_local!(static BYTES: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        BYTES.set(BYTES.get() + layout.size());
        // SAFETY: the caller keeps the same contract.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn bytes_for_every_question(n: &Natural, k: u32) -> usize {
    // Choosing the kernel reads the environment, once.
    black_box(radicand::kernel_name());
    let before = BYTES.get();
    black_box((n.exact_root(k), n.floor_root(k), n.ceil_root(k), n.root_rem(k)));
    if n.bit_len() <= 512 {
        black_box(n.perfect_power());
    }
    BYTES.get() - before
}

#[test]
fn nothing_allocates_up_to_512_bits() {
    let mut rng = support::rng(1);
    for (bits, k) in (100..=512).flat_map(|bits| (1..12).map(move |k| (bits, k))) {
        for n in [
            support::random_bits(&mut rng, bits),
            support::random_bits(&mut rng, bits / k).pow(k as u32),
        ] {
            assert_eq!(
                bytes_for_every_question(&support::natural(&n), k as u32),
                0,
                "{n}, degree {k}"
            );
        }
    }
}

#[test]
fn a_huge_degree_allocates_only_the_remainder() {
    let n = Natural::from_limbs(&[1; 1000]);
    for k in [64_000, 1 << 31, u32::MAX] {
        assert_eq!(bytes_for_every_question(&n, k), 8000);
    }
}
