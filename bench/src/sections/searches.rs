//! Searches beside PARI's sieve and beside plain loops. Each time is for the whole search, set-up included.

use std::process::Command;

use radicand::certificate::SearchCertificate;
use radicand::close::close_factors;
use radicand::search::{Degree, Problem, Search};
use radicand::{Fraction, Natural};
use rug::Integer;

use crate::measure::inputs::{Kind, Source, natural};
use crate::measure::peers::gmp_exact_root;
use crate::measure::results::{Row, Run, target};
use crate::measure::timing::{self, Contender};
use crate::sections::jobs::gmp_fermat;

pub const SECTION: &str = "search";
/// It ends the name of a peer that searches only a part of the range. Such a peer takes the same time for every value.
const SCALED: &str = ", scaled up";
const RANGE: u64 = 1_000_000_000_000;
const PARI_RANGE: u64 = 20_000_000_000;
const LOOP_RANGE: u64 = 20_000;
const SEQUENCE_RANGE: u64 = 50_000_000;
const JACOBI_RANGE: u64 = 1_000_000;
/// Stoll's curve with the most known rational points, from the constant term up.
const RECORD_CURVE: [i64; 7] =
    [247_747_600, -985_905_640, 567_207_969, 2_396_040_466, 52_485_681, -470_135_160, 82_342_800];

/// The peer's time is multiplied by `scale`.
fn race(work: &str, ours: Contender, peer: Contender, scale: u64) -> Row {
    let row = Row::race(SECTION, work, ours, vec![peer], None);
    let peer = row.peer.clone() + if scale > 1 { SCALED } else { "" };
    Row { peer_time: row.peer_time * scale as f64, peer, ..row }
}

/// The row with the ratio as its target at which it would take so many seconds, or `least` if that is more.
fn within(seconds: f64, least: f64, row: Row) -> Row {
    let ratio = least.max(row.peer_time / seconds);
    Row { target: target(ratio, ratio), note: format!("target {seconds} s"), ..row }
}

fn formula(text: &str) -> Problem {
    Problem::new(&text.parse().unwrap())
}

fn counted(problem: Problem, hits: usize) -> Contender<'static> {
    Contender::whole("radicand", 1, move || {
        assert_eq!(problem.solutions().unwrap().map(Result::unwrap).count(), hits);
    })
}

/// A script that is to print one number. PARI's start takes a few milliseconds.
fn in_pari(name: &'static str, script: &str, count: usize) -> Contender<'static> {
    assert!(Command::new("../scripts/require").arg("gp:pari-gp").status().unwrap().success());
    let script = format!("echo '{script}' | gp -qf -D nbthreads=1");
    Contender::whole(name, 1, move || {
        let printed = Command::new("sh").args(["-c", &script]).output().unwrap().stdout;
        assert_eq!(printed, format!("{count}\n").as_bytes());
    })
}

fn pari(polynomial: &str, bounds: [u64; 2], points: usize) -> Contender<'static> {
    in_pari("PARI", &format!("print(#hyperellratpoints({polynomial}, {bounds:?}))"), points)
}

/// Of the solutions of `x^2 + x y + y^2 = N`, PARI gives one for each six.
fn ellipse(work: &str) -> Row {
    const N: &str = "7*13*19*31*37*43*(10^9+9)";
    let ours = counted(formula(&format!("x^2+x*y+y^2 = {N}")).everywhere(), 768);
    within(
        0.1,
        0.0,
        race(work, ours, in_pari("PARI", &format!("print(#qfbsolve(Qfb(1,1,1),{N},3))"), 128), 1),
    )
}

/// SymPy's start is left out of its time.
fn ellipse_beside_sympy(work: &str) -> Row {
    const EQUATION: &str = "x**2+x*y+y**2-7*13*19*31*37*43";
    assert!(
        Command::new("bash")
            .arg("scripts/python-env")
            .current_dir("..")
            .status()
            .unwrap()
            .success()
    );
    let script = format!(
        "import sympy, time; x, y = sympy.symbols('x y'); start = time.perf_counter(); \
         assert len(sympy.diophantine({EQUATION})) <= 384; print(time.perf_counter() - start)"
    );
    let printed =
        Command::new("../.venv/bin/python").args(["-c", &script]).output().unwrap().stdout;
    let mut ours = [counted(formula(&format!("{EQUATION} = 0")).everywhere(), 384)];
    let times = [
        timing::race(&mut ours, 1)[0],
        String::from_utf8(printed).unwrap().trim().parse().unwrap(),
    ];
    let [ours] = ours;
    Row::of(SECTION, work, &[ours, Contender::whole("SymPy", 1, || ())], &times, 1)
}

/// PARI finds one solution, and multiplies it by the fundamental unit.
fn pell(work: &str) -> Row {
    let ours = counted(formula("2n^2-1").to(Natural::from(10u8).pow(1000)), 1307);
    let script = "s=qfbsolve(Qfb(1,0,-2),-1);z=abs(s[1])+abs(s[2])*quadgen(8);u=quadunit(8)^2;\
                  while(real(z/u)>0,z/=u);c=0;while(imag(z)<=10^1000,c++;z*=u);print(c)";
    within(0.1, 0.0, race(work, ours, in_pari("PARI", script, 1307), 1))
}

/// A loop cannot be scaled up to these ranges, so it takes about 10^6 points.
fn exponents(
    work: &str,
    text: &str,
    digits: u32,
    (test, hits): (&str, usize),
    seconds: f64,
) -> Row {
    let ours = counted(formula(text).to(Natural::from(10u8).pow(digits)), hits);
    let script = format!("print({test})");
    within(seconds, 0.0, race(work, ours, in_pari("PARI, only 10^6 points", &script, hits), 1))
}

fn certificate(work: &str) -> Row {
    let problem = formula("fibonacci(n)").to(Natural::from(10u8).pow(100));
    let text = SearchCertificate::new(&problem).unwrap().to_json();
    let check = Contender::whole("radicand", 1, move || {
        SearchCertificate::from_json(&text).unwrap().verify().unwrap();
    });
    let mut search = counted(problem, 4);
    search.name = "our search";
    within(1.0, 0.0, race(work, check, search, 1))
}

fn curve(work: &str) -> Row {
    // PARI counts both signs of y, and skips the negative x at no cost.
    let (ours, pari) =
        (counted(formula("x^3+17").from(1).to(RANGE), 6), pari("x^3+17", [PARI_RANGE, 1], 16));
    Row { target: target(30.0, 30.0), ..race(work, ours, pari, RANGE / PARI_RANGE) }
}

/// We give every multiple of each of the 215 values of a/b, and PARI gives two points for each value.
fn rational_points(work: &str) -> Row {
    let sum = |term: fn(usize, i64) -> String| {
        RECORD_CURVE
            .into_iter()
            .enumerate()
            .map(|(power, it)| term(power, it))
            .collect::<Vec<_>>()
            .join("+")
    };
    let form = formula(&sum(|power, it| format!("({it})*a^{power}*b^{}", 6 - power)));
    let ours = counted(form.range('b', 1..=3000).range('a', -1_000_000..=1_000_000), 45_506);
    let pari = pari(&sum(|power, it| format!("({it})*x^{power}")), [1_000_000, 3000], 430);
    Row { target: target(4.0, 4.0), ..race(work, ours, pari, 1) }
}

fn any_degree(work: &str) -> Row {
    let ours = counted(formula("x^2+7").degree(Degree::Any).to(RANGE), 5);
    let gmp = Contender::whole("GMP", 1, || {
        let value = |x: u64| Integer::from(u128::from(x).pow(2) + 7);
        assert!(!(RANGE / 2..RANGE / 2 + LOOP_RANGE).any(|x| value(x).is_perfect_power()));
    });
    within(2.0, 1.0, race(work, ours, gmp, RANGE / LOOP_RANGE))
}

fn cubes(work: &str) -> Row {
    let coefficients = Source::new(5).inputs(Kind::Rough, 4096, 2);
    let fractions: Vec<_> =
        coefficients.iter().map(|n| Fraction::from(radicand::Integer::from(natural(n)))).collect();
    let ours = Contender::whole("radicand", 1, move || {
        assert_eq!(Search::new(&fractions, 3, 1.into()..=RANGE.into()).unwrap().count(), 0);
    });
    let gmp = Contender::whole("GMP", 1, move || {
        let (mut value, mut root) = (coefficients[0].clone(), Integer::new());
        for _ in 0..LOOP_RANGE {
            value += &coefficients[1];
            assert!(!gmp_exact_root(&mut root, &value, 3));
        }
    });
    Row { target: target(1e6, 1e6), ..race(work, ours, gmp, RANGE / LOOP_RANGE) }
}

fn fermat(work: &str) -> Row {
    let moduli = Source::new(2).inputs(Kind::Rough, 2048, 8);
    let naturals: Vec<_> = moduli.iter().map(natural).collect();
    let ours = Contender::whole("radicand", moduli.len(), move || {
        assert!(naturals.iter().all(|n| close_factors(n, RANGE).is_none()));
    });
    let gmp = Contender::whole("GMP", moduli.len(), move || {
        assert!(!moduli.iter().any(|n| gmp_fermat(n, LOOP_RANGE)));
    });
    Row { target: target(2e5, 2e5), ..race(work, ours, gmp, RANGE / LOOP_RANGE) }
}

/// The terms of `a(n) = weights[0] a(n - 1) + ...`. A loop cannot be scaled up to our range, so it ends at 10^5.
fn periodic(
    work: &str,
    text: &str,
    weights: &'static [i32],
    first: &'static [i32],
    hits: usize,
) -> Row {
    let ours = counted(formula(text).to(Natural::from(10u8).pow(100)), hits);
    let gmp = Contender::whole("GMP, only to 10^5", 1, move || {
        let mut terms: Vec<Integer> = first.iter().map(|&it| it.into()).collect();
        let is_square = |_: &u32| {
            terms.push(
                terms
                    .iter()
                    .rev()
                    .zip(weights)
                    .fold(Integer::new(), |sum, (term, weight)| sum + term * weight),
            );
            terms.remove(0).is_perfect_square()
        };
        assert_eq!((0..=100_000).filter(is_square).count(), hits);
    });
    within(0.1, 0.0, race(work, ours, gmp, 1))
}

/// Whether the Jacobi symbol is not -1.
fn may_be_square(mut a: u64, mut n: u64) -> bool {
    let mut is_negated = false;
    while a > 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        is_negated ^= (twos % 2 == 1 && matches!(n % 8, 3 | 5)) ^ (a % 4 == 3 && n % 4 == 3);
        (a, n) = (n % a, a);
    }
    n > 1 || !is_negated
}

/// The loop carries a running product modulo 48 primes above the range. `factor` gives that for each n, and what the
/// product is then multiplied by before 1 is added.
fn streamed(
    work: &str,
    text: &str,
    factors: impl Fn(u64) -> (u64, u64),
    hits: usize,
    least: f64,
) -> Row {
    let primes = std::iter::successors(Some(Integer::from(SEQUENCE_RANGE)), |it| {
        Some(it.clone().next_prime())
    });
    let primes: Vec<u64> = primes.skip(1).take(48).map(|it| it.to_u64().unwrap()).collect();
    let reciprocals: Vec<u64> = primes.iter().map(|prime| u64::MAX / prime).collect();
    let jacobi = Contender::whole("Jacobi symbols", 1, move || {
        let mut products = [1; 48];
        let passes = |&n: &u64| {
            let (factor, weight) = factors(n);
            // Barrett's reduction leaves each product below twice its prime.
            for ((product, prime), &reciprocal) in
                products.iter_mut().zip(&primes).zip(&reciprocals)
            {
                *product *= factor;
                *product -= ((u128::from(*product) * u128::from(reciprocal)) >> 64) as u64 * prime;
            }
            products
                .iter()
                .zip(&primes)
                .all(|(product, &prime)| may_be_square((product * weight + 1) % prime, prime))
        };
        assert_eq!((1..=JACOBI_RANGE).filter(passes).count(), hits);
    });
    let ours = counted(formula(text).from(1).to(SEQUENCE_RANGE), hits);
    within(
        SEQUENCE_RANGE as f64 / 2e7,
        least,
        race(work, ours, jacobi, SEQUENCE_RANGE / JACOBI_RANGE),
    )
}

pub fn run(run: &mut Run) {
    type Measure = fn(&str) -> Row;
    let jobs: [(&str, Measure); 17] = [
        ("Search 10^12 values: x^3 + 17 a square", curve),
        ("Search 10^12 values: c + xN a cube, 4,096 bits", cubes),
        ("Search 10^12 of Fermat's rounds, 2,048 bits", fermat),
        ("Search 10^12 values: x^2 + 7 any power", any_degree),
        ("Search a sextic form, b to 3,000 and a to ±10^6", rational_points),
        ("Search to 10^100: 2^n − 7", |work| periodic(work, "2^n-7", &[3, -2], &[-6, -5], 5)),
        ("Search to 10^100: Fibonacci numbers", |work| {
            periodic(work, "fibonacci(n)", &[1, 1], &[0, 1], 4)
        }),
        ("Search to 10^100: tribonacci numbers", |work| {
            periodic(work, "linear_recurrence([1,1,1],[0,0,1],n)", &[1, 1, 1], &[0, 0, 1], 8)
        }),
        ("Check a certificate to 10^100: Fibonacci numbers", certificate),
        ("Search all points of an ellipse", ellipse),
        ("Search all points of a smaller ellipse", ellipse_beside_sympy),
        ("Search to 10^1000: 2n^2 − 1", pell),
        ("Search to 10^24: 2^a + 3^b", |work| {
            exponents(work, "2^a+3^b", 24, ("sum(a=0,999,sum(b=0,999,issquare(2^a+3^b)))", 3), 0.1)
        }),
        ("Search to 10^24: 3^x + 4^y = 5^z", |work| {
            exponents(
                work,
                "3^x+4^y=5^z",
                24,
                ("sum(x=0,99,sum(y=0,99,sum(z=0,99,3^x+4^y==5^z)))", 2),
                0.5,
            )
        }),
        ("Search to 10^100: 3^x − 2^y = 5", |work| {
            exponents(work, "3^x-2^y=5", 100, ("sum(x=0,999,sum(y=0,999,3^x-2^y==5))", 1), 0.1)
        }),
        ("Search 5·10^7 values: n! + 1", |work| streamed(work, "n!+1", |n| (n, 1), 3, 3.0)),
        ("Search 5·10^7 values: n·2^n + 1", |work| streamed(work, "n*2^n+1", |n| (2, n), 2, 0.0)),
    ];
    for (work, measure) in jobs {
        if run.wants(SECTION, work) {
            run.record(measure(work));
        }
    }
}
