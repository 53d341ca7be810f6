//! Help for the slips that newcomers make in an alternative, and for the habits that they bring
//! from LALRPOP, pest and yacc. Nothing here accepts anything: it only finds better words for an
//! error, and the edit that mends it.

use super::cursor::{Cursor, is_punct, name_of};
use super::rules::symbol;
use crate::report::error;
use crate::{Extent, Report};
use lalr_core::fix::{Edit, Fix, Placing};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use rustc_hash::FxHashSet;

/// Every name that could be a symbol, found before the grammar is read. It has other words too.
pub(super) fn possible_symbols(grammar: &TokenStream) -> FxHashSet<String> {
    let mut names: FxHashSet<String> = crate::lower::built_in_names().map(String::from).collect();
    let mut in_tokens_block = false;
    let mut pending: Vec<_> = grammar.clone().into_iter().collect();
    pending.reverse();
    while let Some(token) = pending.pop() {
        match token {
            TokenTree::Ident(word) => {
                in_tokens_block |= word == "tokens";
                names.insert(name_of(&word));
            }
            TokenTree::Group(group) => {
                let is_block =
                    group.delimiter() == Delimiter::Brace && std::mem::take(&mut in_tokens_block);
                if is_block || group.delimiter() == Delimiter::None {
                    let inside: Vec<_> = group.stream().into_iter().collect();
                    pending.extend(inside.into_iter().rev());
                }
            }
            _ => {}
        }
    }
    names
}

/// All tokens of a stream, and those in its groups, in the order of the text.
pub(super) fn flattened(stream: TokenStream) -> Vec<TokenTree> {
    let mut all = Vec::new();
    let mut open = vec![stream.into_iter()];
    while let Some(rest) = open.last_mut() {
        let Some(token) = rest.next() else {
            open.pop();
            continue;
        };
        if let TokenTree::Group(group) = &token {
            open.push(group.stream().into_iter());
        }
        all.push(token);
    }
    all
}

fn words(stream: TokenStream) -> impl Iterator<Item = String> {
    flattened(stream).into_iter().filter_map(|token| match token {
        TokenTree::Ident(word) => Some(name_of(&word)),
        _ => None,
    })
}

impl Cursor {
    fn ends_symbols(&self) -> bool {
        self.is_done() || self.has(0, ",") || self.has(0, "=>")
    }

    /// The places of all `mark`s from here to the end of the alternative's symbols.
    fn all_ahead(&self, mark: &str) -> Vec<Extent> {
        let has_more = |&ahead: &usize| self.peek(ahead).is_some() && !self.has(ahead, "=>");
        let found = (0..).take_while(has_more).take_while(|&ahead| !self.has(ahead, ","));
        found
            .filter(|&ahead| self.has(ahead, mark))
            .flat_map(|ahead| self.peek(ahead))
            .map(|t| t.span().into())
            .collect()
    }

    /// An action without its `=>`, in the alternative that begins here. If it `was_read` as symbols,
    /// it takes more evidence. The cursor is left anywhere.
    pub(super) fn missing_arrow(
        &mut self,
        symbols: &FxHashSet<String>,
        was_read: bool,
    ) -> Option<Report> {
        let mut bound: Vec<String> = self.eat_span_binding().into_iter().flat_map(words).collect();
        let first = self.at;
        loop {
            let start = self.at;
            if self.ends_symbols() {
                return None;
            }
            if self.eat_mark().is_some() {
                continue;
            }
            if let Some(binding) = self.eat_binding() {
                bound.extend(words(binding));
                symbol(self, 0).ok()?;
                continue;
            }
            let is_known = |word: String| symbols.contains(&word);
            let is_symbol = symbol(self, 0).is_ok()
                && !self.has(0, "::")
                && (self.since(start).into_iter().any(|t| matches!(t, TokenTree::Group(_)))
                    && flattened(self.since(start)).iter().any(|token| is_punct(token, ":"))
                    || words(self.since(start)).all(is_known));
            if !is_symbol {
                self.at = start;
                break;
            }
        }
        let start = self.at;
        let is_value = match self.peek(0)? {
            TokenTree::Punct(_) => {
                (self.has(0, "-") || self.has(0, "!") || self.has(0, "&")) && !self.has(0, "->")
            }
            TokenTree::Literal(_) => !matches!(
                self.literal(),
                Some(
                    syn::Lit::Char(_) | syn::Lit::Str(_) | syn::Lit::Byte(_) | syn::Lit::ByteStr(_)
                )
            ),
            TokenTree::Group(group) => group.delimiter() != Delimiter::Bracket && !self.is_count(),
            TokenTree::Ident(_) => true,
        };
        let is_constant = self.is_any_word(&["true", "false", "None"]);
        let is_group = self.group(0, Delimiter::Parenthesis).is_some();
        let action = self.expression();
        let uses_binding = words(action.clone()).any(|word| bound.contains(&word));
        // Among symbols, a colon is that of a binding.
        let foreign = if was_read { ":#" } else { ";@#~" };
        let is_rust = !action.into_iter().any(|token| is_punct(&token, foreign));
        let has_evidence = uses_binding || is_constant || !(was_read || is_group);
        if start == first
            || !is_value
            || !is_rust
            || !has_evidence
            || !(self.is_done() || self.has(0, ","))
        {
            return None;
        }
        let extent = self.extent(start);
        let report = error(extent, "expected `=>` before this action");
        Some(report.edit("an action follows `=>`", Placing::Before.edit(extent, "=> ")))
    }

    /// LALRPOP's `<name:Symbol>`, in the alternative that begins here. The cursor is left anywhere.
    pub(super) fn angled_bindings(&mut self) -> Option<Report> {
        let mut edits: Vec<Edit<Extent>> = Vec::new();
        while !self.ends_symbols() {
            if !self.has(0, "<") {
                self.at += 1;
                continue;
            }
            let name = 1 + usize::from(self.is_word(1, "mut"));
            let is_binding = self.ident(name).is_some() && self.has(name + 1, ":");
            let is_argument = matches!(self.before().last(), Some(TokenTree::Ident(_)));
            let start = self.at;
            self.skip_angles();
            let Extent { first, last } = self.extent(start);
            if (is_binding || !is_argument)
                && self.before().last().is_some_and(|end| is_punct(end, ">"))
            {
                edits.extend([first, last].map(|bracket| Placing::Instead.edit(bracket, "")));
            }
        }
        let report = error(edits.first()?.place, "a binding has no angle brackets");
        Some(report.fix(Fix::of_edits("write `name:symbol`", edits)))
    }

    /// Whether `{2}` or `{2,4}` comes next, where that cannot be an action.
    fn is_count(&self) -> bool {
        let Some(group) = self.group(0, Delimiter::Brace) else { return false };
        let is_part =
            |token: TokenTree| matches!(token, TokenTree::Literal(_)) || is_punct(&token, ",");
        let has_comma = group.stream().into_iter().any(|token| is_punct(&token, ","));
        let is_last = self.peek(1).is_none() || self.has(1, ",");
        !group.stream().is_empty()
            && group.stream().into_iter().all(is_part)
            && (has_comma || !is_last)
    }

    /// The error for a `|` between alternatives.
    pub(super) fn bar_between_alternatives(&self) -> Report {
        let edits =
            self.all_ahead("|").into_iter().map(|bar| Placing::Instead.edit(bar, ",")).collect();
        let help = "write `,` here, or put a choice in parentheses: `(a | b)`";
        error(self.span(), "alternatives are separated by `,`").fix(Fix::of_edits(help, edits))
    }

    /// The error for a next token that begins no symbol. `is_nested` says that it is in a group.
    pub(super) fn no_symbol(&self, is_nested: bool) -> Report {
        let report = error(self.span(), "expected a symbol");
        let instead = |text: &str| Placing::Instead.edit(self.span(), text);
        let is_try = |inside| Cursor::inside(inside).is_word(0, "try");
        let help = match (self.literal(), self.punct(0)) {
            (Some(syn::Lit::Char(_)), _) if self.has(1, "..") => {
                "a range of characters is a pattern: declare `token NAME = \"[a-z]\";`"
            }
            (Some(syn::Lit::Char(c)), _) => {
                let text = format!("{:?}", c.value().to_string());
                return report
                    .edit(format!("a literal token is a string: write {text}"), instead(&text));
            }
            (Some(syn::Lit::ByteStr(_) | syn::Lit::Byte(_)), _) => super::tokens::BYTES_HELP,
            (_, Some('-')) if self.has(0, "->") && !is_nested => {
                return report.edit("an action follows `=>`, not `->`", instead("="));
            }
            (_, Some('=')) if !is_nested => {
                return report.edit("an action follows `=>`", instead("=>"));
            }
            (_, Some(';')) if !is_nested => {
                return report.edit("alternatives are separated by `,`", instead(","));
            }
            (_, Some('~')) => {
                let edits =
                    self.all_ahead("~").into_iter().map(|tilde| Placing::Instead.edit(tilde, ""));
                return report.fix(Fix::of_edits(
                    "symbols follow each other with nothing between them",
                    edits.collect(),
                ));
            }
            (_, Some('@')) if self.is_word(1, "L") || self.is_word(1, "R") => {
                "`at @` at the start of an alternative binds its span, and `spanned<X>` gives that of a symbol"
            }
            (_, Some('@')) => {
                "`name @` binds the span of the whole alternative, and stands at its start"
            }
            (_, Some('<')) => "a binding is written `name:symbol`",
            (_, Some('%')) if self.is_word(1, "prec") => {
                "write `#[prec(NAME)]` before the alternative"
            }
            (_, Some('%')) if self.is_word(1, "empty") => {
                "the empty alternative is written `=> value`, or `=> ()`"
            }
            (_, Some('!')) if self.peek(1).is_none() || self.has(1, "=>") || self.has(1, ",") => {
                "the symbol at which recovery resumes is `error`"
            }
            (_, Some('!' | '&')) => {
                "a rule has no predicates: a pattern can end in `(?!x)` or `(?=x)`, and `#[try]` \
                 chooses between alternatives that begin alike"
            }
            (_, Some('^')) => {
                "for literals in any letter case, put `#![ignore_case]` at the top of the grammar"
            }
            (_, Some('#')) if self.group(1, Delimiter::Bracket).is_some_and(is_try) => {
                "`#[try]` has no arguments, and stands before a whole symbol with its binding: `#[try] x:symbol`"
            }
            (_, Some('#')) => {
                "an attribute stands at the start of its alternative; is a `,` missing?"
            }
            _ if self.is_count() => {
                "a rule has no counted repetition: write `X{2,4}` out as `X X (X X?)?`, or check \
                 the length of `X+` in the action"
            }
            _ if self.group(0, Delimiter::Brace).is_some() => "an action follows `=>`",
            _ if self.group(0, Delimiter::Bracket).is_some() => {
                "an optional part is written `(a b)?`"
            }
            _ => {
                "a symbol is a \"literal\", the name of a token or a rule, or a group in parentheses"
            }
        };
        report.help(help)
    }

    /// Help for an item in the notation of another generator. Its first word has been read.
    pub(super) fn foreign_item(&self, word: &str) -> Option<String> {
        let has_body = |ahead| self.group(ahead, Delimiter::Brace).is_some();
        Some(match word {
            "grammar" => {
                "the header is `impl YourType;`, and a parser's parameters are fields of that type"
                    .into()
            }
            "extern" if has_body(0) => {
                "tokens of your own lexer are declared in `tokens YourToken { … }`".into()
            }
            "match" if has_body(0) => {
                "patterns are declared by `token NAME = r\"…\";` and `skip r\"…\";`".into()
            }
            "WHITESPACE" | "COMMENT" if self.has(0, "=") => {
                "what stands between tokens is declared by `skip r\"…\";`".into()
            }
            _ if self.has(0, "=") && self.has(1, "@") => {
                format!("a token is written `token {word} = r\"…\";`")
            }
            _ if self.has(0, "=") || self.has(0, ":") => format!(
                "a rule is written `rule {word} -> Type {{ a b => value, c => value }}`, with `,` between its alternatives"
            ),
            _ => return None,
        })
    }
}

/// What an action has from LALRPOP or yacc, if anything.
pub(super) fn foreign_action(action: &TokenStream) -> Option<Report> {
    let tokens = flattened(action.clone());
    if let Some(first) = tokens.first().filter(|first| is_punct(first, "?")) {
        let help = "write `=>`: any action may use `?` or `return Err(…)`, given `type Error = YourError;`";
        return Some(error(first.span(), "there is no `=>?`").help(help));
    }
    // Macros can give any tokens a meaning.
    if tokens
        .windows(2)
        .any(|pair| matches!(pair[0], TokenTree::Ident(_)) && is_punct(&pair[1], "!"))
    {
        return None;
    }
    tokens.windows(2).enumerate().find_map(|(at, pair)| {
        let follows_path = at > 0
            && (matches!(tokens[at - 1], TokenTree::Ident(_)) || is_punct(&tokens[at - 1], ":"));
        let spelling = match pair {
            [open, close] if is_punct(open, "<") && is_punct(close, ">") && !follows_path => {
                "<>".into()
            }
            [dollar, TokenTree::Literal(number)] if is_punct(dollar, "$") => format!("${number}"),
            [dollar, again] if is_punct(dollar, "$") && is_punct(again, "$") => "$$".into(),
            _ => return None,
        };
        let place = Extent { first: pair[0].span(), last: pair[1].span() };
        let help = "bind each symbol that the action needs, as in `a:e \"+\" b:e => a + b`";
        Some(error(place, format!("an action has no `{spelling}`")).help(help))
    })
}
