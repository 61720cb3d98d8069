//! The audit, on keys that are made here and written by the real `openssl` and `ssh-keygen`.
#![cfg(unix)]

mod support;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use num_bigint::BigUint;
use num_prime::nt_funcs::next_prime;
use serde_json::{Value, json};
use support::{BINARY, Outcome, feed, utf16};

/// Two 1,024-bit primes that round 50 finds.
static CLOSE: LazyLock<[BigUint; 2]> = LazyLock::new(|| {
    let p = next_prime(&(BigUint::from(3u8).pow(646)), None).unwrap();
    let q = next_prime(&(&p + (&p * 396u32).sqrt()), None).unwrap();
    [p, q]
});

fn weak_modulus() -> BigUint {
    &CLOSE[0] * &CLOSE[1]
}

fn tool(folder: &Path, script: &str) {
    let outcome = feed(Command::new("sh").args(["-ec", script]).current_dir(folder), b"");
    assert_eq!(outcome.status, 0, "{outcome:?}");
}

/// Writes `NAME.der`, a PKCS#1 key with these integers.
fn write_key(folder: &Path, name: &str, integers: &[BigUint]) {
    let fields: String = integers
        .iter()
        .enumerate()
        .map(|(index, n)| format!("f{index}=INTEGER:{n:#x}\n"))
        .collect();
    fs::write(folder.join("key.cnf"), format!("asn1=SEQUENCE:key\n[key]\n{fields}")).unwrap();
    tool(folder, &format!("openssl asn1parse -genconf key.cnf -noout -out {name}.der"));
}

static KEYS: LazyLock<std::path::PathBuf> = LazyLock::new(|| {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("audit-keys");
    fs::remove_dir_all(&folder).ok();
    fs::create_dir_all(&folder).unwrap();
    let [p, q] = CLOSE.clone();
    let e = BigUint::from(65_537u32);
    let d = e.modinv(&((&p - 1u8) * (&q - 1u8))).unwrap();
    let dp = &d % (&p - 1u8);
    let dq = &d % (&q - 1u8);
    let inverse = q.modinv(&p).unwrap();
    write_key(
        &folder,
        "weak-private",
        &[0u8.into(), weak_modulus(), e.clone(), d, p.clone(), q, dp, dq, inverse],
    );
    write_key(&folder, "cube", &[p.pow(3), e.clone()]);
    write_key(&folder, "tiny", &[5959u32.into(), e.clone()]);
    write_key(&folder, "large", &[p.pow(63), e.clone()]);
    write_key(&folder, "huge", &[p.pow(65), e]);
    tool(
        &folder,
        r#"
        umask 077
        openssl rsa -inform DER -in weak-private.der -out weak.key
        openssl genrsa -out good.key 2048
        openssl genpkey -algorithm RSA-PSS -pkeyopt rsa_keygen_bits:2048 -out pss.key
        openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out ec.key
        for name in weak good pss ec; do
            openssl req -x509 -new -key $name.key -subj /CN=example.com -set_serial 0x$(printf '7f%.0s' $(seq 30)) -out $name.crt
        done
        openssl x509 -in weak.crt -outform DER -out crt.der
        openssl x509 -in weak.crt -text -out crt.dump
        openssl x509 -in weak.crt -text -noout > bare.dump
        openssl x509 -in ec.crt -text -noout > ec.dump
        openssl x509 -in weak.crt -modulus -noout > modulus.txt
        openssl x509 -in weak.crt -trustout -addtrust serverAuth -out trusted.pem
        openssl req -new -key weak.key -subj /CN=example.com -out csr.pem
        openssl req -in csr.pem -outform DER -out csr.der
        for form in PEM DER; do
            openssl rsa -in weak.key -pubout -outform $form -out spki.$form
            openssl rsa -in weak.key -RSAPublicKey_out -outform $form -out pkcs1.$form
            openssl crl2pkcs7 -nocrl -certfile weak.crt -outform $form -out pkcs7.$form
            openssl pkcs8 -topk8 -in weak.key -passout pass:secret -outform $form -out encrypted.$form
        done
        openssl pkcs12 -export -in weak.crt -inkey weak.key -passout pass:secret -out bundle.p12
        openssl rsa -in weak.key -text -noout > private.dump
        for name in tiny large; do
            openssl rsa -RSAPublicKey_in -inform DER -in $name.der -pubout -out $name.pem
        done
        ssh-keygen -y -f weak.key > weak.pub
        ssh-keygen -y -f good.key > good.pub
        ssh-keygen -e -f weak.pub > rfc4716.pub
        ssh-keygen -q -t ed25519 -N '' -C test -f ed25519
        ssh-keygen -q -s ed25519 -I test weak.pub
        echo "[host.example]:2222 $(cat weak.pub)" > known_hosts
        cp known_hosts hashed_hosts && ssh-keygen -H -f hashed_hosts
        "#,
    );
    folder
});

fn text(name: &str) -> String {
    fs::read_to_string(KEYS.join(name)).unwrap()
}

fn audit(arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
    feed(
        Command::new(BINARY).arg("audit").args(arguments.split_whitespace()).current_dir(&*KEYS),
        input.as_ref(),
    )
}

#[track_caller]
fn assert_statuses(content: impl AsRef<[u8]>, statuses: &str, status: i32) {
    let outcome = audit("--json -", content);
    assert_eq!(
        (outcome.column("status"), outcome.status),
        (statuses.split(' ').collect::<Value>(), status),
        "{outcome:?}"
    );
}

fn jwk(n: &BigUint) -> Value {
    json!({"kty": "RSA", "e": "AQAB", "n": URL_SAFE_NO_PAD.encode(n.to_bytes_be())})
}

#[test]
fn the_weak_key_is_found_in_every_format() {
    let files = "weak.crt crt.der crt.dump bare.dump modulus.txt trusted.pem csr.pem csr.der spki.PEM spki.DER pkcs1.PEM pkcs1.DER \
                 pkcs7.PEM pkcs7.DER weak.pub weak-cert.pub rfc4716.pub known_hosts hashed_hosts";
    for file in files.split_whitespace() {
        let outcome = audit(&format!("--json {file}"), "");
        assert_eq!((outcome.column("file"), outcome.status), (json!([file]), 1), "{outcome:?}");
        assert_eq!(outcome.column("factors"), json!([CLOSE.each_ref().map(ToString::to_string)]));
    }
    assert_eq!(
        [audit("--rounds 49 weak.crt", "").status, audit("--rounds 50 weak.crt", "").status],
        [0, 1]
    );
}

#[test]
fn pem_survives_editors_and_surrounding_text() {
    let pem = format!("Dear café team,\n\n{}\nRegards\n", text("weak.crt"));
    assert_statuses(pem.replace('\n', "\r\n"), "weak", 1);
    assert_statuses(pem.replace('\n', "\r"), "weak", 1);
    assert_statuses(pem.replace('\n', "\n    "), "weak", 1);
    assert_statuses(pem.replace('\n', " "), "weak", 1);
    assert_statuses(pem.chars().map(|letter| letter as u8).collect::<Vec<_>>(), "weak", 1);
    assert_statuses(utf16(&format!("\u{feff}{pem}"), u16::to_le_bytes), "weak", 1);
    assert_statuses(json!({"certificate": pem}).to_string(), "weak", 1);
}

#[test]
fn one_bad_block_does_not_drop_the_rest_of_a_bundle() {
    let [good, weak] = ["good.crt", "weak.crt"].map(text);
    let (no_end, no_begin) = (&good[..500], &good[500..]);
    let cut = [no_end, "\n-----END CERTIFICATE-----\n"].concat();
    let bundle = [
        &good,
        no_end,
        &text("ec.crt"),
        no_begin,
        &cut,
        &good.replace(good.lines().nth(5).unwrap(), "lost"),
        &text("pss.crt"),
        &weak,
    ]
    .concat();
    assert_statuses(&bundle, "ok error skipped error error error ok weak", 2);
    assert_eq!(
        audit("--json -", good.clone() + &weak).column("line"),
        json!([1, good.lines().count() + 1])
    );
    let der = fs::read(KEYS.join("crt.der")).unwrap();
    assert_statuses([&der, &der, &der[..200]].concat(), "weak weak error", 2);
}

#[test]
fn no_size_limit_but_our_own_hides_a_key() {
    let outcome = audit("--json tiny.pem cube.der large.pem huge.der", "");
    assert_eq!(outcome.column("status"), json!(["weak", "weak", "weak", "error"]));
    assert_eq!(outcome.column("exponent"), json!([null, 3, 63, null]));
    assert_eq!(outcome.objects()[1]["base"], CLOSE[0].to_string());
    assert!(outcome.out.contains("limit of 65,536"));
}

#[test]
fn lists_of_keys() {
    let [good, weak, other] = ["good.pub", "weak.pub", "ed25519.pub"].map(text);
    let decoy = format!("command=\"echo {}\",no-pty {weak}", good.trim());
    assert_statuses(
        format!("# team\n{good}{decoy}{other}{}\n@revoked * {weak}", &good[..200]),
        "ok ok weak skipped error weak",
        2,
    );

    let n = weak_modulus();
    assert_statuses(
        format!("modulus\n{n:x}\r\n0x{:X} # next\n{n:x}z\n{n}\n{:x}\n", &n + 2u8, &n + 1u8),
        "weak ok error weak error",
        2,
    );

    let long = audit(
        "--json --rounds 50 -",
        format!("{:x}\n", &n + 2u8).repeat(600) + &format!("oops\n{n:x}"),
    );
    let tail = |key: &str| long.column(key).as_array().unwrap()[599..].to_vec();
    assert_eq!(
        (tail("status"), tail("line")),
        (vec![json!("ok"), json!("weak")], vec![json!(600), json!(602)])
    );

    let mut private = jwk(&n);
    private["d"] = "AQAB".into();
    let set = json!({"keys": [{"kty": "EC"}, {"kty": "RSA", "n": "*"}, private, jwk(&n)]});
    assert_statuses(serde_json::to_string_pretty(&set).unwrap(), "skipped error skipped weak", 2);
    assert_statuses(format!("{0}\n{{\"kty\":\"RSA\",\"n\n{0}", jwk(&n)), "weak error weak", 2);
}

#[test]
fn nothing_of_a_private_key_is_printed() {
    for file in [
        "weak.key",
        "weak-private.der",
        "encrypted.PEM",
        "encrypted.DER",
        "bundle.p12",
        "private.dump",
        "ed25519",
    ] {
        let outcome = audit(file, "");
        assert!(
            outcome.out.contains(": skipped: a private key") && outcome.out.len() < 260,
            "{outcome:?}"
        );
        assert_eq!(
            outcome.out.contains("encrypted\n0 keys"),
            file.contains(['D', 'P', '2']) && file != "ed25519"
        );
        // It hides no public key beside it.
        let content = [fs::read(KEYS.join(file)).unwrap(), text("good.pub").into()].concat();
        let statuses = if file == "bundle.p12" { "skipped skipped ok" } else { "skipped ok" };
        assert_statuses(content, statuses, 0);
        assert!(outcome.status == 2 && outcome.err.contains("no key was checked"));
    }
}

#[test]
fn folders_are_walked_by_content() {
    let folder = tempfile::tempdir().unwrap();
    let audit_folder =
        || feed(Command::new(BINARY).args(["audit", "--json"]).arg(folder.path()), b"");
    assert_eq!(audit_folder().status, 2);
    tool(
        folder.path(),
        &format!(
            "mkdir b; ln -s .. b/loop; echo Our keys > README; cp '{}' b/photo.jpg",
            KEYS.join("good.crt").display()
        ),
    );
    let outcome = audit_folder();
    assert_eq!((outcome.column("status"), outcome.status), (json!(["skipped", "ok"]), 0));
    assert!(outcome.err.contains("1 key checked to round 100000: 1 ok, 0 weak"));
    assert_statuses("Our keys", "error", 2);
}

#[test]
fn a_key_in_one_form_does_not_hide_a_key_in_another() {
    let [good, weak] = ["good.crt", "weak.crt"].map(text);
    let der = fs::read(KEYS.join("crt.der")).unwrap();
    let bare: String = weak
        .lines()
        .filter(|line| !line.starts_with('-'))
        .map(|line| format!("{line}\n"))
        .collect();
    let secret = format!("tls.crt: {}\n", base64::engine::general_purpose::STANDARD.encode(&weak));
    let hex: String = der.iter().map(|byte| format!("{byte:02x}")).collect();
    for other in [
        text("bare.dump"),
        bare,
        secret,
        weak.to_lowercase()[..28].to_string() + &weak[28..weak.len() - 26],
        hex,
        text("weak.pub"),
    ] {
        assert_statuses(good.clone() + &other, "ok weak", 1);
    }
    assert_statuses(
        [good.as_bytes(), &utf16(&format!("\u{feff}{weak}"), u16::to_le_bytes)].concat(),
        "ok weak",
        1,
    );
    assert_statuses(
        text("good.pub").trim().to_string() + " me@home" + &text("weak.pub"),
        "ok weak",
        1,
    );
    assert_statuses(good.clone() + &jwk(&weak_modulus()).to_string(), "ok weak", 1);
    assert_statuses([good.as_bytes(), &der].concat(), "ok weak", 1);

    let mut chained = jwk(&(weak_modulus() + 2u8));
    chained["x5c"] = json!([base64::engine::general_purpose::STANDARD.encode(&der)]);
    assert_statuses(chained.to_string(), "ok weak", 1);
}

#[test]
fn a_piece_of_a_key_is_never_ok() {
    let digits = format!("{:X}", weak_modulus());
    let wrapped = |end: &str| {
        digits.as_bytes().chunks(68).map(String::from_utf8_lossy).collect::<Vec<_>>().join(end)
    };
    assert_statuses(wrapped("\n"), "error", 2);
    assert_statuses(wrapped("\\\n"), "weak", 1);
    assert_statuses(text("bare.dump").lines().take(22).collect::<Vec<_>>().join("\n"), "error", 2);
    assert_statuses(text("ec.dump"), "skipped", 2);
    assert_statuses(json!({"kty": "RSA", "n": digits}).to_string(), "error", 2);
}

#[test]
fn containers_need_no_parser() {
    let folder = tempfile::tempdir().unwrap();
    let script = r#"
        cp "$0"/weak.* "$0"/good.* . && chmod 600 *.key && echo hello > note
        openssl smime -sign -in note -signer weak.crt -inkey weak.key -out signed.eml
        openssl cms -sign -stream -nodetach -in note -signer weak.crt -inkey weak.key -outform DER -out ber.p7m
        openssl pkcs12 -export -nokeys -certpbe NONE -in weak.crt -passout pass: -out open.p12
        openssl smime -encrypt -in note -out secret.eml good.crt
        openssl genpkey -genparam -algorithm DH -pkeyopt group:ffdhe2048 | openssl dhparam -outform DER -out group.der
        ssh-keygen -q -s weak.key -I test good.pub
    "#;
    tool(folder.path(), &script.replace("$0", KEYS.to_str().unwrap()));
    let content = |name: &str| fs::read(folder.path().join(name)).unwrap();
    for name in ["signed.eml", "ber.p7m", "open.p12"] {
        assert_statuses(content(name), "weak", 1);
    }
    assert_statuses(content("good-cert.pub"), "ok weak", 1);
    let secret = audit("-", [content("secret.eml"), text("good.crt").into()].concat());
    assert!(
        secret.status == 0 && secret.out.ends_with("1 of the skipped encrypted\n"),
        "{secret:?}"
    );
    for other in
        [content("group.der"), "1000\n".into(), "792D5935C918ADF85BB7B52483D6CDE05A66903D\n".into()]
    {
        assert!(audit("-", other).out.contains("no key was found"));
    }
}

#[test]
fn named_moduli() {
    let n = weak_modulus();
    let good = weak_modulus() + 2u8;
    let [weak_digits, good_digits] = [&n, &good].map(|n| URL_SAFE_NO_PAD.encode(n.to_bytes_be()));
    assert_statuses(
        format!(r#"{{"kty":"RSA","n":"{weak_digits}","n":"{good_digits}"}}"#),
        "weak ok",
        1,
    );
    assert_statuses(format!("keys:\n- kty: RSA\n  n: {weak_digits}\n  e: AQAB\n"), "weak", 1);
    assert_statuses(format!("N = int(\"{n}\")\ne = 3\nc = {}\n", &n - 2u8), "weak", 1);
    assert_statuses(format!("host,modulus\na.test,{n:x}\n"), "weak", 1);
    assert_statuses(
        format!("<RSAKeyValue><Modulus>{weak_digits}</Modulus><D>AQAB</D></RSAKeyValue>"),
        "skipped",
        2,
    );
    assert_statuses(format!("<Modulus>{}", &weak_digits[..100]), "error", 2);
    assert_statuses(
        format!("a.test. DNSKEY 257 3 13 {good_digits}\nb.test. DNSKEY 256 3 8 (\n AwEAAQ"),
        "skipped error",
        2,
    );
}

/// Audits a folder with this file and one sound certificate, and gives the statuses of the file.
fn in_folder(content: impl AsRef<[u8]>) -> String {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("a"), content).unwrap();
    fs::write(folder.path().join("b"), text("good.crt")).unwrap();
    let statuses = feed(Command::new(BINARY).args(["audit", "--json"]).arg(folder.path()), b"")
        .column("status");
    let statuses: Vec<_> =
        statuses.as_array().unwrap().iter().map(|status| status.as_str().unwrap()).collect();
    statuses[..statuses.len() - 1].join(" ")
}

#[test]
fn no_name_remark_or_neighbour_hides_a_key() {
    let n = weak_modulus();
    let ssh = text("weak.pub");
    let sound = &n + 2u8;
    let short = BigUint::from(3u8).pow(190) + 2u8;
    for (content, statuses) in [
        (format!("-----BEGIN PRIVATE KEY-----\n{ssh}-----END PRIVATE KEY-----\n"), "weak"),
        (format!("# Private-Key: (not here)\n{ssh}"), "skipped weak"),
        (format!(r#"{{"k": "a", "d": "b", "rsaModulusHex": "{n:x}"}}"#), "weak"),
        (
            format!("d = {sound}\nserver_n = {n}\npublicN = {n}\nn[12345] = {n}\nlen = {n}"),
            "weak weak weak",
        ),
        (format!("{sound} new one\n{n} (retired, 2024)\nweb 7: {n:x}\n"), "ok weak weak"),
        (
            format!(
                "{}\n{}\n",
                &short + 2u8,
                (&short * (&short + 2u8)) >> 300 | BigUint::from(1u8)
            ),
            "ok ok",
        ),
        (
            format!(
                "Our key:\n\n{}\n",
                format!("{n:x}")
                    .as_bytes()
                    .chunks(64)
                    .map(String::from_utf8_lossy)
                    .collect::<Vec<_>>()
                    .join("\n")
            ),
            "weak",
        ),
        (text("weak.crt")[..500].into(), "error"),
        (ssh[..200].into(), "error"),
    ] {
        assert_eq!(in_folder(&content), statuses, "{content}");
    }
    let id = "9f86d081884c7d659a2feaa0c55ad015a3bf4f1b2b0b822cd15d6c15b0f00a08";
    for name in ["weak.crt", "spki.PEM", "pkcs1.PEM"] {
        for (before, after) in [
            ("    \"", "\\n\""),
            ("out.append(\"", "\\r\\n\"); // NOPMD"),
            (&*format!("12:00 pod={id} com/example/service/tls/KeyLoader7 msg="), " took=3ms\n"),
        ] {
            let content: String =
                text(name).lines().map(|line| format!("{before}{line}{after}\n")).collect();
            assert_eq!(in_folder(&content), "weak", "{content}");
        }
    }
}

#[test]
fn a_dump_by_gnutls_is_read_whole() {
    let bytes = [vec![0], weak_modulus().to_bytes_be()].concat();
    let line =
        |bytes: &[u8]| Vec::from_iter(bytes.iter().map(|byte| format!("{byte:02x}"))).join(":");
    let modulus = Vec::from_iter(bytes.chunks(16).map(line)).join("\n\t\t\t");
    let start = "\tSubject Public Key Algorithm: RSA\n\t\tModulus (bits 2048):";
    let dump = format!("{start}\n\t\t\t{modulus}\n\t\tExponent (bits 24):\n\t\t\t01:00:01\n");
    for text in [dump.replace('\n', "\r"), dump.replace('\n', "\n> "), dump.replace('\t', ""), dump]
    {
        assert_statuses(text, "weak", 1);
    }
    assert_statuses("Subject Public Key Algorithm: RSA\n", "error", 2);
}

#[test]
fn a_cell_without_its_modulus_is_counted() {
    let n = weak_modulus();
    for cell in ["", "#N/A", "n/a", "NaN", "\"\"", "NULL"] {
        for form in [
            "host,modulus\na,@\nb,%\nc,@",
            "modulus;host\n@;a\n%;b\n@;c",
            "host\tn\na\t@\nb\t%\nc\t@",
        ] {
            assert_statuses(
                form.replace('@', &n.to_string()).replace('%', cell),
                "weak skipped weak",
                1,
            );
        }
    }
    assert_statuses(format!("modulus\n{n}\n#N/A\n\nNaN\n"), "weak skipped skipped", 1);
}

#[test]
fn a_named_modulus_never_vanishes() {
    let sound = weak_modulus() + 2u8;
    let p = next_prime(&BigUint::from(3u8).pow(121), None).unwrap();
    let (weak, even) = (&p * next_prime(&p, None).unwrap(), &sound + 1u8);
    for form in [
        "n = A\nn = B\nn = C",
        "modulus: A\nrsa_n: B\npublicN: C",
        "moduli = [A,\n B, C]",
        "c,n\nA0,A\n#N/A,B\nA0,C",
        "id modulus\n1 A\n#2 B\n3 C",
        "moduli = [  # keys\n A,  # a\n 7, B,  // b\n C]",
        "#,n\n1,A\n2,B\n3,C",
        "host n\na A\nb c B\nd C",
        "n <- A\nn = p * q = B\nn = p*q = C",
        "n = A B C\nn = 5, c = C",
    ] {
        let fill = |text: String, (mark, n): (&str, &BigUint)| text.replace(mark, &n.to_string());
        let form = form.replace("#N/A", "#n/a");
        let content = [("A", &sound), ("B", &weak), ("C", &even)].into_iter().fold(form, fill);
        assert_statuses(&content, "ok weak error", 2);
        assert_eq!(in_folder(&content), "ok weak skipped", "{content}");
    }
    assert_eq!(in_folder(format!("n = {weak}_u")), "skipped");
    let groups = |mark: &str| {
        let digits = weak.to_string().into_bytes();
        Vec::from_iter(digits.rchunks(3).rev().map(String::from_utf8_lossy)).join(mark)
    };
    let wide =
        weak.to_string().bytes().filter_map(|it| char::from_u32(0xfee0 + u32::from(it))).collect();
    for cell in [format!("\"{}\"", groups(",")), format!("=\"{weak}\""), "1.23E+115".into(), wide] {
        let table = format!("id,n\n1,{sound}\n2,{cell}\n");
        assert_statuses(&table, "ok error", 2);
        assert!(["ok skipped", "ok error"].contains(&&*in_folder(&table)), "{table}");
    }
    for (line, status) in [
        (format!("n = {}", groups("_")), "weak"),
        (format!("n = {weak:#b}"), "weak"),
        (format!("n: int = {weak}"), "weak"),
        (format!("const N: &str = \"{weak}\";"), "weak"),
        (format!("n, e = {weak}, 65537"), "weak"),
        (format!("Modulus (n): {weak}"), "weak"),
        (format!("**n** = `{weak}`"), "weak"),
        (format!("n = {}", groups(",")), "skipped"),
        (format!("n = {}", groups(" ")), "skipped"),
        (format!("n = {sound} * q"), "skipped"),
        (format!("n = {sound} - 2"), "skipped"),
        (format!("n = {weak} - 384 bits"), "weak"),
        (format!("if m < n:\n    c = {even}\nn = {weak}"), "weak"),
        (format!("c, n, e = {even}, 5, 3\nn = {weak}"), "weak"),
    ] {
        assert_eq!(in_folder(format!("n = {sound}\n{line}\n")), format!("ok {status}"), "{line}");
    }
}

#[test]
fn a_folder_raises_no_alarm_for_what_is_no_key() {
    let pem = text("good.crt");
    let hashes = |digits: usize| {
        let hash =
            |seed: u32| format!("{:x}", BigUint::from(seed).pow(999))[..digits].to_string() + "\n";
        (3..200).step_by(2).map(hash).collect::<String>()
    };
    for content in [
        "let id = [\n  0x31,\n  0x79,\n  0xe1,\n];".into(),
        "<Modulus>225</Modulus>\nModulus=169\nimpl<Modulus> A<Modulus> {}".into(),
        format!("n = {}\n", BigUint::from(2u8).pow(600)),
        format!("modulus = {}\n", BigUint::from(3u8).pow(200)),
        format!("{}...\n-----END CERTIFICATE-----\n", &pem[..223]),
        "-----BEGIN PUBLIC KEY-----\n<your key>\n-----END PUBLIC KEY-----\n".into(),
        format!("{}... you@host", &text("good.pub")[..150]),
        r#"return {"kty": "RSA", "n": encode(key.n), "e": "AQAB"}, {"kty": "RSA", "n": "test"}"#
            .into(),
        hashes(40),
        hashes(64),
        hashes(128),
    ] {
        assert_eq!(in_folder(&content), "skipped", "{content}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn the_summary_counts_what_was_not_read_and_the_scan_goes_on() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("z.crt"), text("good.crt")).unwrap();
    tool(
        folder.path(),
        "echo a > a; echo b > b; gzip -c z.crt > c.gz; truncate -s 2G huge; truncate -s 900M large; yes '%41 b7' | head -c 40000000 > many",
    );
    let outcome = support::shell(&format!(
        "ulimit -v 150000; cd '{}'; $0 audit --threads 1 .",
        folder.path().display()
    ));
    let expected = "./huge: error: cannot read it: it is over the limit of 2^30 bytes\n./large: error: memory ran out\n./many: error: memory ran out\n\
        ./z.crt: line 1: key 1: ok: 2048-bit modulus\n1 key checked to round 100000: 1 ok, 0 weak; 0 skipped, 3 unreadable; \
        2 files without a key; 1 archive or compressed file not opened\n";
    assert_eq!((&*outcome.out, outcome.status), (expected, 2));

    let list = format!("yes '{:x} old\n# a note' | head -n 800000", weak_modulus() + 2u8);
    let outcome = support::shell(&format!(
        "ulimit -v 150000; {list} | $0 audit --threads 1 --rounds 1 - | tail -n 1"
    ));
    assert!(outcome.out.starts_with("400000 keys checked"), "{outcome:?}");
}
