//! Seeded inputs, and small cases that keep the peers honest.

use std::fmt::Write;

pub const TINY: &str = "(12 + 345) * -6 - 78 * (9 | 10) & 4095;\n";

pub const GOOD_JSON: &[&str] = &[
    "0",
    " [ ] ",
    "{}",
    "\"\"",
    "[-0.5e+3,1E2,true,false,null]",
    "{\"a\" : {\"b\":[[]]},\r\n\t\"\\u00e9\\n\\/\":\"é日😀\u{7f}\"}",
];

pub const BAD_JSON: &[&str] = &[
    "",
    "[",
    "[1,]",
    "[,1]",
    "[1 2]",
    "{\"a\"}",
    "{\"a\":1,}",
    "{1:2}",
    "01",
    "-",
    "1.",
    "1e",
    ".5",
    "+1",
    "tru",
    "\"a",
    "\"\\x\"",
    "\"\\u12g4\"",
    "\"\n\"",
    "1 1",
    "[1]]",
    "[1}",
    "[1]?",
    "\u{a0}1",
];

pub const GOOD_EXPR: &[&str] = &["", " 1 ;", "--1;2-3-4;", "1|2&3+4*-5;", "99999999999999999999;"];

pub const BAD_EXPR: &[&str] = &["1", ";", "1+;", "(1;", "1);", "1 2;", "*1;", "1;x", "();"];

/// SplitMix64.
pub(crate) struct Rng(pub u64);

impl Rng {
    pub fn below(&mut self, n: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        (z ^ (z >> 31)) % n
    }

    pub fn pick<'a>(&mut self, from: &[&'a str]) -> &'a str {
        from[self.below(from.len() as u64) as usize]
    }

    pub fn digits(&mut self, out: &mut String, most: u64) {
        let limit = 10u64.pow(1 + self.below(most) as u32);
        write!(out, "{}", self.below(limit)).unwrap();
    }
}

pub(crate) const WORDS: &[&str] = &[
    "id",
    "name",
    "type",
    "value",
    "created_at",
    "description",
    "url",
    "count",
    "tags",
    "items",
    "parent",
    "x",
    "status",
    "coordinates",
    "the",
    "of",
    "language",
    "profile_image",
];
const RARE: &[&str] = &["\\n", "\\\"", "\\\\", "\\u00e9", "é", "日本語", "😀"];

/// An array of randomly shaped records, half compact and half indented.
pub fn json(seed: u64, size: usize) -> String {
    let rng = &mut Rng(seed);
    let mut out = String::from("[");
    while out.len() < size {
        if out.len() > 1 {
            out.push_str(",\n");
        }
        let pretty = rng.below(2) == 0;
        container(rng, &mut out, true, 1, pretty);
    }
    out + "]\n"
}

fn container(rng: &mut Rng, out: &mut String, object: bool, depth: usize, pretty: bool) {
    let line = |out: &mut String, depth: usize| {
        if pretty {
            write!(out, "\n{:1$}", "", 2 * depth).unwrap();
        }
    };
    out.push(if object { '{' } else { '[' });
    for i in 0..rng.below(9) {
        if i > 0 {
            out.push(',');
        }
        line(out, depth + 1);
        if object {
            write!(out, "\"{}\":{}", rng.pick(WORDS), if pretty { " " } else { "" }).unwrap();
        }
        match rng.below(if depth < 5 { 20 } else { 16 }) {
            0..=1 => out.push_str(rng.pick(&["true", "false", "null"])),
            2..=8 => number(rng, out),
            9..=15 => string(rng, out),
            n => container(rng, out, n % 2 == 0, depth + 1, pretty),
        }
    }
    line(out, depth);
    out.push(if object { '}' } else { ']' });
}

fn number(rng: &mut Rng, out: &mut String) {
    if rng.below(5) == 0 {
        out.push('-');
    }
    rng.digits(out, 7);
    if rng.below(3) == 0 {
        out.push('.');
        rng.digits(out, 10);
        if rng.below(5) == 0 {
            out.push_str(rng.pick(&["e", "E+", "e-"]));
            rng.digits(out, 2);
        }
    }
}

fn string(rng: &mut Rng, out: &mut String) {
    let most = if rng.below(8) == 0 { 24 } else { 3 };
    out.push('"');
    for i in 0..=rng.below(most) {
        if i > 0 {
            out.push(' ');
        }
        let from = if rng.below(16) == 0 { RARE } else { WORDS };
        out.push_str(rng.pick(from));
    }
    out.push('"');
}

/// Random `;`-terminated expressions, one to a line.
pub fn expr(seed: u64, size: usize) -> String {
    let rng = &mut Rng(seed);
    let mut out = String::new();
    while out.len() < size {
        chain(rng, &mut out, 0);
        out.push_str(";\n");
    }
    out
}

fn chain(rng: &mut Rng, out: &mut String, depth: usize) {
    for i in 0..2 + rng.below(4) {
        if i > 0 {
            out.push_str(rng.pick(&[" + ", " + ", " - ", " - ", " * ", "*", " & ", " | "]));
        }
        if rng.below(10) == 0 {
            out.push('-');
        }
        if depth < 6 && rng.below(5) == 0 {
            out.push('(');
            chain(rng, out, depth + 1);
            out.push(')');
        } else {
            rng.digits(out, 5);
        }
    }
}
