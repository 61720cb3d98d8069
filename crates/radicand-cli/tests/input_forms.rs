//! The forms that are read, the forms that are refused, and the limits. The first root of a number
//! is the number, which shows what was read.

mod support;

use support::{Outcome, pipe, run, utf16};

fn argument(text: &str) -> Outcome {
    run(&["root", "-k", "1", "--bare", text])
}

fn file(options: &str, content: impl AsRef<[u8]>) -> Outcome {
    pipe(&format!("root -k 1 --bare {options}"), content)
}

#[track_caller]
fn assert_reads(outcome: &Outcome, values: &str) {
    assert_eq!(
        (outcome.status, outcome.out.trim().replace('\n', " ")),
        (0, values.into()),
        "{outcome:?}"
    );
}

#[track_caller]
fn assert_refuses(outcome: &Outcome, values: &str, cause: &str) {
    assert_eq!(
        (outcome.status, outcome.out.trim().replace('\n', " ")),
        (2, values.into()),
        "{outcome:?}"
    );
    assert!(outcome.err.contains(cause), "{outcome:?}");
}

#[test]
fn forms_with_one_meaning() {
    let forms: [(&str, &[&str]); 9] = [
        (
            "144",
            &[
                "+144",
                "0144",
                " 144 ",
                "１４４",
                "0x90",
                "0X90",
                "0b1001_0000",
                "0o220",
                "144.0",
                "144.",
                "1.44e2",
                "14400e-2",
                "Modulus=90",
            ],
        ),
        ("-27", &["-27", "−27", "–27", "-0x1B", "-3^3", "-(27)", "1-28", "1 - 28"]),
        (
            "1000000",
            &[
                "1_000_000",
                "1'000'000",
                "1’000’000",
                "1.000.000",
                "1\u{a0}000\u{a0}000",
                "1\u{202f}000\u{2009}000",
                "1e6",
                "1E+06",
                "10**6",
            ],
        ),
        (
            "18446744073709551616",
            &[
                "18446744073709551616",
                "2^64",
                "2^2^6",
                "0x1_0000_0000_0000_0000",
                "01:00:00:00:00:00:00:00:00",
            ],
        ),
        ("5041", &["7!+1", "(3+4)! + 1", "2+3*1680-1", "71×71"]),
        ("111", &["(10^3-1)/9", "0o157"]),
        ("-4", &["-2^2", "2*-2"]),
        ("1", &["0^0", "0!", "(-1)^(10^30)", "1^-5"]),
        ("0", &["-0", "0.000", "0e999999999999999999999", "2^100000-2^100000"]),
    ];
    for (value, texts) in forms {
        texts.iter().for_each(|text| assert_reads(&argument(text), value));
        assert_reads(&file("", texts.join("\n")), &vec![value; texts.len()].join(" "));
    }
    assert_reads(&argument("6,177,847,762,549"), "6177847762549");
    assert_reads(&argument("1 429 822 969"), "1429822969");
    assert_reads(&file("", "\"1,000\"\n\"1 000\"\n\"1.000,00\"\n\"7\",,\n"), "1000 1000 1000 7");
    assert_reads(
        &file("--grouped", "100,121,144\n12345 67890\n1.000"),
        "100121144 1234567890 1000",
    );
    assert_reads(
        &file("--radix 16", "DEADBEEF\n1e6\n0b1\n0x10\n-ff"),
        "3735928559 486 177 16 -255",
    );
}

#[test]
fn forms_with_two_meanings_or_none() {
    let forms: [(&str, &[&str]); 13] = [
        (
            "--list for many to a line, or --column N for a table",
            &["100,121,144", "5 25", "5\t25", "5;25", "5 -25", "1,5", "\"1\",\"2\""],
        ),
        ("or 1000?", &["1.000"]),
        ("digits are missing", &["1.42982E+09", "123[+++]", "1234…5678", "12...34", "0x"]),
        ("not an integer", &["12.5", "1/2", "1e-3", "2^-1", ".5"]),
        ("--radix 16", &["DEADBEEF", "abc", "c3a1", "0b12", "1e6f"]),
        ("groups are not of three", &["5\u{a0}25", "192.168.1.1"]),
        ("date", &["2024-01-05", "12/04/2003"]),
        ("double factorial", &["5!!"]),
        ("comment", &["13#+1", "144 // 2"]),
        ("by zero", &["1/0"]),
        ("line 1", &["#N/A", "#DIV/0!", "sqrt(145)", "NaN"]),
        ("ends too soon", &["2^", "(4", "144-"]),
        ("not a digit", &["12x4", "1O0", "0o8", "l44"]),
    ];
    for (cause, texts) in forms {
        for text in texts {
            // A bad first line is no title, and the lines after it are still answered.
            let outcome = file("", format!("{text}\n9\n"));
            assert_refuses(&outcome, "9", cause);
            assert!(outcome.err.contains("standard input: line 1"), "{outcome:?}");
        }
    }
    for text in ["12,34", "1,23,456", "5 25", "", "hello", "10–20", "12:30:45"] {
        assert_refuses(&argument(text), "", "argument 1");
    }
}

#[test]
fn any_usual_text_file() {
    let text = "Squares, café edition\n\n# list\n4\n// more\n9 # three\n,,\n16; // four\n25";
    let marked = format!("\u{feff}{text}");
    let legacy = text.chars().map(|letter| letter as u8).collect();
    let files = [
        text.into(),
        marked.clone().into_bytes(),
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        legacy,
    ];
    for bytes in files {
        let outcome = file("", bytes);
        assert_reads(&outcome, "4 9 16 25");
        assert_eq!(
            outcome.err,
            "radicand: standard input: line 1: note: skipping the title or header \"Squares, café edition\"\n"
        );
    }
    assert_refuses(&file("", "4\r\n\r\nfive\r\n9"), "4 9", "line 3");
    for empty in ["", "\n# nothing\n", "only a title\n"] {
        assert_refuses(&file("", empty), "", "no number");
    }
}

#[test]
fn line_ends_may_fall_on_the_edge_of_a_block() {
    for padding in 65_530..65_540 {
        let input = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&input, format!("#{}\r\n１2\r\nx\r\n", "-".repeat(padding))).unwrap();
        assert_refuses(&file(&format!("-f {}", input.path().display()), ""), "12", "line 3");
    }
}

#[test]
fn numbers_over_several_lines() {
    assert_reads(&file("", "12\\\n34\\\n5\n6\n"), "12345 6");
    assert_refuses(&file("", "6\n12\\\n"), "6", "digits are missing");
    assert_reads(
        &file(
            "",
            "Public-Key: (32 bit)\nModulus:\n    00:c3:\n    a1:00:\n    35\nExponent: 65537 (0x10001)\n",
        ),
        "3282108469",
    );
    assert_refuses(&file("", "  00:c3:\n144\n"), "144", "digits are missing");
    assert_reads(&file("--join", "A record prime\n12345 678\n\n90\n"), "1234567890");

    assert_refuses(&file("--join", "123\n-456\n7"), "", "not one wrapped number");
    assert!(file("", "One\nTwo\nThree\n4").err.contains("\"One\", and the 2 lines after it"));

    let wrapped = file("", format!("{0}\n{0}\n123\n", "7".repeat(60)));
    assert!(
        wrapped.out.lines().count() == 3 && wrapped.err.contains("--join") && wrapped.status == 0
    );
    assert_eq!(file("", format!("{0}\n{0}\n{0}\n", "7".repeat(60))).err, "");
}

#[test]
fn tables() {
    let tables = [
        "id,value,note\n1,4,a\n2,\"1,000\",\"b, and\nmore\"\n\n3,-9,\n",
        "Table 2\nid;Value\n1;4,0\n2;1 000\n;\n3;-9\n",
        "sep=;\n\"id\";\"value\"\n\"a,b\";4\nc;1e3\nd;−9\n",
        "id\tvalue\nfirst one\t4\nsecond\t1000\nthird\t-9",
        "# a comment with a value\nid, value\n1, 4\n2, \"1,000\"\n3, -9\n",
        "The value\n# id value\n1 4\n2   10\\\n00 # ten cubed\n3 -9\n",
    ];
    for table in tables {
        assert_reads(&file("--column value", table), "4 1000 -9");
        assert_reads(&file("--column 2", table), "4 1000 -9");
    }
    assert_reads(&file("--column 2", "Squares, 2024\n1,1\n2,4\n"), "1 4");
    assert_reads(&file("--column 2", "```csv\n1,1\n2,4\n```\n"), "1 4");
    assert_reads(&file("--column 2", "alice,1\nbob,4\n"), "1 4");
    assert_reads(&file("--column 2", "name,v\nA,1\nSmith; J,4\nB,=\"9\"\n"), "1 4 9");
    assert_reads(&file("--column 2", "| n | v |\n|---|--:|\n| 7 | 1 |\n| 8 | 4 |\n"), "1 4");
    assert_reads(&file("--column v", "id,v\n#1,1\n# a note\n#2,4\n"), "1 4");
    for first_row in ["1,#N/A", "1,pending", "1,", "1,(144)"] {
        assert_refuses(&file("--column 2", format!("id,v\n{first_row}\n2,4\n")), "4", "line 2");
    }
    assert_refuses(&file("--column 2", "n v\n1 1 000\n2 4\n"), "4", "3 cells");
    assert_refuses(&file("--column value", "name value\nJohn Doe 1\nJim 4\n"), "4", "3 cells");
    assert_refuses(&file("--column 2", "id,n\n1,1,000\n2,4\n"), "4", "3 cells");
    assert_refuses(&file("--column 2", "1;1,000\n2;4\n"), "4", "decimal comma");
    assert_refuses(&file("--column 2", "1 1,000\n"), "", "commas or spaces");
    assert_refuses(&file("--column 2", "1,4\n2,\n3,9\n"), "4 9", "nothing in column 2");
    assert_refuses(&file("--column 2", "1,4\n2,\"9\n"), "4", "never closed");
    assert_refuses(&file("--column size", "id,n\n1,4\n"), "", "named \"size\"");
}

#[test]
fn limits_at_their_edges() {
    assert_reads(&file("--max-bits 8", "255\n2^7\n15*17\n0xff\n5!"), "255 128 255 255 120");
    for text in ["256", "2^8", "16*16", "0x100", "6!", "255+1", "2^8-1", "1e3"] {
        assert_refuses(&file("--max-bits 8", text), "", "limit of 8 bits");
    }
    let nested = |levels: usize| format!("{}1{}", "(".repeat(levels), ")".repeat(levels));
    assert_reads(&file("", nested(256)), "1");
    for text in [nested(257), "-".repeat(100_000) + "1", "1^".repeat(100_000) + "1"] {
        assert_refuses(&file("", text), "", "256 levels");
    }
    assert_reads(&file("", "1+".repeat(100_000) + "1"), "100001");
}

#[cfg(target_os = "linux")]
#[test]
fn limits_hold_under_a_cap_on_memory() {
    let capped = |script: &str| support::shell(&format!("ulimit -v 120000; {script}"));
    for text in [
        "9^9^9^9",
        "(10^10)!",
        "2^2^30",
        "1e999999999999",
        "3^600000000*3^600000000",
        "(3^600000000+1)^2",
        "2^(3^600000000)",
    ] {
        let outcome = capped(&format!("$0 root --threads 1 --rem '{text}'"));
        assert_refuses(&outcome, "", "limit of 2^30");
        // A residue may still prove a no.
        let outcome = capped(&format!("$0 root --threads 1 '{text}'"));
        assert!(outcome.err.contains("limit of 2^30") || outcome.out.contains("modulo"));
    }
    let long_line = "(head -c 300000000 /dev/zero | tr '\\0' 7; printf '\\n9\\n') | $0 root --threads 1 --bare --max-bits 1e6";
    assert_refuses(&capped(long_line), "3", "--max-bits");
    let many_lines =
        capped("yes 100000000000000000 | head -n 12000000 | $0 root --threads 1 --only-yes");
    assert_eq!((many_lines.status, &*many_lines.out, &*many_lines.err), (1, "", ""));
    assert_eq!(capped("$0 root --threads 1 --rem -k 4294967295 4").out, "4 = 1^4294967295 + 3\n");
}

#[test]
fn spellings_of_other_languages() {
    let forms = "144L 144n 144u128 144_i64 0x90ULL mpz(144) gmpy2.mpz('144') np.int64(144) BigInt(144n) \
                 big\"144\" BigUint::from(144u32) 12² 3²*2⁴ 2³⁺¹*9 9<<4 (1<<7)+16 Integer(12)^2";
    for text in forms.split(' ').chain(["new BigInteger(\"144\")"]) {
        assert_reads(&argument(text), "144");
        assert_reads(&file("", text), "144");
        assert_reads(&file("", format!("[{text}, {text}]")), "144 144");
    }
    assert_reads(&argument("2⁶⁴"), "18446744073709551616");
    for (text, cause) in [
        ("1<<4+1", "brackets"),
        ("1+1<<4", "brackets"),
        ("1<<2*2", "brackets"),
        ("int('10', 16)", "second"),
        ("mpz(10,100)", "second"),
        ("12<<34>>56", "missing"),
        ("1<<2^40", "limit"),
    ] {
        assert_refuses(&argument(text), "", cause);
    }
}

#[test]
fn a_labelled_number_is_never_a_title() {
    let lines = [
        "N: 145",
        "n = 145",
        "n=145;",
        "x := 145:",
        "é = a = b = 145",
        "Out[1]= 145",
        "Out[7]: 145",
        "%3 = 145",
        "? 145",
        ">>> n = 145",
        "let n: u64 = 145;",
        "a(12) = 145 # next",
        "\"n\": \"145\",",
        "[1] 145",
        "(%o2) 145",
        "n <- 145L",
        "julia> 145",
        "x^2 = 14\\\n5",
        "Größe: 145",
    ];
    for line in lines {
        let outcome = file("", format!("{line}\n144\n"));
        assert_reads(&outcome, "145 144");
        assert_eq!(outcome.err, "");
    }
    assert_reads(&argument("n = 145"), "145");
    assert_refuses(&file("", "N: 1.000\n4"), "4", "--grouped");
    assert_reads(&file("", "Date: 2024-01-05\nSource: table 2 of the report\n4"), "4");

    let challenge = "The task\nn = 144\nN = 7\ne = 3\nconst c = 27;\n".repeat(150);
    assert_reads(&file("--column c", &challenge), &["27"; 150].join(" "));
    assert_reads(&file("--column n", &challenge), &["144"; 150].join(" "));
    assert_reads(&file("--column E", "n = 144\ne = 3"), "3");
    assert_reads(
        &file("--column n", "[{\"id\": \"a\", \"n\": 4},\n {\"n\": [9, 16], \"e\": 3}]"),
        "4 9 16",
    );
    assert_reads(&file("--column n", "n = 2\nid,n\n1,4\n2,9"), "4 9");
    assert_refuses(&file("--column d", "n = 144"), "", "named \"d\"");
}

#[test]
fn lists() {
    let lists = [
        "[16, 25, -26]",
        "[16,25,-26]",
        "{16, 25, -26};",
        "[\n  16,\n  25, # five\n  -26\n]",
        "[\"16\", '25', \"-26\"]",
        "[[16 25]\n [-26]]",
        "[ 16  25 -26]",
        "xs = [2^4, 5 * 5, 1 - 27,]",
        "array([16, 25, -26], dtype=int64)",
        "%1 = [1\\\n6, 25, -26]~",
        "[16]\n25\n[-26]",
    ];
    for list in lists {
        assert_reads(&file("", list), "16 25 -26");
        assert_reads(&argument(list), "16 25 -26");
    }
    for line in [
        "16, 25, -26",
        "16;25;-26;",
        "16 25\t-26",
        "Squares\n2 ^ 4 25\n-26",
        "[1] 16 25 -26",
        "a = 16, b=25, c: -26",
    ] {
        assert_reads(&file("--list", line), "16 25 -26");
    }
    assert_reads(&file("", "[1 000, \"2,000\"]"), "1000 2000");
    assert_reads(&file("", "[Table 1] Squares\n4"), "4");
    assert_refuses(&file("", "[4, 1,000]"), "4", "one in groups");
    assert_refuses(&file("", "[4, 9, 1"), "4 9", "never closed");
    assert_refuses(&file("", "[4, null, ..., 9]"), "4 9", "digits are missing");
    assert_refuses(&file("", "[]"), "", "no number");

    let five = argument("243,256,289,324,343");
    assert_reads(&five, "243256289324343");
    assert!(five.err.contains("--list") && argument("256,289,324,343").err.is_empty());
    assert_eq!(run(&["root", "--bare", "--list", "256,289"]).out, "16\n17\n");
}

#[cfg(target_os = "linux")]
#[test]
fn a_long_list_streams() {
    for (options, open, separator, close) in
        [("", "[", ",", "]"), ("", "[", " ", "]"), ("--list", "", ";", "")]
    {
        let line = format!(
            "printf '{open}'; seq -s '{separator}' 100000000000000 100000008000000; echo '{close}'"
        );
        let outcome = support::shell(&format!(
            "ulimit -v 120000; ({line}) | $0 root --threads 1 --only-yes --bare {options}"
        ));
        assert_eq!((outcome.status, &*outcome.out, &*outcome.err), (1, "10000000\n", ""));
    }
}

#[test]
fn line_numbers() {
    let input = "Title\n5\n\n[4,\n 9]\n";
    assert_eq!(pipe("root --only-yes --line-number", input).out, "4: 4 = 2^2\n5: 9 = 3^2\n");
    assert_eq!(
        pipe("power --json --line-number", input).column("line"),
        serde_json::json!([2, 4, 5])
    );
}

#[test]
fn every_option_that_a_refusal_names_reads_the_input() {
    let texts = [
        "1, 4, 8, 9",
        "100,121,144",
        "5 25",
        "5\t25",
        "5;25",
        "5|25",
        "5 -25",
        "1,5",
        "1.000",
        "12 34 five",
        "4,five",
        "F(100)",
        "C0FFEE",
        "n = abc1",
        "a+b",
        "e^x",
        "ab cd",
        "5\u{a0}25",
        "1'23",
        "1'23.5",
        "2.500e",
        "1/2",
        "2.25",
        "9^9^9^9",
        "2^2^30+x",
        "\"1\",\"2\"",
        "n=1, e=3",
    ];
    let mut tried = 0;
    for text in texts {
        let refusal = file("", format!("1\n{text}")).err;
        let words: Vec<&str> = refusal.split([' ', ',', '\n']).collect();
        for pair in words.windows(2).filter(|pair| pair[0].starts_with("--")) {
            let value = match pair[0] {
                "--column" | "--radix" => &pair[1].replace('N', "2"),
                "--max-bits" => continue,
                _ => "",
            };
            let outcome = file(&format!("{} {value}", pair[0]), text);
            assert!(outcome.status < 2, "{refusal} {outcome:?}");
            tried += 1;
        }
    }
    assert!(
        tried > 20
            && !file("", "9^9^9^9").err.contains("--")
            && file("", "2^2^31").err.contains("--max-bits")
    );
}

#[test]
fn a_column_is_the_same_by_its_name_and_by_its_number() {
    for (rows, values, cause) in [
        ("a,144,paid\nb,169,\nc,225,paid", "144 169 225", ""),
        ("a,,\nb,none,x\nc,4,", "4", "line 3"),
        ("a,1,000,\nb,4,", "4", "4 cells"),
        ("a,4,x,\nb,9,y,", "4 9", ""),
        ("a,\"1,000\",\nb,\"2,5\",\nc,4,", "1 4", "not an integer"),
    ] {
        for column in ["n", "2"] {
            let outcome =
                file(&format!("--column {column}"), format!("Rooms, by size\nroom,n,note\n{rows}"));
            if cause.is_empty() {
                assert_reads(&outcome, values)
            } else {
                assert_refuses(&outcome, values, cause)
            }
        }
    }
    assert_reads(&file("--column 2", "a,144,\nb,169,paid\n3,225,4"), "144 169 225");
    assert_reads(&file("--column 2", "a,144\n# note\n2,169"), "144 169");
    for titled in ["Results\nn\n4", "Results;\nn;x\n4;1"] {
        assert_reads(&file("--column 1", titled), "4");
    }
    assert_reads(&file("--column 2", "Table 2\nname n\nalice 4"), "4");
    assert_reads(&file("--column n", "n := 4:"), "4");
    assert_refuses(&file("--column 2", "a,144\nb,pending\nc,9"), "144 9", "line 2");
    for column in ["n", "1"] {
        assert_refuses(&file(&format!("--column {column}"), "n\n1,024\n4,096"), "", "--grouped");
        assert_reads(
            &file(&format!("--column {column} --grouped"), "n\n1,024\n4,096"),
            "1024 4096",
        );
    }
}

#[test]
fn what_could_be_data_is_answered_refused_or_named() {
    for (options, content, values, line) in [
        ("--column n", "room,n\nmain,144\n#other,169", "144", 3),
        ("--column 2", "#other,169\nmain,144", "144", 1),
        ("--column 2", "1 1\n# 2 4\n3 9", "1 9", 2),
        ("--column n", "n = 4\n# n = 5", "4", 2),
        ("--column n", "n = 1234\n5678", "1234", 2),
        ("", "Squares\nup to 100\n4", "4", 2),
    ] {
        let outcome = file(options, content);
        assert_reads(&outcome, values);
        assert!(outcome.err.contains(&format!("line {line}: note")), "{outcome:?}");
    }
    let labelled = "p = 3, n = 144\nn=9; e=3\nn: int = 25\n12:00 INFO {\"n\": 4}\na = n = 1\nif n == 2\n- n: 00:00:01:00";
    assert_reads(&file("--column n", labelled), "144 9 25 4 1 256");
    assert_reads(&file("", "5 566018 877141 (13 digits)\n-225 (3 digits)"), "5566018877141 -225");
    for line in ["n: 225 (4 digits)", "n = unknown", "n:"] {
        assert_refuses(&file("--column n", format!("n: 144\n{line}")), "144", "line 2");
    }
    for options in ["", "--list"] {
        assert_refuses(&file(options, "numbers:\n  - 144\n  - 169"), "", "mark of a list");
    }
    assert_reads(&file("--column 2", "numbers:\n  - 144\n  - 169"), "144 169");
}

#[test]
fn a_comma_and_a_point_have_one_meaning_each() {
    let column = |options: &str, cells: &str| {
        file(
            &format!("--rational --column n {options}"),
            format!("a;n\nx;{}", cells.replace(' ', "\nx;")),
        )
    };
    assert_reads(&column("", "\"3,142\" 2,25 1.000"), "1571/500 9/4 1000");
    assert_reads(&column("", "3,142 2.25"), "3142 9/4");
    assert_reads(&column("", "1.500 0,125"), "1500 1/8");
    assert_reads(&column("", "1.500"), "3/2");
    assert_refuses(&column("", "\"3,142\" 4"), "4", "--decimal-comma");
    assert_reads(&column("--decimal-comma", "3,125"), "25/8");
    assert_refuses(&column("--grouped", "3,125 2,5"), "3125", "another meaning");
    assert_refuses(&column("", "2.5 1.000.000"), "5/2", "another meaning");
    assert_reads(&file("--rational", "\"3,125\"\n\"2,5\""), "25/8 5/2");

    assert_reads(&file("--list --grouped", "1,156; 4,356\n1 000; 9"), "1156 4356 1000 9");
    assert_reads(&file("--list --grouped", "4,9,16,100"), "4 9 16 100");
    assert_reads(&file("--list --rational --decimal-comma", "1,5; 2,25"), "3/2 9/4");
    assert_refuses(&file("--list", "1,156; 4,356"), "", "--grouped");
    assert_reads(&file("", "[[1,156], [4,356]]"), "1 156 4 356");
}

#[test]
fn a_break_is_indentation_only_where_spaces_part_nothing() {
    assert_reads(&file("--list", "1225 1296\\\n 1369"), "1225 1296 1369");
    assert_reads(&file("--list", "    12 3\\\n    4 5\\\n     6"), "12 34 5 6");
    assert_reads(&file("", "n = 12\\\n    34\n[5\\\n    6, 7,\n8\\\n    9]"), "1234 56 7 89");
    assert_reads(&file("--column 1", "4,C:\\tmp\\\n9,D:\\"), "4 9");
}

#[test]
fn round_brackets_hold_items_unless_they_are_in_an_expression() {
    assert_reads(&file("", "[(2+3)*4, (5), (1,000+1)^2, ((6, 7),), (2)!]"), "20 5 1002001 6 7 2");
    assert_reads(&file("--list", format!("({}1)*2", "1*".repeat(500))), "2");
    assert_reads(&file("--list", "(100 121) (144)"), "100 121 144");
    assert_refuses(&argument("(100,121,144)"), "", "--list");
    assert_reads(&file("", "(2020, revised)\n4"), "4");
}

#[test]
fn an_option_is_never_ignored() {
    for text in ["1 024\n4 096", "1,024,\n4,096,"] {
        assert_reads(&file("--grouped --column 1", text), "1024 4096");
    }
    assert_reads(&file("--rational --decimal-comma --column 1", "2,25 7\n1,5 8"), "9/4 3/2");
    assert_reads(&file("--rational --decimal-comma", "1,500*2\n1.500*2"), "3 3000");
    assert_reads(&file("--grouped --column 1", "1,024\n4,096"), "1024 4096");
    assert_reads(&file("--grouped --column 2", "1,144\n2,169"), "144 169");
    assert_reads(&file("--radix 16 --column 2", "1,FF\n2,A"), "255 10");
}

#[test]
fn a_refusal_says_what_is_wrong() {
    assert!(argument("0x1p3").err.contains("hexadecimal floats"));
    assert!(argument("2²^3").err.contains("brackets"));
    assert_eq!(file("--list", "NaN, 169\n4, 9").status, 2);
    assert_refuses(&argument("0x1.8p+3"), "", "hexadecimal floats");
    assert_refuses(&file("--column n", "a n\n0 1 4"), "", "the header has one cell fewer");
}

#[test]
fn a_long_line_of_any_items_is_read_once() {
    for item in ["mpz(4) ", "4 , ", "\"4\" ", "2^2  ", "x=4 "] {
        let outcome = file("--list", format!("4 {}", item.repeat(200_000)));
        assert_eq!((outcome.status, outcome.out == "4\n".repeat(200_001)), (0, true), "{item}");
    }
}

#[test]
fn a_total_is_read_with_a_note() {
    let outcome = file("--column n", "id,n\n1,4\n2,5\nTotal,9\n");
    assert_reads(&outcome, "4 5 9");
    assert!(outcome.err.contains("line 4: note: this row is called a total"), "{outcome:?}");
}

#[test]
fn a_first_line_keeps_its_cells() {
    assert_reads(&file("--column n", "\tn\n5\t-25\n6\t36\n"), "-25 36");
    assert_reads(&file("--radix 16 --list", "ff, 1a\n20\n"), "255 26 32");
}
