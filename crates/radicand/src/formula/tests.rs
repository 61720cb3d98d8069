use num_bigint_04::BigInt;
use rand::Rng;

use super::Formula;
use crate::testing::formulas::{Draw, Term, ours};
use crate::testing::rng;

fn value(text: &str) -> String {
    let values = [('x', 3.into()), ('y', 5.into()), ('n', 7.into()), ('e', 11.into())];
    let value = text.parse::<Formula>().and_then(|formula| formula.evaluate(&values, 1 << 20));
    value.map_or_else(|error| error.to_string(), |value| value.to_string())
}

#[test]
fn generated_formulas_have_the_value_of_their_definition() {
    let mut rng = rng(80);
    let mut defined = 0;
    for round in 0..4000 {
        let mut draw = Draw { rng: &mut rng, letters: &['x', 'n'], has_sequences: true };
        let term: Term = if round % 3 == 0 { draw.rounded(3) } else { draw.term(3) };
        let point = ['x', 'n'].map(|letter| (letter, BigInt::from(rng.random_range(-6..40))));
        let formula = term.text().parse::<Formula>().unwrap();
        let again = formula.to_string().parse::<Formula>().unwrap();
        assert!(again.sides == formula.sides && again.warnings.is_empty(), "{formula}");
        let found = formula.evaluate(&point.clone().map(|it| (it.0, ours(&it.1))), 1 << 24);
        match term.value(&point) {
            Some(expected) => {
                let found =
                    found.unwrap_or_else(|error| panic!("{} at {point:?}: {error}", term.text()));
                let below = found.denominator().clone().into();
                assert_eq!(
                    found.numerator().times(&ours(&expected.1)),
                    ours(&expected.0).times(&below),
                    "{}",
                    term.text()
                );
                defined += 1;
            }
            None => assert!(!found.unwrap_err().is_too_large(), "{}", term.text()),
        }
    }
    assert!((2000..3900).contains(&defined), "{defined}");
}

#[test]
fn products_without_a_sign() {
    for (text, expected) in [
        ("8n^3", "2744"),
        ("n(n+1)/2", "28"),
        ("2(2x+3)(x²+3x+6)", "432"),
        ("18 x + xy", "69"),
        ("x²y + x^2 y + x^(2)y", "135"),
        ("2e3 + 0x10 + 2e + 0x", "2038"),
        ("2e-1x + 2^{2x+1} – 1", "638/5"),
        ("xy(x+y) + xyn(x+y+n)", "1695"),
        ("2nfibonacci(n) − 2ⁿ + x!y", "84"),
        ("-x^2 + 2^-x", "-71/8"),
        ("y^2 == x^3 - 2", "0"),
        ("-n % 5 + 100(n mod -5) + Mod(n/2, 3)", "-593/2"),
        (r"\lfloor n/2 \rfloor + ⌈n/2⌉ + Ceiling[Sqrt[n]] + gcd(12, 18, 3n) + abs(-x)", "16"),
        ("2ˣ + 2⁽ⁿ⁺¹⁾ + 2ˣ3ʸ + 1²ᵉ⁺¹", "2209"),
        ("2^{x}3^{y} + Fibonacci[n] + LucasL[x] Binomial[n, 2]", "2041"),
        (r"$$\frac{n(n+1)}{2} \cdot \dfrac12 \times 2^x3^y.$$", "27216"),
        (r"\[ 2{n \choose 2} + x\binom{y}{2} + {n \over 7} \tag{3.1} \]", "73"),
        (r"$n2^n + x^2y + \left(x + 1\right)! + 1\,000 + 1{,}000$", "2965"),
        (r"\operatorname{lucas}{\left(x \right)} &= 2^\frac{6}{x}", "0"),
        ("binomial(100,2) + Lucas(-3) + linear_recurrence([1,1,1],[0,0,1],n)", "4959"),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
}

#[test]
fn an_error_has_its_place_and_its_cause() {
    for (text, start) in [
        ("1/2n", "at character 4: two readings"),
        ("x/(x+1) (x+2)", "at character 9: two readings"),
        ("2^3n", "at character 4: two readings"),
        ("x²+2^n(n+1)", "at character 7: two readings"),
        ("a(n) = n^2+1", "at character 2: two readings"),
        ("1+sin(x)", "at character 3: unknown function sin"),
        ("1+sqrt(x)", "at character 3: sqrt can stand only"),
        ("floor(sqrt(x)+1)", "at character 7: sqrt can stand only"),
        ("floor(sqrt(sqrt(x)))", "at character 12: sqrt can stand only"),
        ("x = 1, y", "at character 8: this condition has no comparison"),
        ("x = y, x>0 y>0", "at character 12: two readings"),
        ("n, n=2 OR n=3", "at character 8: OR is not read"),
        ("n+10 | n^3+100", "at character 6: '|' is not read; write abs(a)"),
        ("x < 5", "at character 3: a comparison can only be a condition"),
        ("isprime(x) + 1", "at character 1: isprime can only be"),
        ("x = 1,000", "at character 6: unexpected ','"),
        ("x^2 = 2 (mod 7)", "at character 10: a congruence is not read"),
        ("n mod 2x", "at character 8: two readings"),
        ("n % (x-3)", "at character 3: the modulus is 0"),
        ("fib(n)", "at character 1: unknown function"),
        ("F(n) + F(n+1)", "at character 1: unknown function F"),
        ("e^2+2e+1", "at character 5: two readings"),
        ("2e+1 + e + 1E+1", "at character 1: two readings"),
        ("n^{2}!", "at character 6: of what is this the factorial"),
        ("x != y^2", "at character 4: only an equation"),
        ("n² !", "at character 4: the power before this sign"),
        ("0/(2^70000-2^70000)", "at character 2: this divides by zero"),
        ("(n-7)*(2^70000/3)!", "at character 18: a fraction has no factorial"),
        ("aₙ + 1", "at character 2: a subscript"),
        ("$F_{n}$", "at character 3: a subscript"),
        ("x\u{304}", "at character 2: a combining mark"),
        ("2^n ± 1", "at character 5: both signs"),
        ("2^n +/- 1", "at character 6: both signs"),
        (r"$2^n \pm 1$", "at character 6: both signs"),
        (r"2\frac{1}{2}x", "at character 2: two readings"),
        (r"1/2^{x}3", "at character 8: two readings"),
        (r"$n^2!$", "at character 5: of what is this the factorial"),
        (r"x \sum y", "at character 3: LaTeX's \\sum is not read"),
        (r"\operatorname{sgn} x", "at character 1: unknown function sgn"),
        (r"\frac{x}{y", "at character 9: this brace is never closed"),
        (r"\frac{x}", "at character 9: an argument is missing"),
        ("$x+y*$n", "at character 1: unexpected '$'"),
        ("x2", "at character 2: unexpected '2'"),
        ("x = y = 1", "at character 7: unexpected '='"),
        ("binomial(n)", "at character 1: binomial takes two"),
        ("linear_recurrence([1],[1,2],n)", "at character 1: a recurrence has as many"),
        ("n+z", "at character 3: z has no value"),
        ("1+n/(x-3)", "at character 4: this divides by zero"),
        ("linear_recurrence([1,0],[1,2],-1)", "at character 1: a recurrence whose last weight"),
        ("fibonacci(10^30)", "at character 1: a value is over"),
        ("binomial(10^30,10^20)", "at character 1: a value is over"),
        ("1+(1/2)^(10^9)", "at character 8: a value is over"),
    ] {
        assert!(value(text).starts_with(start), "{text}: {}", value(text));
    }
}

#[test]
fn long_chains_and_what_the_first_pass_leaves_out() {
    let factors: Vec<String> = (1..=20_000).map(|n| n.to_string()).collect();
    assert_eq!(value(&format!("{} - 20000!", factors.join("*"))), "0");
    for (text, expected) in [
        ("0*2^900000*2^900000", "0"),
        ("(2^100000)^-1*2^100001", "2"),
        ("(1/3)^50000*3^50000", "1"),
        ("fibonacci(300000) - fibonacci(150000)*lucas(150000)", "0"),
        ("binomial(20000,10000)*10000!^2/20000!", "1"),
        ("binomial(10^30,10^30-1) - 10^30", "0"),
        ("(-1)^(2^100000+1)", "-1"),
    ] {
        assert_eq!(value(text), expected, "{text}");
    }
}

#[test]
fn two_meanings_get_a_warning() {
    let warnings = |text: &str| text.parse::<Formula>().unwrap().warnings().join("\n");
    for (text, start) in [
        ("x^2 - 3y^2 = +- 1", "at character 14: +- was read as a minus"),
        ("3*2^n+-1", "at character 6: +- was read"),
        ("2^n -+ 3*x", "at character 5: -+ was read"),
        ("3.2^m+1", "at character 1: 3.2 was read as a decimal; write 3*2"),
        ("1+7.10ⁿ", "at character 3: 7.10 was read"),
        ("y^2 = x^3 + 17 (2)", "at character 16: (2) was read as a factor"),
        (r"y^2 = x^3 + 17 \qquad (3.1)", "at character 23: (3.1) was read"),
        ("(4) y^2 = x^3", "at character 5: (4) was read"),
        ("3d+2e+1", "at character 4: 2e+1 was read as 2*10^(+1); write 2*e+1"),
        ("x^2+1 mod 7", "at character 7: mod was applied to the last term"),
        ("x^2 = 2 mod 7", "at character 9: mod was applied to the right side"),
        ("x+y, 0 < x, y < 9", "at character 11: each comparison"),
        ("x+y, x != y != 2", "at character 6: only neighbours"),
        ("n!, n!=120", "at character 6: != was read as"),
        (r"\sigma(n+1)", "at character 1: σ(…) was read"),
        ("1 + d(n)", "at character 5: d(…) was read"),
        ("2 Fibonacci n", "at character 3: Fibonacci was read"),
        ("2 log x", "at character 3: log was read as a product"),
        ("x^1/2", "at character 2: only the 1"),
        ("${x+1}^2$", "at character 2: these braces"),
        ("$2^10 x$", "at character 3: all the digits"),
    ] {
        assert!(warnings(text).starts_with(start), "{text}: {}", warnings(text));
    }
    for text in [
        "x^2+-3*x+-5",
        "x + -3 - -y",
        "0.5^n + (3.2)^n + 3.2n",
        "1e+6x + 2e+06 + 2e3",
        "3(4)x",
        r"${x^2+7} = 2 {\binom{n}{2}} + 1/{2n}$",
    ] {
        assert_eq!(warnings(text), "", "{text}");
    }
}

#[test]
fn only_true_letters_multiply() {
    let letters = |text: String| text.parse::<Formula>().ok().map(|formula| formula.letters);
    for letter in "zZéßαϑΩжאب甲𝑥ℓ".chars() {
        assert_eq!(letters(format!("2{letter}")), Some(vec![letter]));
    }
    // Modifiers, ordinals, numerals, enclosed letters, vowel signs, a click and a filler.
    for mark in "ʼˤᶦ々ªºⅣⓐ\u{345}\u{5b0}\u{93e}ǃᕽ\u{3164}".chars() {
        assert_eq!(letters(format!("n{mark}")), None, "{mark}");
    }
    for (raised, letter) in "ᵃᵏᵖ𐞥ᶻᴬᴺᵂᵝᵡ".chars().zip("akpqzANWβχ".chars()) {
        assert_eq!(
            format!("2{raised}").parse::<Formula>().unwrap().to_string(),
            format!("2^{letter}")
        );
    }
}

#[test]
fn conditions_are_displayed_as_they_were_read() {
    for (text, shown) in [
        ("a!=b, 0<a≤b and a!=b && isprime(b)", "a! = b && 0 < a && a <= b && a != b && isprime(b)"),
        ("n mod 4,n!==6, and PrimeQ[n]", "Mod(n, 4) && n! = 6 && isprime(n)"),
        (r"$x = y$, $x \ne 2 \text{ and } y \geq 1$", "x = y && x != 2 && y >= 1"),
    ] {
        for text in [text, shown] {
            assert_eq!(text.parse::<Formula>().unwrap().to_string(), shown);
        }
    }
}
