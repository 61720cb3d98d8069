//! Rows beside GMP at the sizes that users hold, and at those where our lead is least.

use std::hint::black_box;

use radicand::IntegerRoots;
use rug::Integer;
use rug::ops::Pow;

use crate::measure::inputs::{Source, natural};
use crate::measure::results::{Row, Run};
use crate::measure::timing::Contender;
use crate::plane::cells::{Ask, Cell, Shape};
use crate::plane::race::{check, gmp_calls, ours};

pub const SECTION: &str = "common";
pub const FLOOR: &str = "Square root, top bit set";
pub const REMAINDER: &str = "Square root and remainder, top bit set";

/// The bits, and the targets of a square root on a vector kernel and on the portable one.
const SQUARE_ROOTS: [(u32, Targets); 14] = [
    (80, [Some(1.3), None]),
    (128, [Some(1.3), None]),
    (192, [Some(2.0), None]),
    (256, [Some(2.0), None]),
    (384, [Some(1.5), None]),
    (512, [Some(1.5), None]),
    (1024, [Some(1.5), None]),
    (2048, [Some(1.5), None]),
    (4096, [Some(1.4), None]),
    (8192, [Some(1.4), None]),
    (16_384, [Some(1.5), Some(0.9)]),
    (32_768, [Some(1.7), Some(0.9)]),
    (65_536, [Some(1.8), Some(0.9)]),
    (196_608, [None, Some(0.9)]),
];
const CUBE_ROOTS: [(u32, Targets); 5] = [
    (8192, [Some(1.3), None]),
    (9216, [Some(1.3), Some(0.9)]),
    (10_240, [Some(1.3), Some(0.9)]),
    (49_152, [None, Some(0.9)]),
    (196_608, [None, Some(0.9)]),
];

type Targets = [Option<f64>; 2];

fn race(run: &mut Run, work: &str, cell: Cell, inputs: &[Integer], targets: Targets) {
    inputs.iter().for_each(|n| check(cell, n));
    run.record(Row {
        bits: Some(cell.bits),
        target: targets[usize::from(radicand::kernel_name() == "portable")],
        ..Row::race(SECTION, work, ours(cell, inputs), gmp_calls(cell, inputs), None)
    });
}

pub fn run(run: &mut Run) {
    let roots = [
        (FLOOR, Ask::Floor, 2, &SQUARE_ROOTS[..]),
        (REMAINDER, Ask::Remainder, 2, &SQUARE_ROOTS),
        ("Cube root, top bit set", Ask::Floor, 3, &CUBE_ROOTS),
        ("Cube root and remainder, top bit set", Ask::Remainder, 3, &CUBE_ROOTS),
    ];
    for (work, ask, k, sizes) in roots {
        let sizes = if run.wants(SECTION, work) { sizes } else { &[] };
        for &(bits, targets) in sizes {
            let cell = Cell { ask, shape: Shape::Random, bits, k, is_full: bits % 64 == 0 };
            race(run, work, cell, &cell.inputs(&mut Source::new(bits.into())), targets);
        }
    }
    let two_limbs = [
        ("Two limbs: root of a true square", Ask::Exact, Shape::Power, 2),
        ("Two limbs: root of a true cube", Ask::Exact, Shape::Power, 3),
        ("Two limbs: square root and remainder", Ask::Remainder, Shape::Random, 2),
    ];
    for (work, ask, shape, k) in two_limbs {
        for &bits in if run.wants(SECTION, work) { &[80, 100, 114, 128][..] } else { &[] } {
            let cell = Cell { ask, shape, bits, k, is_full: bits % 64 == 0 };
            race(run, work, cell, &cell.inputs(&mut Source::new(bits.into())), [Some(1.2); 2]);
        }
    }
    // A result that is moved is read back at once, and has to wait for its stores.
    let work = "Two limbs: root of a true square, moved";
    for &bits in if run.wants(SECTION, work) { &[100, 124][..] } else { &[] } {
        let cell =
            Cell { ask: Ask::Exact, shape: Shape::Power, bits, k: black_box(2), is_full: false };
        let inputs = cell.inputs(&mut Source::new(bits.into()));
        let numbers = inputs.iter().map(natural).collect();
        let moved = Contender::each("", numbers, move |n| drop(black_box(n.exact_root(cell.k))));
        let row = Row::race(SECTION, work, moved, gmp_calls(cell, &inputs), None);
        run.record(Row { bits: Some(bits), target: Some(1.2), ..row });
    }
    type DegreeOfSize = fn(u32) -> u32;
    let higher_degrees: [(_, _, _, DegreeOfSize); 2] = [
        ("Remainder with a root of 5 bits", Ask::Remainder, [728, 1300, 6000], |bits| bits / 5 + 1),
        ("Floor 5th root, just past the floats", Ask::Floor, [7000, 8000, 9000], |_| 5),
    ];
    for (work, ask, sizes, degree) in higher_degrees {
        for &bits in if run.wants(SECTION, work) { &sizes[..] } else { &[] } {
            let cell = Cell { ask, shape: Shape::Random, bits, k: degree(bits), is_full: false };
            race(run, work, cell, &cell.inputs(&mut Source::new(bits.into())), [Some(1.2), None]);
        }
    }
    let work = "perfect_power, 10^n + 1";
    let sizes = if run.wants(SECTION, work) { &[400, 600, 750, 850, 1300][..] } else { &[] };
    for &bits in sizes {
        let middle = bits * 3 / 10;
        let inputs: Vec<_> =
            (middle - 16..middle + 16).map(|n| Integer::from(10).pow(n) + 1u32).collect();
        let cell =
            Cell { ask: Ask::PerfectPower, shape: Shape::Cunningham, bits, k: 1, is_full: false };
        race(run, work, cell, &inputs, [Some(1.0), Some(0.8)]);
    }
}
