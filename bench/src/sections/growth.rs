//! Time and peak memory up to 2^30 bits, beside GMP's. Each library takes each root twice, in a process of its own.

use std::fs::{self, File};
use std::io::Read;
use std::ops::Range;
use std::process::Command;
use std::time::{Instant, SystemTime};

use radicand::limbs;
use rug::Integer;
use rug::integer::{BorrowInteger, Order};
use serde::{Deserialize, Serialize};

use crate::measure::inputs::{Kind, Source};
use crate::measure::peers::gmp_exact_root;
use crate::measure::timing::{readable, size_name};

const INPUT: &str = "target/growth-input";
/// One size is drawn between each of these powers of 2 and the next. GMP takes minutes at the longest, so only the first two
/// works have them.
const ALL_SIZES: Range<u32> = 25..30;
const FEW_SIZES: Range<u32> = 25..29;

/// Each question says whether the answer is as expected.
struct Work {
    name: &'static str,
    kind: Kind,
    sizes: Range<u32>,
    ours: fn(&[u64]) -> bool,
    gmp: fn(&Integer) -> bool,
}

const WORKS: [Work; 6] = [
    Work {
        name: "Root of a true square",
        kind: Kind::Power(2),
        sizes: ALL_SIZES,
        ours: |n| limbs::exact_sqrt(n).is_some(),
        gmp: |n| gmp_exact_root(&mut Integer::new(), n, 2),
    },
    Work {
        name: "Root of a true cube",
        kind: Kind::Power(3),
        sizes: ALL_SIZES,
        ours: |n| limbs::exact_root(n, 3).is_some(),
        gmp: |n| gmp_exact_root(&mut Integer::new(), n, 3),
    },
    Work {
        name: "Root of a true 7th power",
        kind: Kind::Power(7),
        sizes: FEW_SIZES,
        ours: |n| limbs::exact_root(n, 7).is_some(),
        gmp: |n| gmp_exact_root(&mut Integer::new(), n, 7),
    },
    Work {
        name: "Floor square root",
        kind: Kind::Random,
        sizes: FEW_SIZES,
        ours: |n| limbs::floor_root(n, 2).is_some(),
        gmp: |n| Integer::from(n.sqrt_ref()) > 0,
    },
    Work {
        name: "Square root and remainder",
        kind: Kind::Random,
        sizes: FEW_SIZES,
        ours: |n| limbs::root_rem(n, 2).is_some(),
        gmp: |n| <(Integer, Integer)>::from(n.sqrt_rem_ref()).0 > 0,
    },
    Work {
        name: "Cube root and remainder",
        kind: Kind::Random,
        sizes: FEW_SIZES,
        ours: |n| limbs::root_rem(n, 3).is_some(),
        gmp: |n| <(Integer, Integer)>::from(n.root_rem_ref(3)).0 > 0,
    },
];

#[derive(Serialize, Deserialize)]
pub struct Point {
    /// The first call of a process, and the second.
    pub seconds: [f64; 2],
    /// The rise in resident memory during the first call, over the input's size.
    pub memory: f64,
}

#[derive(Serialize, Deserialize)]
pub struct Growth {
    pub work: String,
    pub bits: u32,
    pub ours: Point,
    pub gmp: Point,
}

impl Growth {
    pub const HEADER: &str = "| Work | Bits | Our first call | GMP's | Ratio | Our second call | GMP's | Ratio | Our memory | GMP's |
|---|---:|---:|---:|---:|---:|---:|---:|---:|---:|";
}

impl std::fmt::Display for Growth {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "| {} | {} |", self.work, size_name(self.bits))?;
        for (ours, gmp) in self.ours.seconds.into_iter().zip(self.gmp.seconds) {
            write!(f, " {} | {} | {:.1} |", readable(ours), readable(gmp), gmp / ours)?;
        }
        write!(f, " {:.1} | {:.1} |", self.ours.memory, self.gmp.memory)
    }
}

/// The peak of resident memory. Linux's `getrusage` would count the parent's too.
fn peak_bytes() -> f64 {
    if let Ok(status) = fs::read_to_string("/proc/self/status") {
        let kibibytes = status
            .split("VmHWM:")
            .nth(1)
            .and_then(|rest| rest.split_whitespace().next()?.parse::<f64>().ok());
        return kibibytes.expect("the status has a high-water mark") * 1024.0;
    }
    // SAFETY: the structure is plain integers, and the call fills it.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        libc::getrusage(libc::RUSAGE_SELF, &mut usage);
        usage
    };
    usage.ru_maxrss as f64 * if cfg!(target_os = "macos") { 1.0 } else { 1024.0 }
}

/// The child's side: prints one point.
pub fn measure_here(work: usize, is_gmp: bool) {
    let mut file = File::open(INPUT).unwrap();
    let bytes = file.metadata().unwrap().len();
    let mut limbs = Vec::with_capacity(bytes as usize / 8);
    let mut block = [0; 1 << 12];
    while limbs.len() < bytes as usize / 8 {
        let block = &mut block[..(bytes as usize - 8 * limbs.len()).min(1 << 12)];
        file.read_exact(block).unwrap();
        limbs.extend(block.as_chunks().0.iter().map(|limb| u64::from_le_bytes(*limb)));
    }
    assert!(limbs.last().is_some_and(|&top| top != 0));
    // A copy for GMP would raise the peak before its call.
    let (len, start) = (limbs.len() as i32, std::ptr::NonNull::from(&limbs[..]).cast());
    // SAFETY: the limbs outlive the borrow, which only reads them, and the last of them is not zero.
    let n = unsafe {
        BorrowInteger::from_raw(gmp_mpfr_sys::gmp::mpz_t { alloc: len, size: len, d: start })
    };
    let call = || {
        let start = Instant::now();
        assert!(if is_gmp { (WORKS[work].gmp)(&n) } else { (WORKS[work].ours)(&limbs) });
        start.elapsed().as_secs_f64()
    };
    let before = peak_bytes();
    let first = call();
    let memory = (peak_bytes() - before) / bytes as f64;
    println!("{}", serde_json::to_string(&Point { seconds: [first, call()], memory }).unwrap());
}

pub fn run() -> Vec<Growth> {
    println!("Memory is the peak beyond the input, in inputs.\n\n{}", Growth::HEADER);
    let measure = |work: usize, bits: u32| {
        let mut bytes: Vec<u8> =
            Source::new(6).inputs(WORKS[work].kind, bits, 1)[0].to_digits(Order::Lsf);
        bytes.resize(bytes.len().next_multiple_of(8), 0);
        fs::write(INPUT, bytes).unwrap();
        let [ours, gmp] = [&[][..], &["--gmp"]].map(|side| {
            let child = Command::new(std::env::current_exe().unwrap())
                .args(["growth-point", &work.to_string()])
                .args(side)
                .output()
                .unwrap();
            serde_json::from_slice(&child.stdout).unwrap_or_else(|_| panic!("{child:?}"))
        });
        let row = Growth { work: WORKS[work].name.into(), bits, ours, gmp };
        println!("{row}");
        row
    };
    let mut draws = Source::new(SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs()));
    let cells =
        (0..WORKS.len()).flat_map(|work| WORKS[work].sizes.clone().map(move |log| (work, log)));
    cells.map(|(work, log)| measure(work, (1 << log) + draws.below(1 << log))).collect()
}
