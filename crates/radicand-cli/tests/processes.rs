//! Streams, pipes, terminals and broken files.
#![cfg(target_os = "linux")]

mod support;

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};

use support::{BINARY, pipe, run, shell};

#[test]
fn each_line_is_answered_before_the_next_is_sent() {
    for (threads, end) in [("1", "\n"), ("2", "\n"), ("2", "\r")] {
        let mut command = Command::new("timeout");
        command
            .args(["60", BINARY, "root", "--bare", "--threads", threads])
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
        for root in [12, 3, 1000] {
            input.write_all(format!("{}{end}", root * root).as_bytes()).unwrap();
            assert_eq!(answers.next().unwrap().unwrap(), root.to_string());
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn threads_keep_the_order() {
    let square = |root: u64| {
        if root.is_multiple_of(5000) {
            format!("{root}^2+3^50000-3^50000\n")
        } else {
            format!("{}\n", root * root)
        }
    };
    let expected: String = (0..200_000).map(|root| format!("{root}\n")).collect();
    for threads in [1, 2, 7] {
        assert!(
            pipe(
                &format!("root --bare --threads {threads}"),
                (0..200_000).map(square).collect::<String>()
            )
            .out == expected
        );
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let outcome = shell("yes 144 | $0 root | head -n 1");
    assert_eq!((&*outcome.out, &*outcome.err), ("144 = 12^2\n", ""));
}

#[test]
fn each_broken_file_gets_one_line() {
    let cases = [
        ("$0 root -f /no/such/file", "/no/such/file: cannot open it: no such file or directory"),
        ("$0 root -f /", "/: this is a folder"),
        ("$0 root -f /bin/sh", "binary file"),
        ("seq 9 | gzip | $0 power", "binary file"),
        ("seq 100000 | $0 root > /dev/full", "cannot write the output: no space left on device"),
        ("$0 verify /", "folder"),
        ("$0 root $0", "use -f"),
    ];
    for (script, message) in cases {
        let outcome = shell(script);
        assert!(
            outcome.status == 2
                && outcome.err.lines().count() == 1
                && outcome.err.contains(message),
            "{outcome:?}"
        );
    }
    let partly = pipe("root --json -f /no/such/file -f -", "9");
    assert_eq!(
        (partly.column("root"), partly.objects()[0]["error"].is_string(), partly.status),
        (serde_json::json!([null, "3"]), true, 2)
    );
}

#[test]
fn control_characters_never_come_out_raw() {
    let hostile = "1\u{1b}[2J\u{9b}\u{7f}\u{202e}\"\\2";
    let outcomes = [
        run(&["root", hostile]),
        run(&["root", "-f", hostile]),
        run(&["root", "-k", hostile]),
        run(&["audit", hostile]),
        pipe("root", format!("title {hostile}\n4")),
    ];
    let as_json = run(&["root", "--json", hostile]);
    assert_eq!(as_json.objects()[0]["input"], hostile);
    for outcome in outcomes.iter().chain([&as_json]) {
        assert!(
            !(outcome.out.clone() + &outcome.err)
                .contains(['\u{1b}', '\u{9b}', '\u{7f}', '\u{202e}']),
            "{outcome:?}"
        );
    }
}

/// What a terminal shows. `script` provides one.
fn on_terminal(command: &str) -> String {
    shell(&format!(
        "env -u NO_COLOR TERM=xterm script -qec \"stty cols 80 rows 24; {command}\" /dev/null"
    ))
    .out
}

#[test]
fn colour_and_progress_only_on_a_terminal() {
    assert!(on_terminal("$0 root 144").contains("\u{1b}[32m12^2"));
    assert_eq!(on_terminal("NO_COLOR=1 $0 root 144").trim(), "144 = 12^2");
    assert_eq!(on_terminal("$0 root 144 | cat").trim(), "144 = 12^2");

    let endless = "timeout --foreground 2 $0 close --threads 1 --rounds 1e18 2^521-1";
    assert!(on_terminal(endless).contains("% of 1,000,000,000,000,000,000 rounds"));
    assert!(shell(endless).err.starts_with("radicand: interrupted; resume with --start"));
}

#[test]
fn when_memory_runs_out_the_other_answers_are_kept() {
    for threads in [1, 2] {
        let limited = |input: &str| {
            shell(&format!("ulimit -v 400000; {input} | \"$0\" root --threads {threads}"))
        };
        // The library gives this one up, and the next is still answered.
        let outcome = limited("printf '144\\n3^600000000\\n169\\n'");
        assert_eq!((&*outcome.out, outcome.status), ("144 = 12^2\n169 = 13^2\n", 2));
        assert!(outcome.err.contains("line 2: \"3^600000000\": memory ran out"), "{outcome:?}");
        // This one may run out in another crate's arithmetic.
        let outcome = limited(&format!("printf '144\\n9*2^1700000000{}\\n'", "+0".repeat(50)));
        assert_eq!((&*outcome.out, outcome.status), ("144 = 12^2\n", 2));
        // This line cannot even be held.
        let outcome = limited("(echo 144; head -c 500000000 /dev/zero | tr '\\0' 1)");
        assert_eq!((&*outcome.out, outcome.status), ("144 = 12^2\n", 2));
        assert!(outcome.err.contains("memory ran out"), "{outcome:?}");
    }
}

/// Sends a signal once the command has printed a line, and gives what it says to resume with.
fn interrupted(arguments: &str, signal: i32) -> (String, String) {
    use std::os::unix::process::ExitStatusExt;

    // Whoever runs the tests may have told its children to ignore a hangup.
    let mut command = Command::new("env");
    command.args(["--default-signal", BINARY]).args(arguments.split(' '));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut first = String::new();
    BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut first).unwrap();
    // `timeout` sends its signal twice.
    shell(&format!("sleep 0.3; kill -{signal} {0}; kill -{signal} {0}", child.id()));
    let ended = child.wait_with_output().unwrap();
    let message = String::from_utf8(ended.stderr).unwrap();
    assert_eq!(ended.status.signal(), Some(signal), "{message}");
    (first, message.split_once("resume with ").unwrap().1.trim().into())
}

#[test]
fn a_signal_says_where_to_resume() {
    let place = |option: &str, start: &str| option.strip_prefix(start)?.parse::<u64>().ok();
    let (first, option) = interrupted("search x^3+17 --to 2^62 --from 5000", 2);
    assert!(
        first == "x = 5234 gives 378661^2\n" && place(&option, "--from ") > Some(5234),
        "{option}"
    );
    let (_, option) = interrupted("search n!+1 --for n=7..10^12", 15);
    assert!(place(&option, "--resume n=") > Some(7), "{option}");
    let (_, option) = interrupted("search n!+1 --from 1 --first 9 --from 7 --first 5", 15);
    assert!(option.starts_with("--from ") && option.ends_with(" --first 4"), "{option}");
    let (_, option) = interrupted("search x^3+17c --for c=1..9 --for x=5000..2^62", 1);
    assert!(place(&option, "--resume c=1,x=") > Some(5234), "{option}");
    // The second step takes many seconds.
    let (_, option) = interrupted("search (3^(3*10^8*n)+1)^2 --to 9 --threads 1", 10);
    assert_eq!(option, "--from 1");
    let (_, option) = interrupted("close --start 7 --rounds 1e18 35 2^521-1", 15);
    assert!(place(&option, "--start ") > Some(7), "{option}");
}

#[test]
fn a_signal_ends_work_that_is_waiting_to_write() {
    let outcome = shell("(timeout -k 8 1 $0 search x^2 --to 1e12; echo $? >&2) | sleep 8");
    assert!(
        outcome.err.contains("resume with --from ") && outcome.err.ends_with("\n124\n"),
        "{outcome:?}"
    );
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_so() {
    let outcome = shell(
        "trap '' INT; $0 search n!+1 --from 8 --to 10^12 --summary --json & \
         sleep 1; kill -INT $!; sleep 0.5; kill -TERM $!; wait $!",
    );
    assert_eq!((outcome.status, &outcome.objects()[0]["summary"]["covers"]), (143, &"part".into()));
}

#[test]
fn work_whose_reader_has_gone_before_any_answer_does_not_say_yes() {
    for work in ["search n!+1 --from 8 --to 10^12", "close --rounds 1e18 2^521-1"] {
        assert_eq!(shell(&format!("(timeout 60 $0 {work}; echo $? >&2) | true")).err, "2\n");
    }
}

#[test]
fn a_closed_pipe_ends_work_that_has_nothing_more_to_print() {
    for work in ["search x^3+17 --from 5000 --to 10^16", "close --rounds 1e18 35 2^521-1"] {
        let outcome = shell(&format!("(timeout 60 $0 {work}; echo $? >&2) | head -n 1"));
        assert_eq!((outcome.out.lines().count(), &*outcome.err), (1, "0\n"));
    }
}

#[test]
fn progress_shows_the_place_and_never_a_count_of_nothing() {
    let shown = |work: &str| on_terminal(&format!("timeout --foreground 2 $0 {work}"));
    assert!(
        shown("search --threads 1 n!+1 --from 10^11 --to 10^12")
            .contains("n = 100000000000, finding")
    );
    let counting = shown("powers --count --to 10^3000000");
    assert!(counting.contains("1s") && !counting.contains("done"), "{counting}");
}
