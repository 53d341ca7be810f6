//! One pattern, parsed and checked.

use super::assertion::{Assertion, Unfit, is_unicode};
use super::extensions::{look_around, with_groups, without_groups};
use super::{Options, Pattern, PatternId, Report};
use lalr_core::diagnostic::Diagnostic;
use lalr_core::fix::{Change, Fix, Loss};
use lalr_runtime::internal::Escaped;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

/// How deep groups may nest. It bounds all recursion over an expression.
const MAX_NESTING: u32 = 50;

#[derive(Clone, Debug)]
pub(super) struct Expression(pub Hir);

/// The characters that a literal's `c` matches; both are the same unless case is ignored.
pub(super) fn cases(c: char, ignore_case: bool) -> [char; 2] {
    if ignore_case { [c.to_ascii_lowercase(), c.to_ascii_uppercase()] } else { [c, c] }
}

/// Whether a part of a pattern is sure to stand where the token starts, and where it ends.
#[derive(Clone, Copy)]
struct Standing {
    at_start: bool,
    at_end: bool,
}

/// What is wrong with a pattern, and what to do about it.
struct Problem(&'static str, &'static str);

/// Checks that a text is a regular expression, as a piece must be. `name` is how messages call it.
pub fn check_syntax<Place>(
    place: Place,
    name: &str,
    text: &str,
    bytes: bool,
) -> Result<Hir, Diagnostic<Place>> {
    let text = with_groups(text);
    let mut parser =
        regex_syntax::ParserBuilder::new().nest_limit(MAX_NESTING).utf8(!bytes).build();
    parser.parse(&text).map_err(|error| {
        let message = format!("{name} is not a valid regular expression");
        let (kind, span) = match &error {
            regex_syntax::Error::Parse(error) => (error.kind().to_string(), error.span()),
            regex_syntax::Error::Translate(error) => (error.kind().to_string(), error.span()),
            _ => return Diagnostic::error(place, message),
        };
        let (before, rest) = text.split_at(span.start.offset);
        let column =
            1 + without_groups(before).rsplit('\n').next().map_or(0, |line| line.chars().count());
        let rest: String = without_groups(rest).chars().take(20).collect();
        let report = Diagnostic::error(place, format!("{message}: {kind}"))
            .note(format!("the fault is at character {column}: `{}`", Escaped(&rest)));
        match &error {
            regex_syntax::Error::Translate(error)
                if *error.kind() == regex_syntax::hir::ErrorKind::InvalidUtf8 =>
            {
                let help =
                    "to read input that is not UTF-8, put `#![bytes]` at the top of the grammar";
                report.fix(Fix::of_changes(help, vec![Change::Bytes], Loss::Nothing))
            }
            _ => report.help(syntax_help(before, &text[before.len()..])),
        }
    })
}

/// Help for a fault between `before` and `rest`, which may be a feature of other regex engines.
fn syntax_help(before: &str, rest: &str) -> &'static str {
    let is_escape = |letters: &str| {
        rest.strip_prefix('\\').is_some_and(|rest| rest.starts_with(|c| letters.contains(c)))
    };
    let group = before.rsplit_once("(?").filter(|(_, flags)| flags.len() <= 1);
    let is_group = |openers: &[&str]| {
        group.is_some_and(|(_, flags)| {
            openers.iter().any(|opener| format!("{flags}{rest}").starts_with(opener))
        })
    };
    if is_escape("123456789kg") || is_group(&["P="]) {
        "a pattern cannot refer back to a group: match how the token begins, and let a \
         `#[scan(function)]` find its end"
    } else if is_group(&["0", "1", "2", "&", "P>"]) {
        "a pattern cannot nest: write a rule, or let a `#[scan(function)]` find the token's end"
    } else if is_group(&[">"]) {
        "the longest match is always taken, so write a plain group: `(?:…)`"
    } else if is_group(&["#"]) {
        "with `(?x)`, a comment runs from `#` to the end of the line"
    } else if is_escape("0e") {
        "write a control character by its code, as in `\\x00` or `\\x1B`"
    } else if is_escape("hRN") {
        "write the characters out: `[ \\t]` for a blank, `\\r?\\n` for a line end"
    } else if is_escape("QE") {
        "text that stands for itself needs no pattern: write it as a \"literal\" in the rule"
    } else if is_escape("Z") {
        "the end of the input is `\\z`"
    } else if rest.starts_with('\\') {
        "the escapes are those of the `regex` crate; a backslash itself is `\\\\`"
    } else {
        "to match one of `\\.+*?()|[]{}^$` itself, put a backslash before it"
    }
}

impl Expression {
    pub fn parse(id: PatternId, pattern: &Pattern, bytes: bool) -> Result<Self, Report> {
        let hir = check_syntax(id, &pattern.name, &pattern.text, bytes)?;
        let mut outcome = check_assertions(&hir, Standing { at_start: true, at_end: true }, bytes);
        if can_be_empty(&hir) {
            let help = match hir.properties().maximum_len() {
                Some(0) if !hir.properties().look_set().is_empty() => {
                    "an assertion is no token by itself: put it on the pattern of the text beside it"
                }
                _ => "write `+` in place of `*`, for example",
            };
            outcome = outcome.and(Err(Problem("matches the empty string", help)));
        }
        match outcome {
            Ok(()) => Ok(Self(hir)),
            Err(Problem(problem, help)) => {
                Err(Diagnostic::error(id, format!("{} {problem}", pattern.name)).help(help))
            }
        }
    }

    pub fn literal(text: &str, options: &Options) -> Self {
        let letters = text.chars().map(|c| {
            let cases = cases(c, options.ignore_case).map(|c| ClassUnicodeRange::new(c, c));
            Hir::class(Class::Unicode(ClassUnicode::new(cases)))
        });
        Self(Hir::concat(letters.collect()))
    }

    pub fn nothing() -> Self {
        Self(Hir::fail())
    }
}

/// Whether it can match no text, if its assertions hold. `regex-syntax` does not know that for an
/// expression with a class that matches nothing.
pub(super) fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Capture(group) => {
            look_around(group.name.as_deref()).is_some() || can_be_empty(&group.sub)
        }
        HirKind::Repetition(repetition) => repetition.min == 0 || can_be_empty(&repetition.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(branches) => branches.iter().any(can_be_empty),
    }
}

/// Whether it never matches any text.
fn is_only_assertions(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Capture(group) => {
            look_around(group.name.as_deref()).is_some() || is_only_assertions(&group.sub)
        }
        HirKind::Repetition(repetition) => is_only_assertions(&repetition.sub),
        HirKind::Concat(parts) | HirKind::Alternation(parts) => {
            parts.iter().all(is_only_assertions)
        }
    }
}

fn check_assertions(hir: &Hir, standing: Standing, bytes: bool) -> Result<(), Problem> {
    const WIDE: &str = "looks at a character of several bytes, which `#![bytes]` does not allow";
    let Standing { at_start, at_end } = standing;
    match hir.kind() {
        HirKind::Empty | HirKind::Literal(_) | HirKind::Class(_) => Ok(()),
        HirKind::Look(_) if !at_start && !at_end => Err(Problem(
            "has `^`, `$`, `\\b` or the like in its middle",
            "they stand at the start or the end of a pattern, or of a branch of its `|`; \
             in the middle, write out the characters that you mean",
        )),
        HirKind::Look(look) if bytes && is_unicode(*look) => {
            Err(Problem(WIDE, "write `(?-u:\\b)`, for which only ASCII makes words"))
        }
        HirKind::Look(_) => Ok(()),
        HirKind::Capture(group) => match look_around(group.name.as_deref()) {
            None => check_assertions(&group.sub, standing, bytes),
            Some(look) if look.is_behind && !at_start => Err(Problem(
                "looks behind from elsewhere than its start",
                "put `(?<=…)` or `(?<!…)` first in the pattern, or in a branch of its `|`; \
                 to pass over escaped quotes, write `\"([^\"\\\\]|\\\\.)*\"`",
            )),
            Some(look) if !look.is_behind && !at_end => Err(Problem(
                "looks ahead from elsewhere than its end",
                "put `(?=…)` or `(?!…)` last in the pattern, or in a branch of its `|`; \
                 to rule out a first character, write a class such as `[\\w--\\d]`",
            )),
            Some(look) => match Assertion::of_look_around(look, &group.sub, bytes) {
                Ok(_) => Ok(()),
                Err(Unfit::TooLong) => Err(Problem(
                    "looks around at more than one character or class",
                    "write one character or class, as in `(?![0-9.])`; `#[scan(function)]` can look further",
                )),
                Err(Unfit::Wide) => {
                    Err(Problem(WIDE, "write a class of bytes, such as `(?-u:\\w)`"))
                }
            },
        },
        HirKind::Repetition(repetition) => {
            let is_once = repetition.max.is_some_and(|max| max <= 1);
            let standing = Standing { at_start: at_start && is_once, at_end: at_end && is_once };
            check_assertions(&repetition.sub, standing, bytes)
        }
        HirKind::Alternation(branches) => {
            branches.iter().try_for_each(|branch| check_assertions(branch, standing, bytes))
        }
        HirKind::Concat(parts) => {
            let first =
                parts.iter().position(|part| !is_only_assertions(part)).unwrap_or(parts.len());
            let last = parts.iter().rposition(|part| !is_only_assertions(part)).unwrap_or(0);
            parts.iter().enumerate().try_for_each(|(index, part)| {
                let standing = Standing {
                    at_start: at_start && index <= first,
                    at_end: at_end && index >= last,
                };
                check_assertions(part, standing, bytes)
            })
        }
    }
}
