//! From LaTeX, as question sites and SymPy write it, to the plain notation. A command that is not known is refused.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::error::Error;
use super::notation::{BOTH_SIGNS, CONGRUENCE, MAX_DEPTH, function_at};
use super::typeset::{Mark, is_letter};

/// The commands that take no argument, by their names, and what stands for them.
const WORDS: [(&str, &str); 15] = [
    ("cdot times ast", "*"),
    ("div", "/"),
    ("bmod", " mod "),
    ("gcd", " gcd"),
    ("lfloor", " floor("),
    ("lceil", " ceil("),
    ("rfloor rceil", ")"),
    ("lt", "<"),
    ("gt", ">"),
    ("le leq leqslant", "<="),
    ("ge geq geqslant", ">="),
    ("ne neq", " != "),
    ("land wedge", "&&"),
    (
        "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr ! displaystyle textstyle",
        "",
    ),
    (", ; : > quad qquad enspace thinspace space ( ) [ ]", " "),
];
const GREEK_NAMES: &str = "alpha beta gamma delta epsilon varepsilon zeta eta theta iota kappa lambda mu nu xi rho \
                           sigma tau upsilon phi varphi chi psi omega Delta ell";
const GREEK: &str = "αβγδϵεζηθικλμνξρστυϕφχψωΔℓ";

/// Whether a text is LaTeX: it has a command, or stands between dollar signs.
pub(super) fn is_tex(text: &str) -> bool {
    let inner = text.trim().strip_prefix('$').map(|rest| rest.trim_end_matches(['.', ',']));
    text.contains('\\') || inner.is_some_and(|inner| inner.ends_with('$'))
}

pub(super) struct Translation {
    marks: Vec<Mark>,
    next: usize,
    depth: usize,
    /// Braces that are no argument are kept as brackets. LaTeX itself does not show them.
    keeps_braces: bool,
    pub(super) plain: Vec<Mark>,
    /// The first pair of such braces, and the first exponent of several digits without braces.
    pub(super) bare_braces: Option<usize>,
    pub(super) long_exponent: Option<usize>,
}

impl Translation {
    pub(super) fn new(text: &str, keeps_braces: bool) -> Result<Self, Error> {
        let marks = text.chars().zip(1..).collect();
        let (plain, bare_braces, long_exponent) = (Vec::new(), None, None);
        let mut this =
            Self { marks, next: 0, depth: 0, keeps_braces, plain, bare_braces, long_exponent };
        this.group(None)?;
        // A displayed formula ends with the punctuation of its sentence.
        while this.plain.pop_if(|(last, _)| matches!(last, ' ' | '.' | ',')).is_some() {}
        Ok(this)
    }

    fn ahead(&self, distance: usize) -> Option<char> {
        self.marks.get(self.next + distance).map(|&(character, _)| character)
    }

    fn skip_spaces(&mut self) {
        while self.ahead(0).is_some_and(char::is_whitespace) {
            self.next += 1;
        }
    }

    fn write(&mut self, text: &str, at: usize) {
        self.plain.extend(text.chars().map(|character| (character, at)));
    }

    fn take_while(&mut self, is_part: impl Fn(char) -> bool) -> String {
        let rest = self.marks[self.next..].iter().map(|&(character, _)| character);
        let taken: String = rest.take_while(|&character| is_part(character)).collect();
        self.next += taken.chars().count();
        taken
    }

    /// Everything up to the end, or to the brace that closes the one at `opening`. It says whether that was a binomial
    /// coefficient or a quotient with its command in the middle.
    fn group(&mut self, opening: Option<usize>) -> Result<bool, Error> {
        let (start, mut has_infix) = (self.plain.len(), false);
        loop {
            let at = self.next + 1;
            match (self.ahead(0), opening) {
                (None, Some(opening)) => {
                    return Err(Error::at(opening, "this brace is never closed"));
                }
                (None, None) | (Some('}'), Some(_)) => {
                    self.next += 1;
                    self.write(if has_infix { "))" } else { "" }, at);
                    return Ok(has_infix);
                }
                _ => {}
            }
            if let Some([before, between]) = self.token()? {
                if core::mem::replace(&mut has_infix, true) {
                    return Err(Error::at(at, "two readings: add braces"));
                }
                self.plain.splice(start..start, before.chars().map(|character| (character, at)));
                self.write(between, at);
            }
        }
    }

    /// One token, or a group in braces. It is written between these brackets.
    fn argument(&mut self, [open, close]: [&str; 2]) -> Result<(), Error> {
        self.skip_spaces();
        let at = self.next + 1;
        self.write(open, at);
        if self.ahead(0) == Some('{') {
            self.next += 1;
            self.group(Some(at))?;
        } else if matches!(self.ahead(0), None | Some('}')) || self.token()?.is_some() {
            return Err(Error::at(at, "an argument is missing"));
        }
        self.write(close, self.next);
        Ok(())
    }

    /// For a command that stands between its operands, it gives what is to be written before and between them.
    fn token(&mut self) -> Result<Option<[&'static str; 2]>, Error> {
        let (character, at) = self.marks[self.next];
        if self.depth == MAX_DEPTH {
            return Err(Error::too_deep(at));
        } else if self.skip_group_separator() {
            return Ok(None);
        }
        (self.next, self.depth) = (self.next + 1, self.depth + 1);
        let mut infix = None;
        match character {
            '\\' => infix = self.command(at)?,
            '{' => self.bare_group(at)?,
            '^' => self.exponent(at)?,
            '$' | '~' => self.write(" ", at),
            '&' if self.ahead(0) == Some('=') => {}
            _ => self.plain.push((character, at)),
        }
        self.depth -= 1;
        Ok(infix)
    }

    /// Passes over what stands between groups of three digits, as in `1\,000` and `1{,}000`.
    fn skip_group_separator(&mut self) -> bool {
        let is_digit = |character: Option<char>| character.is_some_and(|c| c.is_ascii_digit());
        let separates = |separator: &&str| {
            let len = separator.len();
            separator.chars().enumerate().all(|(index, part)| self.ahead(index) == Some(part))
                && (0..4).all(|index| is_digit(self.ahead(len + index)) == (index < 3))
        };
        let follows_digit = is_digit(self.plain.last().map(|&(character, _)| character));
        let found = ["\\,", "{,}"].into_iter().find(separates).filter(|_| follows_digit);
        found.map(|separator| self.next += separator.len()).is_some()
    }

    fn bare_group(&mut self, at: usize) -> Result<(), Error> {
        let start = self.plain.len();
        if !self.group(Some(at))? && self.plain[start..].iter().any(|&(part, _)| part != ' ') {
            self.bare_braces.get_or_insert(at);
            let [open, close] = if self.keeps_braces { [" (", ")"] } else { [" ", " "] };
            self.plain.splice(start..start, open.chars().map(|character| (character, at)));
            self.write(close, self.next);
        }
        Ok(())
    }

    /// LaTeX raises one token. A longer number or a bracket is left to the parser, which raises it whole.
    fn exponent(&mut self, at: usize) -> Result<(), Error> {
        self.write("^", at);
        self.skip_spaces();
        match (self.ahead(0), self.ahead(1)) {
            (Some('0'..='9'), Some('0'..='9')) => _ = self.long_exponent.get_or_insert(at),
            (Some('{' | '\\' | '0'..='9'), _) => self.argument(["{", "}"])?,
            (Some(letter), _) if is_letter(letter) => self.argument(["{", "}"])?,
            _ => {}
        }
        Ok(())
    }

    fn command(&mut self, at: usize) -> Result<Option<[&'static str; 2]>, Error> {
        let mut name = self.take_while(|character| character.is_ascii_alphabetic());
        if name.is_empty() {
            name.extend(self.ahead(0).map(|sign| if sign == ' ' { ',' } else { sign }));
            self.next += name.chars().count();
        }
        let is_among = |names: &str| names.split(' ').position(|known| known == name);
        match &*name {
            "choose" => return Ok(Some([" binomial((", "), ("])),
            "over" => return Ok(Some([" ((", ")/("])),
            "binom" | "dbinom" | "tbinom" => {
                self.argument([" binomial((", "), "])?;
                self.argument(["(", "))"])?;
            }
            "frac" | "dfrac" | "tfrac" | "cfrac" => self.fraction(at)?,
            "operatorname" | "mathrm" | "text" | "mathit" => self.name(at)?,
            "tag" | "label" => {
                let len = self.plain.len();
                self.argument(["", ""])?;
                self.plain.truncate(len);
            }
            "sqrt" => self.argument([" sqrt(", ")"])?,
            "equiv" | "pmod" | "mod" => return Err(Error::at(at, CONGRUENCE)),
            "pm" | "mp" => return Err(Error::at(at, BOTH_SIGNS)),
            _ => {
                let word = WORDS.iter().find(|(names, _)| is_among(names).is_some());
                let letter = is_among(GREEK_NAMES).and_then(|index| GREEK.chars().nth(index));
                let text = word.map(|&(_, text)| text.into()).or(letter.map(String::from));
                let unknown = || Error::at(at, format!("LaTeX's \\{name} is not read"));
                self.write(&text.ok_or_else(unknown)?, at);
            }
        }
        Ok(None)
    }

    fn fraction(&mut self, at: usize) -> Result<(), Error> {
        let start = self.plain.len();
        self.argument([" ((", ")/"])?;
        self.argument(["(", "))"])?;
        let mut before = self.plain[..start].iter().rev().filter(|&&(part, _)| part != ' ');
        let is_numeric = |&(part, _): &Mark| part.is_ascii_digit() || " ()/".contains(part);
        if before.next().is_some_and(|(last, _)| last.is_ascii_digit())
            && self.plain[start..].iter().all(is_numeric)
        {
            return Err(Error::at(
                at,
                "two readings: a mixed number, or a product? Write + or \\cdot",
            ));
        }
        Ok(())
    }

    /// An upright name. SymPy puts braces around the brackets that follow a function's.
    fn name(&mut self, at: usize) -> Result<(), Error> {
        let start = self.plain.len();
        self.argument([" ", ""])?;
        let name: String = self.plain[start..].iter().map(|&(part, _)| part).collect();
        let name = name.trim();
        if name == "and" {
            self.write(" ", at);
        } else if function_at(&format!("{name}(")).is_some() {
            self.skip_spaces();
            let has_braces = self.ahead(0) == Some('{');
            return if has_braces { self.argument(["(", ")"]) } else { Ok(()) };
        } else if name.chars().count() > 1 {
            return Err(Error::at(at, format!("unknown function {name}")));
        }
        Ok(())
    }
}
