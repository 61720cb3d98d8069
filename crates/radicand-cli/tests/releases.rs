//! What a release read rightly is still read so. `scripts/compare-releases` builds the releases, and runs this.
#![cfg(unix)]

mod support;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use support::{BINARY, Outcome, feed, writers};

/// The texts with two meanings at which a release guessed: the arguments, the input, and the option that gives that
/// release's reading.
const GUESSED: [(&str, &str, &str); 7] = [
    ("", "- 27", "--literal"),
    ("", "[100,121; 144,169]", "--literal"),
    ("--list", "1,156; 4,356", "--literal"),
    ("--list", "100,121, 144", "--literal"),
    ("--digits 1", "\"1,024\"", "--grouped"),
    ("--digits 1 --column n", "n\n\"1,024\"", "--grouped"),
    ("(100,121)", "", "--grouped"),
];

/// Each folder holds a release's tree, and its command as `radicand`.
fn releases() -> Vec<PathBuf> {
    let folders = std::env::var_os("RADICAND_RELEASES").expect("run scripts/compare-releases");
    std::env::split_paths(&folders).collect()
}

fn read<'a>(
    program: impl Into<PathBuf>,
    options: impl IntoIterator<Item = &'a str>,
    text: &str,
) -> Outcome {
    let mut command = Command::new(program.into());
    feed(command.args(["root", "-k1", "--bare", "--threads", "1"]).args(options), text.as_bytes())
}

/// Whether a text has what every row of the table has: a comma before just three digits, or a dash and a space that
/// start a line.
fn is_of_a_guessed_kind(text: &str) -> bool {
    let may_be_group = |rest: &str| rest.bytes().take_while(u8::is_ascii_digit).count() == 3;
    text.split(',').skip(1).any(may_be_group) || text.lines().any(|line| line.starts_with("- "))
}

/// Whether today's command gives the old answer, or refuses a guess and names the option of the table that gives it.
fn keeps(options: &[&str], text: &str, old: &Outcome) -> bool {
    let is_same = |new: &Outcome| (new.status, &new.out) == (old.status, &old.out);
    let new = read(BINARY, options.iter().copied(), text);
    let mut remedies =
        GUESSED.iter().map(|it| it.2).filter(|it| new.status == 2 && new.err.contains(it));
    is_same(&new)
        || (is_of_a_guessed_kind(&format!("{text}\n{}", options.join("\n")))
            && remedies.any(|remedy| is_same(&read(BINARY, [options, &[remedy]].concat(), text))))
}

#[test]
#[ignore = "it needs the releases"]
fn written_numbers_keep_their_answers() {
    let mut compared = 0;
    for sample in writers::samples(2) {
        let read = |program| read(program, sample.options.iter().map(|it| &**it), &sample.text);
        let is_right = |it: Outcome| it.status == 0 && it.out.lines().eq(&sample.values);
        if releases().iter().any(|folder| is_right(read(folder.join("radicand")))) {
            assert!(is_right(read(BINARY.into())), "{sample:?}");
            compared += 1;
        }
    }
    assert!(compared > 1000, "only {compared} texts were compared");
}

#[test]
#[ignore = "it needs the releases"]
fn a_weak_modulus_that_a_release_found_is_still_found() {
    let prime = |bits: usize, less: u32| (num_bigint::BigUint::from(1u8) << bits) - less;
    let (sound, weak) = (prime(255, 19) * prime(127, 1), prime(192, 237) * prime(192, 333));
    let mut texts: Vec<_> =
        writers::tables_of_moduli(&sound, &weak).into_iter().map(|it| it.0).collect();
    texts.extend(["n = ", "modulus: ", ""].map(|name| format!("{name}{sound}\n{name}{weak}\n")));
    let finds = |program: PathBuf, text: &str| {
        feed(Command::new(program).args(["audit", "-"]), text.as_bytes()).out.contains("weak")
    };
    texts.retain(|text| releases().iter().any(|it| finds(it.join("radicand"), text)));
    assert!(texts.len() > 20, "only {} texts were compared", texts.len());
    for text in texts {
        assert!(finds(BINARY.into(), &text), "{text}");
    }
}

/// No writer made these texts. A reading on which all releases agree is taken to be right.
#[test]
#[ignore = "it needs the releases"]
fn random_texts_keep_their_answers() {
    let numbers =
        ["4", "27", "144", "-8", "0", "2^10", "(2+3)", "1e3", "0x1F", "\"9\"", "n = 16", "12\\\n5"];
    let forms =
        [("", ""), ("", ""), ("[", "]"), ("Squares\n", "\n"), ("id,n\n", ""), ("x = [", "];")];
    let marks = ["\n", "\n", "\n\n", ", ", ",", " ", ";", "\t", " # note\n", "\r\n"];
    let choices: [&[&str]; 6] = [
        &[],
        &["--list"],
        &["--column", "1"],
        &["--column", "2"],
        &["--column", "n"],
        &["--rational"],
    ];
    let mut rng = StdRng::seed_from_u64(3);
    let (mut compared, mut faults) = (0, Vec::new());
    for _ in 0..4000 {
        let (open, close) = forms.choose(&mut rng).unwrap();
        let usual = [marks.choose(&mut rng).unwrap(), marks.choose(&mut rng).unwrap()];
        let mut text = format!("{open}{}", numbers.choose(&mut rng).unwrap());
        for place in 0..rng.random_range(0..5) {
            text += &format!("{}{}", usual[place % 2], numbers.choose(&mut rng).unwrap());
        }
        text += close;
        let options = choices.choose(&mut rng).unwrap();
        let old: Vec<_> = releases()
            .iter()
            .map(|it| read(it.join("radicand"), options.iter().copied(), &text))
            .collect();
        if old.iter().all(|it| it.status == 0 && it.out == old[0].out) {
            compared += 1;
            if !keeps(options, &text, &old[0]) {
                faults.push(format!("{options:?} {text:?} gave {:?}", old[0].out));
            }
        }
    }
    assert!(compared > 1000 && faults.is_empty(), "of {compared}:\n{}", faults.join("\n"));
}

/// A formula as people type it. Each of the letters may stand in it.
fn formula(rng: &mut StdRng, letters: &[&str], depth: u32) -> String {
    let letter = letters.choose(rng).unwrap();
    let number = rng.random_range(1..12);
    if depth == 0 {
        let forms = [
            "#",
            "@",
            "#@",
            "@^2",
            "#@³",
            "2^@",
            "@!",
            "fibonacci(@)",
            "binomial(@,3)",
            "@(@+#)/2",
            "#.5",
            "#e+1",
        ];
        return forms.choose(rng).unwrap().replace('@', letter).replace('#', &number.to_string());
    }
    let [a, b] = [(); 2].map(|()| {
        let depth = rng.random_range(0..depth);
        formula(rng, letters, depth)
    });
    let forms =
        ["A+B", "A + B", "A - B", "A+-B", "A*B", "(A)(B)", "(A)/(B)", "{A}^2 + B", "A + B (2)"];
    forms.choose(rng).unwrap().replace('A', &a).replace('B', &b)
}

#[test]
#[ignore = "it needs the releases"]
fn generated_searches_keep_their_output() {
    let mut rng = StdRng::seed_from_u64(4);
    let last_release = releases().pop().unwrap().join("radicand");
    let (mut compared, mut with_hits) = (0, 0);
    for round in 0..600 {
        let (letters, ranges): (&[&str], _) = match round % 3 {
            0 => (&["n"], "--from -5 --to 60"),
            1 => (&["θ"], "--for θ=0..90 --resume θ=2"),
            _ => (&["a", "x"], "--for x=-3..20 --for a=1..12"),
        };
        let start = ["", "", "y^2 = ", "y² + y = ", "144 = ", "3y == "].choose(&mut rng).unwrap();
        let text = format!("{start}{}", formula(&mut rng, letters, 3));
        let degree = ["", "-k 1", "-k 3", "-k any"].choose(&mut rng).filter(|_| start.is_empty());
        let style = ["", "--json", "--bare", "--first 2"].choose(&mut rng).unwrap();
        let options = format!("{ranges} {} {style}", degree.unwrap_or(&""));
        let [old, new] = [last_release.as_path(), BINARY.as_ref()].map(|program| {
            feed(
                Command::new(program).args(["search", &text]).args(options.split_whitespace()),
                b"",
            )
        });
        if old.status < 2 {
            // A no may have gained a reason, or a wider range.
            let is_kept = old.out == new.out || (old.status == 1 && new.out.lines().count() <= 1);
            assert!(is_kept && old.status == new.status, "{text} {options}: {old:?} {new:?}");
            (compared, with_hits) = (compared + 1, with_hits + 1 - old.status);
        }
    }
    assert!(compared > 400 && with_hits > 150, "{compared}, {with_hits}");
}

#[test]
#[ignore = "it needs the releases"]
fn each_guess_is_refused_with_the_option_that_gives_it() {
    for (options, text, remedy) in GUESSED {
        let options: Vec<&str> = options.split_whitespace().collect();
        let mut old =
            releases().into_iter().map(|it| read(it.join("radicand"), options.clone(), text));
        let old = old.find(|it| it.status == 0).unwrap_or_else(|| panic!("no release read {text}"));
        let new = read(BINARY, options.clone(), text);
        assert!(new.status == 2 && new.err.contains(remedy), "{text}: {new:?}");
        assert!(keeps(&options, text, &old), "{text}: {old:?}");
    }
}

#[test]
#[ignore = "it needs the releases"]
fn the_examples_of_each_manual_keep_their_answers() {
    let scratch = tempfile::tempdir().unwrap();
    let mut compared = 0;
    for folder in releases() {
        let program = folder.join("radicand");
        let pages = fs::read_dir(folder.join("docs")).unwrap().map(|entry| entry.unwrap().path());
        for page in pages.chain([folder.join("README.md")]) {
            let text = fs::read_to_string(&page).unwrap();
            for (command, shown) in support::examples(&text) {
                let [old, new] = [program.to_str().unwrap(), BINARY]
                    .map(|it| support::run_example(it, scratch.path(), command));
                // A line may have gained words at its end, and a lesson is prose.
                let is_kept = old.lines().count() == new.lines().count()
                    && old.lines().zip(new.lines()).all(|(old, new)| new.starts_with(old));
                assert!(
                    is_kept || old.trim_end() != shown || command.contains("explain"),
                    "{command}: {new}"
                );
                compared += 1;
            }
            // Whatever the page on input shows in backquotes, and that release reads.
            for form in text.split('`').skip(1).step_by(2).filter(|_| page.ends_with("input.md")) {
                for options in [&[][..], &["--list"], &["--rational"]] {
                    let old = read(&program, options.iter().copied(), form);
                    assert!(old.status != 0 || keeps(options, form, &old), "{options:?} {form}");
                }
            }
        }
    }
    assert!(compared >= 20, "only {compared} examples were found");
}
