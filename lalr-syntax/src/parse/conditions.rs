//! `#[cfg(…)]`. What it leaves out is read all the same, so its syntax errors are reported as they
//! are in Rust, and it is then kept apart from the grammar.

use super::Parser;
use super::attributes::Attributes;
use super::cursor::{Cursor, name_of};
use crate::report::error;
use crate::{CfgOption, Question};
use proc_macro2::{Delimiter, TokenStream};

/// The macro learns one option in each nested expansion, and rustc allows 128 of those.
const MAX_OPTIONS: usize = 100;
/// How deep `all`, `any` and `not` may nest.
const MAX_NESTING: usize = 32;

/// Evaluates conditions, and notes what they ask.
pub(super) struct Conditions<'o> {
    /// The options that are set.
    set: &'o [CfgOption],
    pub questions: Vec<Question>,
    has_too_many: bool,
}

impl<'o> Conditions<'o> {
    pub fn new(set: &'o [CfgOption]) -> Self {
        Self { set, questions: Vec::new(), has_too_many: false }
    }

    /// The values of conditions with commas between them. `None` if one is malformed.
    fn list(&mut self, cursor: &mut Cursor, depth: usize) -> Option<Vec<bool>> {
        let mut values = Vec::new();
        while !cursor.is_done() {
            values.push(self.condition(cursor, depth)?);
            if !cursor.eat(",") && !cursor.is_done() {
                return None;
            }
        }
        Some(values)
    }

    fn condition(&mut self, cursor: &mut Cursor, depth: usize) -> Option<bool> {
        cursor.open_fragment();
        if let Some(operands) = cursor.group(1, Delimiter::Parenthesis).cloned() {
            let operator = cursor.ident(0).filter(|_| depth < MAX_NESTING)?.to_string();
            cursor.at += 2;
            let values = self.list(&mut Cursor::inside(&operands), depth + 1)?;
            return match (&*operator, &values[..]) {
                ("all", _) => Some(!values.contains(&false)),
                ("any", _) => Some(values.contains(&true)),
                ("not", [value]) => Some(!value),
                _ => None,
            };
        }
        if cursor.eat_word("true") {
            return Some(true);
        }
        if cursor.eat_word("false") {
            return Some(false);
        }
        let start = cursor.at;
        let option = cursor.eat_cfg_option()?;
        let is_set = self.set.contains(&option);
        self.note(Question { option, tokens: cursor.since(start) });
        Some(is_set)
    }

    fn note(&mut self, question: Question) {
        if self.questions.iter().any(|known| known.option == question.option) {
            return;
        }
        if self.questions.len() < MAX_OPTIONS {
            self.questions.push(question);
        } else {
            self.has_too_many = true;
        }
    }
}

impl Parser<'_> {
    /// Whether all `#[cfg]`s among the attributes hold. A malformed one leaves nothing out.
    pub(super) fn is_enabled(&mut self, attributes: &mut Attributes) -> bool {
        let had_too_many = self.conditions.has_too_many;
        let results = attributes.take_each("cfg", |cursor| {
            let [holds] = self.conditions.list(cursor, 0)?[..] else { return None };
            Some(holds)
        });
        if let Some(&(_, extent)) = results.last()
            && self.conditions.has_too_many != had_too_many
        {
            let message = format!("the grammar depends on more than {MAX_OPTIONS} `cfg` options");
            let help = "let one option stand for several that go together";
            self.reports.push(error(extent, message).help(help));
        }
        results.iter().all(|&(holds, _)| holds)
    }

    /// Reads an item or a token with `read`: into the grammar if it is enabled, or else into a tree
    /// of its own.
    pub(super) fn conditionally<T>(
        &mut self,
        mut attributes: Attributes,
        read: impl FnOnce(&mut Self, Attributes) -> T,
    ) -> T {
        if self.is_enabled(&mut attributes) {
            return read(self, attributes);
        }
        let grammar = std::mem::take(&mut self.tree);
        let has_header = std::mem::take(&mut self.has_header);
        let result = read(self, attributes);
        let left_out = std::mem::replace(&mut self.tree, grammar);
        self.tree.left_out.push(left_out);
        self.has_header = has_header;
        result
    }
}

impl Cursor {
    /// Takes no more than rustc does. It would keep both branches of a question that it refuses.
    fn eat_cfg_option(&mut self) -> Option<CfgOption> {
        let ident = self.eat_ident()?;
        let is_keyword = syn::parse2::<syn::Ident>(quote::quote!(#ident)).is_err();
        if is_keyword || ident == "$crate" {
            return None;
        }
        let mut value = None;
        if self.eat("=") {
            self.literal().filter(|literal| literal.suffix().is_empty())?;
            value = Some(self.eat_string()?.0);
        }
        Some(CfgOption { name: name_of(&ident), value })
    }
}

/// The option that these tokens are, if they are one.
pub fn cfg_option(tokens: TokenStream) -> Option<CfgOption> {
    let mut cursor = Cursor::new(tokens, proc_macro2::Span::call_site());
    cursor.eat_cfg_option().filter(|_| cursor.is_done())
}
