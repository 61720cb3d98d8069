//! Words that several commands use.

pub const NO_REAL_ROOT: &str = " is negative, so it has no root of even degree\n";

/// What a number is not, for a no.
pub fn power_name(k: u32) -> String {
    let ending = match (k % 10, k / 10 % 10) {
        (1, tens) if tens != 1 => "st",
        (2, tens) if tens != 1 => "nd",
        (3, tens) if tens != 1 => "rd",
        _ => "th",
    };
    match k {
        2 => "a square".into(),
        3 => "a cube".into(),
        _ => format!("a perfect {k}{ending} power"),
    }
}
