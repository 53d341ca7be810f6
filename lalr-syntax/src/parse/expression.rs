//! Finds where a Rust expression or pattern ends.
//!
//! Expressions are not parsed, only delimited. That way a half-typed action still reaches the
//! editor as it is, rustc's own messages describe its faults, and no nesting can overflow our stack.
//!
//! An expression ends at a `,` or `=>` outside all brackets. Round, square and curly brackets are
//! single tokens already. That leaves two kinds that can hold a comma, and both look like operators:
//!
//! ```text
//! a | b, …        |a, b| a, …
//! a < b, …        f::<A, B>(), …      <Pair<A, B>>::new(), …      x as Pair<A, B>, …
//! ```
//!
//! What tells them apart is the token before: after an operand they are operators, and elsewhere
//! they open brackets. So it is enough to know the [`Position`] that each token leads to.

use super::cursor::Cursor;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// The keywords after which an operand begins.
const PREFIXES: [&str; 10] =
    ["async", "break", "const", "if", "in", "match", "move", "mut", "return", "while"];
/// The keywords after which a type goes on.
const TYPE_PREFIXES: [&str; 7] = ["const", "dyn", "extern", "fn", "for", "mut", "unsafe"];
/// Other keywords that can stand beside an operand, or beside the ABI of a function's type.
const WORDS_BETWEEN_OPERANDS: [&str; 13] = [
    "as", "become", "const", "do", "else", "fn", "gen", "in", "mut", "ref", "static", "use",
    "yield",
];

#[derive(Clone, Copy)]
enum Position {
    BeforeOperand,
    AfterOperand,
    /// After `as`, `->`, or a prefix such as `&` that follows one of them.
    BeforeType,
    /// After a name in a type, where `<` opens its arguments.
    AfterTypeName,
}

impl Cursor {
    pub fn expression(&mut self) -> TokenStream {
        let start = self.at;
        if self.is_lone_block() {
            self.at += 1;
        } else {
            let mut position = Position::BeforeOperand;
            while !self.ends_expression() && !self.begins_other_operand(position) {
                position = self.step(position);
            }
        }
        self.since(start)
    }

    /// The tokens up to a `,`, `=>`, `=`, `;`, `if` or `in`.
    pub fn pattern(&mut self) -> TokenStream {
        let start = self.at;
        while !self.ends_expression() {
            if self.has_joined("..=") {
                self.at += 3;
            } else if self.has(0, "=") || self.has(0, ";") || self.is_any_word(&["if", "in"]) {
                break;
            } else if self.has(0, "<") {
                self.skip_angles();
            } else {
                self.at += 1;
            }
        }
        self.since(start)
    }

    fn ends_expression(&self) -> bool {
        self.is_done() || self.has(0, ",") || self.has(0, "=>")
    }

    /// Whether a name or a literal follows a whole operand, which in Rust it never does. A comma is
    /// then missing.
    fn begins_other_operand(&self, position: Position) -> bool {
        let is_operand = |token: &TokenTree| match token {
            TokenTree::Ident(word) => !WORDS_BETWEEN_OPERANDS.iter().any(|keyword| word == keyword),
            TokenTree::Group(group) => group.delimiter() != Delimiter::None,
            TokenTree::Literal(_) => true,
            TokenTree::Punct(punct) => punct.as_char() == '?',
        };
        let comes_next = match self.peek(0) {
            Some(TokenTree::Punct(_)) => self.has(0, "#"),
            Some(TokenTree::Group(_)) | None => false,
            Some(token) => is_operand(token),
        };
        matches!(position, Position::AfterOperand | Position::AfterTypeName)
            && comes_next
            && self.before().last().is_some_and(is_operand)
    }

    /// As in a `match`, a block needs no comma after it.
    fn is_lone_block(&self) -> bool {
        self.group(0, Delimiter::Brace).is_some()
            && matches!(self.punct(1), None | Some('#' | '='))
            && !self.is_word(1, "as")
            && !self.has(1, "==")
    }

    /// Steps over at least one token.
    fn step(&mut self, position: Position) -> Position {
        if self.eat("->") || self.eat_word("as") {
            return Position::BeforeType;
        }
        match position {
            Position::BeforeOperand => self.step_before_operand(),
            Position::AfterOperand => self.step_after_operand(),
            Position::BeforeType => self.step_before_type(),
            Position::AfterTypeName if self.eat("::") => Position::BeforeType,
            Position::AfterTypeName if self.has(0, "<") && !self.has(1, "=") => {
                self.skip_angles();
                Position::AfterOperand
            }
            Position::AfterTypeName => self.step_after_operand(),
        }
    }

    fn step_before_operand(&mut self) -> Position {
        if self.has(0, "<") {
            self.skip_angles();
            return Position::AfterOperand;
        }
        if self.eat("|") {
            while !self.is_done() && !self.eat("|") {
                self.at += 1;
            }
        } else if self.is_word(0, "for") && self.has(1, "<'") {
            self.at += 1;
            self.skip_angles();
        } else if self.eat_word("let") || self.eat_word("for") {
            self.pattern();
        } else if self.eat("?") {
            // That of LALRPOP's `=>?`, which has an error of its own.
        } else if self.eat("#") {
            self.eat_group(Delimiter::Bracket);
        } else if self.eat("'") {
            self.eat_ident();
        } else {
            return self.step_plainly();
        }
        Position::BeforeOperand
    }

    fn step_after_operand(&mut self) -> Position {
        // The second half of such an operator opens no bracket.
        if self.has_joined("||") || self.has_joined("<<") {
            self.at += 2;
            return Position::BeforeOperand;
        }
        self.step_plainly()
    }

    /// Steps over one token that opens no bracket.
    fn step_plainly(&mut self) -> Position {
        let is_operator = self.punct(0).is_some_and(|punct| punct != '?');
        let operand_follows = is_operator || self.is_any_word(&PREFIXES);
        self.at += 1;
        if operand_follows { Position::BeforeOperand } else { Position::AfterOperand }
    }

    fn step_before_type(&mut self) -> Position {
        if self.has(0, "<") {
            self.skip_angles();
            return Position::AfterTypeName;
        }
        if self.eat("'") {
            self.eat_ident();
            return Position::BeforeType;
        }
        let position = if self.punct(0).is_some() || self.is_any_word(&TYPE_PREFIXES) {
            Position::BeforeType
        } else if self.ident(0).is_some() && !self.is_word(0, "_") {
            Position::AfterTypeName
        } else {
            Position::AfterOperand
        };
        self.at += 1;
        position
    }

    /// Steps over `<…>`.
    pub fn skip_angles(&mut self) {
        debug_assert!(self.has(0, "<"));
        let mut depth = 0;
        while !(self.is_done() || depth == 1 && self.has(0, "=>")) {
            if self.eat("->") {
                continue;
            }
            depth += i64::from(self.has(0, "<")) - i64::from(self.has(0, ">"));
            self.at += 1;
            if depth == 0 {
                return;
            }
        }
    }
}
