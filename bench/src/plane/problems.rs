//! Ordinary searches, drawn at random, each with the obvious loop in PARI.

use radicand::search::{Degree, Problem};

use crate::measure::inputs::Source;

/// In a formula, each `#` is a number from 2 to 9, each `%` one up to 1,000, and each `@` a sign.
pub struct Family {
    pub name: &'static str,
    formulas: &'static [&'static str],
    /// 0 stands for any degree. An equation has none.
    degrees: &'static [u32],
    /// The least value of a letter.
    least: i64,
}

const fn family(
    name: &'static str,
    formulas: &'static [&'static str],
    degrees: &'static [u32],
    least: i64,
) -> Family {
    Family { name, formulas, degrees, least }
}

/// Where an equation has an unknown y or conditions, PARI's test follows the `|`. Each number is then the same on both sides of it.
pub const FAMILIES: &[Family] = &[
    family(
        "A polynomial",
        &["x^3@%", "#*x^2@#*x@%", "x^5@#*x^2@%", "binomial(x,#)@#", "x*(x+1)*(x+#)/6"],
        &[2, 2, 3, 5],
        -50,
    ),
    family(
        "A polynomial in several letters",
        &["x^3+c", "a^2+#*b^2+%", "a^3+b^3+c^3", "a*b*(a+#*b)@%", "a^4+#*b^4@c*d"],
        &[2, 2, 3],
        -20,
    ),
    family(
        "A linear form in many letters",
        &["%*a+%*b+%*c+%*d+%*f+%*g", "%*a+%*b+%*c+%*d+%*f+%*g+%*h+%*j"],
        &[2, 3],
        0,
    ),
    family("A quotient", &["(x^3@%)/(x+#)", "(a^2+b^2+#)/(a*b+1)", "(a^3+%)/(a*b+#)"], &[1, 2], 1),
    family(
        "A sequence that is to be divisible",
        &["(#^n@1)/n^2", "(#^n@#)/n", "(fibonacci(n)@1)/n", "(n!+1)/(n+#)"],
        &[1],
        1,
    ),
    family(
        "A periodic sequence",
        &["#*2^n@%", "fibonacci(n)@%", "#^n+#^n@#", "(10^n-1)/9@#"],
        &[2, 2, 3],
        0,
    ),
    family(
        "Several exponents",
        &["2^a+3^b@#", "#^n+c", "fibonacci(a)+#*fibonacci(b)", "2^a+3^b+5^c"],
        &[2, 2, 3],
        0,
    ),
    family(
        "Another sequence",
        &["n*#^n@1", "n!@%", "binomial(2*n,n)@#", "binomial(10^15,n)+#", "n^n@#"],
        &[2, 2, 3],
        1,
    ),
    family(
        "A sequence and a polynomial",
        &["x^2+2^n@#", "a!+b^3", "(x^n-1)/(x-1)@#", "binomial(a,b)+%"],
        &[2, 3],
        2,
    ),
    family("Any degree", &["x^2@%", "x^3@#*x@%", "a^2+b^3@#", "#^n@%", "(x^n-1)/(x-1)"], &[0], 2),
    family(
        "An equation with an unknown",
        &[
            "y^2=x^3+c|issquare(x^3+c)",
            "y^2-%*x^2=#|issquare(%*x^2+#)",
            "y^3=a^3+b^3+#|ispower(a^3+b^3+#,3)",
            "1/x+1/y=1/(%*1000)|my(m=%*1000);x!=m&&!Mod(m*x,x-m)",
            "y^2+y=x^5-#*x|issquare(4*(x^5-#*x)+1)",
        ],
        &[],
        1,
    ),
    family(
        "An equation in which every letter has a range",
        &[
            "a^3+b^3=c^3+#",
            "a^2+#*b^2=c^2+%",
            "a*b+b*c+c*a=%*#",
            "a^4+b^4=c^4+d^4+#",
            "#*a+%*b=c^2",
        ],
        &[],
        1,
    ),
    family(
        "The same with sequences",
        &[
            "2^a+3^b=c^2",
            "fibonacci(a)*fibonacci(b)+#=fibonacci(c)",
            "a!+b!=c!+#",
            "3^a-2^b=%",
            "a^n+b^n=c^n+#",
        ],
        &[],
        1,
    ),
    family(
        "Conditions and systems",
        &[
            "a^2+b^2=c^2, a<b, gcd(a,b)=1|a<b&&a^2+b^2==c^2&&gcd(a,b)==1",
            "y^2=p^3+#*p+%, isprime(p)|issquare(p^3+#*p+%)&&isprime(p)",
            "a^2+b^2=c^2+#, a+b+c=%|a^2+b^2==c^2+#&&a+b+c==%",
            "y^2=a*b+#, a<b, isprime(a+b)|a<b&&issquare(a*b+#)&&isprime(a+b)",
        ],
        &[],
        1,
    ),
    family(
        "Rounding",
        &["floor(n^3/#)", "floor(sqrt(#*n^3))+%", "abs(a^3-#*b^2)", "gcd(a,b)+a*b"],
        &[2, 3],
        1,
    ),
    family(
        "An unknown of a higher degree, in a base or in an exponent",
        &[
            "y^3-#*y*x^2+x^3=%|length(nfroots(,'y^3-#*'y*x^2+x^3-%))",
            "y^n=x^2+%|ispower(x^2+%,n)",
            "2^y=x^2+%|my(v=x^2+%);v==2^valuation(v,2)",
            "3^y=2^x+%|my(v=2^x+%);v==3^valuation(v,3)",
        ],
        &[],
        2,
    ),
];

#[derive(Clone)]
pub struct Drawn {
    pub family: &'static str,
    formula: String,
    test: String,
    degree: Option<u32>,
    pub ranges: Vec<(char, i64, i64)>,
}

pub fn unit(source: &mut Source) -> f64 {
    f64::from(source.below(1 << 20)) / f64::from(1 << 20)
}

impl Drawn {
    pub fn new(family: &'static Family, source: &mut Source) -> Self {
        let form = family.formulas[source.below(family.formulas.len() as u32) as usize];
        let draws: Vec<u32> = (0..16).map(|_| source.below(1000)).collect();
        let filled = |form: &str| {
            let mut draws = draws.iter();
            let mut next = || draws.next().unwrap();
            let fill = |mark| match mark {
                '#' => (2 + next() % 8).to_string(),
                '%' => (1 + next()).to_string(),
                '@' => ["+", "-"][*next() as usize % 2].into(),
                other => other.to_string(),
            };
            form.chars().map(fill).collect::<String>()
        };
        let (formula, test) =
            form.split_once('|').map_or((form, None), |(formula, test)| (formula, Some(test)));
        let formula = filled(formula);
        let degree =
            family.degrees.get(source.below(family.degrees.len().max(1) as u32) as usize).copied();
        let test = match (test, degree) {
            (Some(test), _) => filled(test),
            (None, None) => formula.replace('=', "=="),
            (None, Some(0)) => format!("my(v={formula});abs(v)>1&&ispower(v)"),
            (None, Some(1)) => format!("denominator({formula})==1"),
            (None, Some(k)) => {
                let power = if k == 2 { "issquare(v)".into() } else { format!("ispower(v,{k})") };
                if formula.contains('/') {
                    format!("my(v={formula});denominator(v)==1&&{power}")
                } else {
                    power.replace('v', &formula)
                }
            }
        };
        let parsed: radicand::formula::Formula = formula.parse().unwrap();
        let letters: Vec<char> =
            parsed.letters().iter().copied().filter(|&letter| letter != 'y').collect();
        // Each letter has a random share of the digits of 300 points.
        let shares = Vec::from_iter(letters.iter().map(|_| 0.4 + unit(source)));
        let range = |(&letter, share): (&char, &f64)| {
            let len = 300f64.powf(share / shares.iter().sum::<f64>()).round() as i64;
            (letter, family.least, family.least + len.max(2) - 1)
        };
        Self {
            family: family.name,
            ranges: letters.iter().zip(&shares).map(range).collect(),
            formula,
            test,
            degree,
        }
    }

    /// The same with about so many times as many points. A longer range grows more.
    pub fn scaled(&self, factor: f64) -> Self {
        let len = |&(_, first, last): &(char, i64, i64)| (last - first + 1) as f64;
        let power =
            1.0 + factor.ln() / self.ranges.iter().map(|range| len(range).ln()).sum::<f64>();
        let range = |range: &(char, i64, i64)| {
            (range.0, range.1, range.1 + len(range).powf(power).ceil() as i64 - 1)
        };
        Self { ranges: self.ranges.iter().map(range).collect(), ..self.clone() }
    }

    pub fn reversed(&self) -> Self {
        Self { ranges: self.ranges.iter().rev().copied().collect(), ..self.clone() }
    }

    pub fn problem(&self) -> Problem {
        let degree = self.degree.map(|k| if k == 0 { Degree::Any } else { Degree::Fixed(k) });
        let problem =
            degree.into_iter().fold(Problem::new(&self.formula.parse().unwrap()), Problem::degree);
        self.ranges
            .iter()
            .fold(problem, |problem, &(letter, first, last)| problem.range(letter, first..=last))
    }

    /// It prints the loop's milliseconds, and then each point that has a hit.
    pub fn script(&self) -> String {
        let loops: String = self
            .ranges
            .iter()
            .map(|(letter, first, last)| format!("for({letter}={first},{last},"))
            .collect();
        let point =
            Vec::from_iter(self.ranges.iter().map(|(letter, ..)| letter.to_string())).join(",");
        let (before, test) = self.test.rsplit_once(';').unwrap_or(("", &self.test));
        let separator = if before.is_empty() { "" } else { ";" };
        let body = format!(
            "{before}{separator}if({test},listput(~L,[{point}])){}",
            ")".repeat(self.ranges.len())
        );
        format!(
            "T=getwalltime();L=List();{loops}{body};print(getwalltime()-T);foreach(L,P,print(P))\n"
        )
    }
}

impl std::fmt::Display for Drawn {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "'{}'", self.formula)?;
        self.degree
            .iter()
            .try_for_each(|&k| if k == 0 { write!(f, " -k any") } else { write!(f, " -k {k}") })?;
        self.ranges
            .iter()
            .try_for_each(|(letter, first, last)| write!(f, " --for {letter}={first}..{last}"))
    }
}
