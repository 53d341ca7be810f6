//! From token patterns to a lexer.
//!
//! Patterns are parsed by `regex-syntax`. The automaton is our own and reads classes of characters,
//! not bytes: in UTF-8 one Unicode identifier takes hundreds of states, which would be slow to
//! determinise in the unoptimised macro and too many to emit as code. Here it takes two.
//!
//! A [`Lexicon`] is the patterns, each checked alone. A [`Lexer`] is made of it once the grammar is
//! analysed, since with `#![contextual]` it depends on the parser's states.

mod advice;
mod alphabet;
mod assertion;
mod contextual;
mod dfa;
mod expression;
mod extensions;
mod lexicon;
mod nfa;
mod plain;
mod steering;
mod subsets;
mod tables;

pub use dfa::{BehindId, Dfa, DfaState, EntryId, Winner};
pub use expression::check_syntax;
pub use extensions::{TooLong, pieces_of, with_pieces};
pub use lalr_core::PatternId;
pub use lexicon::{GapId, Gaps, Joint, Layout, Lexicon, Options};
pub use tables::LexerTables;

use lalr_core::diagnostic::{Diagnostic, Subject};
use lalr_core::fix::Placing;
use lalr_core::limits::MAX_LEXER_STATES;
use lalr_core::{Analysis, Grammar, IdVec, StateId, TerminalId, TerminalSet};

#[derive(Clone, Debug)]
pub struct Pattern {
    /// How messages call it.
    pub name: String,
    pub role: Role,
    pub text: String,
    /// Whether `text` stands for itself, or is a regular expression.
    pub literal: bool,
    pub priority: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Token(TerminalId),
    /// With the number of its action among those of skips, if it has one.
    Skip {
        action: Option<u32>,
    },
    /// What `layout` makes its tokens of.
    LineEnd,
}

impl Pattern {
    /// The pattern that `layout` adds. Any other that matches the same text beats it.
    pub fn line_end() -> Self {
        let name = "the line end of `layout`".into();
        Self {
            name,
            role: Role::LineEnd,
            text: r"\r\n|\r|\n".into(),
            literal: false,
            priority: i64::MIN,
        }
    }

    pub fn terminal(&self) -> Option<TerminalId> {
        match self.role {
            Role::Token(terminal) => Some(terminal),
            Role::Skip { .. } | Role::LineEnd => None,
        }
    }

    /// Of two patterns that match the same text, the stronger wins.
    fn strength(&self) -> (bool, i64) {
        (self.literal, self.priority)
    }
}

/// What a context does with a match of one pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Treatment {
    /// What its [`Role`] says.
    AsDeclared,
    /// It is a token, and is skipped there.
    Skipped,
    /// Only the exact candidates can tell whether it may be skipped.
    Unsure,
}

#[derive(Clone, Debug)]
pub struct Lexer {
    pub lexicon: Lexicon,
    /// It has an entry for each context. A contextual lexer then has one for each pattern.
    pub dfa: Dfa,
    /// By context. A lexer that is not contextual has one.
    pub treatments: IdVec<EntryId, IdVec<PatternId, Treatment>>,
    /// The literals that are found by their text, since a pattern matches them too.
    pub keywords: Vec<PatternId>,
    /// The patterns that win on the text of some keyword.
    pub keyword_hosts: Vec<PatternId>,
    pub steering: Option<Steering>,
}

/// How the parser's states steer a contextual lexer.
#[derive(Clone, Debug)]
pub struct Steering {
    pub contexts: IdVec<StateId, EntryId>,
    /// The gap before each token that a state shifts, where that is not the usual one.
    pub gaps: IdVec<StateId, Vec<(TerminalId, GapId)>>,
    /// By token: those that another reading may find in its place, itself among them.
    pub rivals: IdVec<TerminalId, TerminalSet>,
    /// The keywords of the `#[word]`.
    pub reserved: Vec<PatternId>,
}

/// What a message about a lexer points at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Pattern(PatternId),
    /// The first `#[skip(…)]` with this setting.
    Gap(GapId),
    Grammar(Subject),
}

type Report = Diagnostic<PatternId>;

/// A grammar with its analysis.
#[derive(Clone, Copy)]
pub struct Parser<'a> {
    pub grammar: &'a Grammar,
    pub analysis: &'a Analysis,
}

impl Lexer {
    /// There is no lexer if there is an error, here or in the lexicon, nor is there a contextual one
    /// without a parser.
    pub fn new(
        lexicon: &Lexicon,
        parser: Option<Parser>,
    ) -> (Option<Self>, Vec<Diagnostic<Place>>) {
        let built = match parser {
            _ if !lexicon.options.contextual => plain::build(lexicon, parser),
            Some(parser) => contextual::build(lexicon, parser),
            None => return (None, Vec::new()),
        };
        match built {
            Ok((lexer, warnings)) if lexicon.is_sound => (Some(lexer), warnings),
            Ok(_) => (None, Vec::new()),
            Err(errors) => (None, errors),
        }
    }

    /// The entry from which a pattern is found wherever it can come.
    pub fn entry_for(&self, pattern: PatternId) -> EntryId {
        match self.steering {
            Some(_) => EntryId(self.treatments.len() as u32 + pattern.0),
            None => EntryId(0),
        }
    }
}

/// A lexer with its warnings, or errors.
type Built = Result<(Lexer, Vec<Diagnostic<Place>>), Vec<Diagnostic<Place>>>;

fn too_large(lexicon: &Lexicon, nfa::TooLarge(id): nfa::TooLarge) -> Vec<Diagnostic<Place>> {
    let message = format!("{} makes the lexer too large", lexicon.patterns[id].name);
    let error = Diagnostic::error(Place::Pattern(id), message)
        .note(format!("the limit is {MAX_LEXER_STATES} states, or fewer big ones"))
        .help("match less exactly, and check the rest in an action or with `#[scan]`");
    vec![error]
}

fn report_tie(lexicon: &Lexicon, tie: &subsets::Tie) -> Diagnostic<Place> {
    let [first, second] = tie.patterns;
    let [first_name, second_name] = tie.patterns.map(|id| &lexicon.patterns[id].name);
    let text = lalr_runtime::internal::Escaped(&tie.text);
    Diagnostic::error(
        Place::Pattern(second),
        format!("{first_name} and {second_name} both match `{text}`"),
    )
    .related(Place::Pattern(first), "the other pattern")
}

/// Refuses a pattern that takes a line end away from `layout`, if `entry` has one.
fn report_line_end(lexicon: &Lexicon, dfa: &Dfa, entry: EntryId) -> Vec<Diagnostic<Place>> {
    if lexicon.options.layout.is_none() {
        return Vec::new();
    }
    let winners = |text| dfa.coverage(entry, text, &lexicon.options).winners;
    let newline_takers = [winners("\n"), winners("\r\n")].concat();
    // A token such as `.+` matches a lone `\r` too, and only a skip would hide that from the parser.
    let mut return_takers = winners("\r");
    return_takers.retain(|&id| matches!(lexicon.patterns[id].role, Role::Skip { .. }));
    let report = |id: PatternId| {
        let Pattern { name, role, .. } = &lexicon.patterns[id];
        let help = match role {
            Role::LineEnd => return None,
            Role::Skip { .. } => {
                r"keep line ends out of it: write `[ \t]+` in place of `\s+`, for example"
            }
            Role::Token(_) => "write the token that `layout` declares where a line ends",
        };
        let example = if newline_takers.contains(&id) { r"\n" } else { r"\r" };
        let message = format!(
            "{name} matches a line end alone, such as `{example}`, which belongs to `layout`"
        );
        let place = Place::Pattern(id);
        let error = Diagnostic::error(place, message);
        Some(match (role, &*lexicon.patterns[id].text) {
            (Role::Skip { .. }, r"\s+" | r"[^\S\n]+" | r"[ \t\r]+" | r"[ \t\r\n]+") => {
                error.edit(help, Placing::Instead.edit(place, r#"r"[ \t]+""#))
            }
            _ => error.help(help),
        })
    };
    let takers = lalr_core::sorted_set(newline_takers.iter().copied().chain(return_takers));
    takers.into_iter().filter_map(report).collect()
}
