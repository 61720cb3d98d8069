//! No formula panics, its display reads back to itself, and a search of a few points gives just the hits that its values show.
#![no_main]

use radicand::IntegerRoots;
use radicand::formula::Formula;
use radicand::search::{Answer, Problem};

const MAX_BITS: u64 = 5000;
/// The control characters stand for these, so that a run without a corpus comes to every form.
const WORDS: &str = "binomial(|fibonacci(|Lucas[|linear_recurrence([|floor(|ceil(sqrt(|abs(|gcd(|Mod(| mod |, isprime(| and |\
                     <=|!=|\\frac|\\binom|\\choose|\\cdot|\\left(|\\right)|\\lfloor|\\rfloor|\\text{|\\,|ˣ|²|⁽|⁾|ₙ|θ";

libfuzzer_sys::fuzz_target!(|text: &str| {
    let word = |character: char| {
        WORDS.split('|').nth(character as usize).map_or(character.into(), String::from)
    };
    let text: String = text.chars().map(word).collect();
    let Ok(formula) = text.parse::<Formula>() else { return };
    match formula.to_string().parse::<Formula>() {
        Ok(again) => {
            assert!(again.to_string() == formula.to_string() && again.warnings().is_empty())
        }
        Err(error) => assert!(error.cause().contains("levels of nesting"), "{formula}: {error}"),
    }
    let Ok(search) = Problem::new(&formula).from(-3).to(12).max_bits(MAX_BITS).solutions() else {
        return;
    };
    // The values say nothing of conditions, which are only to cause no panic.
    if search.letters().len() > 1 || formula.to_string().contains("&&") {
        return (formula.letters().len() < 4).then(|| search.count()).map_or((), drop);
    }
    let (letter, unknown) = (search.letters()[0], search.unknown());
    let Ok(hits) = search.collect::<Result<Vec<_>, _>>() else { return };
    for x in -3..=12 {
        let here: Vec<&Answer> =
            hits.iter().filter(|hit| hit.values == [x.into()]).map(|hit| &hit.answer).collect();
        if let Some(unknown) = unknown {
            for y in -4..=4 {
                let Ok(gap) =
                    formula.evaluate(&[(letter, x.into()), (unknown, y.into())], MAX_BITS)
                else {
                    continue;
                };
                let is_found =
                    here.contains(&&Answer::Every) || here.contains(&&Answer::Unknown(y.into()));
                assert_eq!(*gap.numerator() == 0.into(), is_found);
            }
        } else if let Ok(value) = formula.evaluate(&[(letter, x.into())], MAX_BITS) {
            assert_eq!(
                value.denominator().bit_len() == 1 && value.numerator().is_square(),
                !here.is_empty()
            );
        }
    }
});
