//! Rules, their alternatives and their symbols.

use super::Parser;
use super::attributes::Attributes;
use super::cursor::{Cursor, Parsed, fail, is_punct, name_of};
use super::fragments::with_operands_parenthesised;
use super::slips::foreign_action;
use crate::ast::{Alternative, Form, Key, Part, Repetition, Rule, Symbol, Tree};
use crate::report::error;
use crate::{Extent, Report, Ty};
use lalr_core::Preference;
use lalr_core::fix::Placing;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use rustc_hash::FxHashSet;

/// How deep groups, arguments and repetitions may nest.
const MAX_NESTING: usize = 32;

impl Parser<'_> {
    pub(super) fn rule(
        &mut self,
        cursor: &mut Cursor,
        visibility: Option<TokenStream>,
        attributes: &mut Attributes,
    ) -> Parsed<()> {
        let keyword = cursor.extent(cursor.at.saturating_sub(1)).first;
        let Some(ident) = cursor.eat_ident() else {
            return cursor.fail("expected the rule's name", "write `rule name -> Type { … }`");
        };
        let mut rule = Rule {
            visibility,
            keyword,
            docs: attributes.docs(),
            inline: attributes.flag("inline").is_some(),
            label: super::tokens::label(attributes),
            skips: super::lexing::skips(attributes),
            lints: attributes.lints(),
            name: name_of(&ident),
            parameters: Vec::new(),
            parameter_spans: Vec::new(),
            ty: None,
            alternatives: Vec::new(),
            left_out: Vec::new(),
            ident,
        };
        let result = self.rule_rest(cursor, &mut rule);
        if result.is_err() {
            rule.alternatives.push(Alternative::broken(rule.ident.span().into()));
        }
        self.tree.rules.push(rule);
        result
    }

    fn rule_rest(&mut self, cursor: &mut Cursor, rule: &mut Rule) -> Parsed<()> {
        if cursor.eat("<") {
            while !cursor.eat(">") {
                let span = cursor.span();
                match cursor.eat_ident().map(|ident| name_of(&ident)) {
                    Some(name) if rule.parameters.contains(&name) => {
                        return fail(
                            span,
                            format!("parameter `{name}` is there twice"),
                            "rename one",
                        );
                    }
                    Some(name) if cursor.eat(",") || cursor.has(0, ">") => {
                        rule.parameters.push(name);
                        rule.parameter_spans.push(span);
                    }
                    _ => {
                        return fail(
                            span,
                            "expected the name of a parameter",
                            "write `rule pair<A, B>`; lifetimes and bounds go on the `impl` header",
                        );
                    }
                }
            }
        }
        if cursor.has(0, ":") {
            self.reports.push(error(cursor.span(), "a rule's type follows `->`").edit(
                format!("write `rule {} -> Type {{ … }}`", rule.name),
                Placing::Instead.edit(cursor.span(), " ->"),
            ));
        }
        if cursor.eat("->") || cursor.eat(":") {
            rule.ty = Some(self.or_report(cursor.ty()).unwrap_or_else(Ty::unknown));
        }
        if cursor.has(0, "=") && cursor.group(1, Delimiter::Brace).is_some() {
            let report = error(cursor.span(), "a rule has no `=`");
            self.reports.push(report.edit("remove it", Placing::Instead.edit(cursor.span(), "")));
            cursor.at += 1;
        }
        let Some(body) = cursor.eat_group(Delimiter::Brace) else {
            let help = format!("write `rule {} -> Type {{ alternative, … }}`", rule.name);
            return fail(
                rule.ident.span(),
                "expected the alternatives of this rule in `{ … }`",
                help,
            );
        };
        if cursor.has(0, ";") || cursor.has(0, ",") {
            self.reports.push(
                error(cursor.span(), "a rule ends at its `}`")
                    .edit("remove this", Placing::Instead.edit(cursor.span(), "")),
            );
            cursor.at += 1;
        }
        let mut cursor = Cursor::inside(&body);
        while !cursor.is_done() {
            let first = cursor.at;
            let mut attributes = Attributes::read(&mut cursor, false);
            let start = cursor.at;
            let is_enabled = self.is_enabled(&mut attributes);
            let alternative = alternative(&mut cursor, &mut attributes, self.reports);
            let alternative = self.with_slips(alternative, &mut cursor, start);
            attributes.finish(self.reports);
            let list = if is_enabled { &mut rule.alternatives } else { &mut rule.left_out };
            list.push(self.or_report(alternative).unwrap_or_else(|| {
                cursor.at = start;
                cursor.skip_past_comma();
                Alternative {
                    unread: cursor.since(first),
                    ..Alternative::broken(cursor.extent(start))
                }
            }));
        }
        Ok(())
    }

    /// What was read from `start` on, or the error for a slip that explains it better.
    fn with_slips(
        &self,
        read: Parsed<Alternative>,
        cursor: &mut Cursor,
        start: usize,
    ) -> Parsed<Alternative> {
        let slip = match &read {
            Ok(Alternative { action: Some(action), .. }) => foreign_action(action),
            _ => {
                let end = std::mem::replace(&mut cursor.at, start);
                let bindings = read.is_err().then(|| cursor.angled_bindings()).flatten();
                cursor.at = start;
                let slip =
                    bindings.or_else(|| cursor.missing_arrow(&self.possible_symbols, read.is_ok()));
                cursor.at = end;
                slip
            }
        };
        slip.map_or(read, |slip| Err(Box::new(slip)))
    }
}

/// A missing comma after it is reported, but loses nothing.
fn alternative(
    cursor: &mut Cursor,
    attributes: &mut Attributes,
    reports: &mut Vec<Report>,
) -> Parsed<Alternative> {
    let prec = attributes.value("prec", Cursor::eat_mention);
    let prefer = attributes.take("prefer", |cursor| {
        let choices = [("shift", Preference::Shift), ("reduce", Preference::Reduce)];
        choices.into_iter().find(|choice| cursor.eat_word(choice.0)).map(|choice| choice.1)
    });
    let lints = attributes.lints();
    let mark = attributes.flag("try");
    let first = cursor.at;
    let span_binding = cursor.eat_span_binding();
    let start = cursor.at;
    let mut parts = sequence(cursor, 0)?;
    if let Some(extent) = mark {
        check_marked(&parts, extent)?;
        parts.insert(0, marked(extent));
    }
    if cursor.has(0, "|") {
        return Err(Box::new(cursor.bar_between_alternatives()));
    }
    let mut extent = cursor.extent(start);
    let arrow = cursor.at;
    let mut action = None;
    if cursor.eat("=>") {
        let arrow = cursor.extent(arrow);
        extent = if parts.is_empty() { arrow } else { extent };
        action = Some(with_operands_parenthesised(cursor.expression()));
        if action.as_ref().is_some_and(TokenStream::is_empty) {
            return fail(
                arrow,
                "expected an expression after `=>`",
                "write the value of the alternative, or remove the `=>`",
            );
        }
        if cursor.has(0, "=>") && !cursor.follows_block() {
            return fail(arrow, "this action runs into the next alternative", "end it with `,`");
        }
        if !cursor.is_done() && !cursor.has(0, ",") && !cursor.follows_block() {
            let last = cursor.extent(cursor.at - 1);
            let report = error(last, "this action runs into the next alternative");
            reports.push(report.edit("end it with `,`", Placing::After.edit(last, ",")));
        }
    } else if parts.is_empty() {
        return cursor.fail(
            "expected an alternative",
            "the empty alternative is written `=> value`, or `=> ()`",
        );
    } else if span_binding.is_some() {
        return fail(
            cursor.extent(first),
            "a span is bound, but there is no action to use it",
            "add `=> value`, or use `spanned<X>`",
        );
    }
    cursor.eat(",");
    Ok(Alternative {
        prec,
        prefer,
        lints,
        span_binding,
        parts,
        action,
        extent,
        unread: TokenStream::new(),
    })
}

fn sequence(cursor: &mut Cursor, depth: usize) -> Parsed<Vec<Part>> {
    let mut parts = Vec::new();
    while !cursor.is_done() && !cursor.has(0, ",") && !cursor.has(0, "=>") && !cursor.has(0, "|") {
        if let Some(extent) = cursor.eat_mark() {
            parts.push(marked(extent));
            continue;
        }
        let binding = cursor.eat_binding();
        parts.push(Part { binding, symbol: symbol(cursor, depth)? });
    }
    for (position, mark) in parts.iter().enumerate().filter(|(_, part)| part.is_mark()) {
        check_marked(&parts[position + 1..], mark.symbol.extent)?;
    }
    Ok(parts)
}

fn marked(extent: Extent) -> Part {
    Part { binding: None, symbol: Symbol { form: Form::Mark, extent } }
}

/// A mark must be followed by a symbol.
fn check_marked(rest: &[Part], mark: Extent) -> Parsed<()> {
    match rest.first() {
        None => fail(
            mark,
            "`#[try]` must stand before a symbol",
            "put it before the first symbol that sets this alternative apart",
        ),
        Some(next) if next.is_mark() => {
            fail(next.symbol.extent, "`try` is given twice", "remove one")
        }
        Some(_) => Ok(()),
    }
}

pub(super) fn symbol(cursor: &mut Cursor, mut depth: usize) -> Parsed<Symbol> {
    let start = cursor.at;
    let deeper = |cursor: &Cursor, depth: usize| match depth < MAX_NESTING {
        true => Ok(depth + 1),
        false => fail(
            cursor.extent(start),
            format!("symbols nest more than {MAX_NESTING} deep"),
            "move a part into a rule of its own",
        ),
    };
    let mut form = if let Some((text, span)) = cursor.eat_string() {
        if text.is_empty() {
            return fail(
                span,
                "a literal token cannot be empty",
                "the empty alternative is written `=> value`",
            );
        }
        Form::Literal(text)
    } else if let Some(ident) = cursor.eat_ident() {
        let inner = deeper(cursor, depth)?;
        refuse_call(cursor, &name_of(&ident))?;
        Form::Name(
            name_of(&ident),
            if cursor.eat("<") { arguments(cursor, inner)? } else { Vec::new() },
        )
    } else if let Some(group) =
        cursor.eat_group(Delimiter::Parenthesis).or_else(|| cursor.eat_group(Delimiter::None))
    {
        branches(&mut Cursor::inside(&group), deeper(cursor, depth)?)?
    } else {
        return Err(Box::new(cursor.no_symbol(depth > 0)));
    };
    loop {
        let extent = cursor.extent(start);
        let repetition = match cursor.punct(0) {
            Some('?') => Repetition::Optional,
            Some('*') => Repetition::Any,
            Some('+') => Repetition::AtLeastOne,
            _ => return Ok(Symbol { form, extent }),
        };
        cursor.at += 1;
        depth = deeper(cursor, depth)?;
        form = Form::Repeat(Box::new(Symbol { form, extent }), repetition);
    }
}

/// Refuses `separated(x, ",")`, where a built-in rule is called like a function.
fn refuse_call(cursor: &Cursor, name: &str) -> Parsed<()> {
    let is_list = matches!(name.trim_end_matches('1'), "separated" | "punctuated");
    let Some(group) = cursor.group(0, Delimiter::Parenthesis).filter(|_| is_list) else {
        return Ok(());
    };
    let has = |punct| group.stream().into_iter().any(|token| is_punct(&token, punct));
    // A comma outside angle brackets is an error in any group, so no correct grammar is refused.
    if has(",") && !has("<") {
        return cursor.fail(
            "a rule's arguments stand in angle brackets",
            format!("write `{name}<item, \",\">`"),
        );
    }
    Ok(())
}

fn arguments(cursor: &mut Cursor, depth: usize) -> Parsed<Vec<Symbol>> {
    let mut arguments = Vec::new();
    while !cursor.eat(">") {
        arguments.push(symbol(cursor, depth)?);
        if !cursor.eat(",") && !cursor.has(0, ">") {
            return cursor.fail(
                "expected `,` or `>`",
                "an argument is one symbol; put several in parentheses",
            );
        }
    }
    Ok(arguments)
}

fn branches(cursor: &mut Cursor, depth: usize) -> Parsed<Form> {
    let mut branches = vec![sequence(cursor, depth)?];
    while cursor.eat("|") {
        branches.push(sequence(cursor, depth)?);
    }
    match cursor.punct(0) {
        None => Ok(Form::Group(branches)),
        Some(',') => cursor
            .fail("a group has no commas", "write a sequence as `(a b)` and a choice as `(a | b)`"),
        Some(_) => cursor.fail(
            "a group cannot have an action",
            "move it into a rule, with `#[inline]` if need be",
        ),
    }
}

impl Cursor {
    pub(super) fn eat_visibility(&mut self) -> Option<TokenStream> {
        let span = self.span();
        if !self.eat_word("pub") {
            return None;
        }
        // rustc takes a method that begins with our token for ours, and does not call it unused.
        let keyword = Ident::new("pub", Span::call_site().located_at(span));
        let scope = self.eat_group(Delimiter::Parenthesis);
        Some(quote::quote!(#keyword #scope))
    }

    pub(super) fn skip_past_comma(&mut self) {
        let mut depth = 0;
        while !(self.is_done() || depth <= 0 && self.eat(",")) {
            if self.eat("=>") {
                depth = 0;
                self.expression();
                if self.follows_block() && !self.has(0, ",") {
                    return;
                }
            } else {
                depth += i64::from(self.has(0, "<")) - i64::from(self.has(0, ">"));
                self.at += 1;
            }
        }
    }

    /// Whether the last tokens are `=> { … }`.
    pub(super) fn follows_block(&self) -> bool {
        let [.., equals, greater, TokenTree::Group(block)] = self.before() else { return false };
        is_punct(equals, "=") && is_punct(greater, ">") && block.delimiter() == Delimiter::Brace
    }

    /// A pattern and its `@`.
    pub(super) fn eat_span_binding(&mut self) -> Option<TokenStream> {
        let start = self.at;
        let length = usize::from(self.is_word(0, "mut")) + 1;
        let is_pattern =
            matches!(self.peek(length - 1), Some(TokenTree::Ident(_) | TokenTree::Group(_)));
        if !is_pattern
            || !self.has(length, "@")
            || self.group(length - 1, Delimiter::Parenthesis).is_some()
        {
            return None;
        }
        self.at += length;
        let pattern = self.since(start);
        self.at += 1;
        Some(pattern)
    }

    /// A pattern and its `:`.
    pub(super) fn eat_binding(&mut self) -> Option<TokenStream> {
        let start = self.at;
        if !(self.eat_binding_pattern() && self.has(0, ":")) {
            self.at = start;
            return None;
        }
        let pattern = self.since(start);
        self.at += 1;
        Some(with_operands_parenthesised(pattern))
    }

    /// Steps over what could be a pattern, and says whether there was any.
    fn eat_binding_pattern(&mut self) -> bool {
        while self.eat("&") || self.eat_word("ref") || self.eat_word("mut") {}
        // `a (b):c` is the symbol `a` and a binding, but `m::a (b):c` can only be a binding.
        let mut is_path = self.eat("::");
        match self.peek(0) {
            Some(TokenTree::Ident(_)) => {}
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                is_path |= group.stream().into_iter().any(|token| is_punct(&token, ":"));
            }
            Some(TokenTree::Group(_)) => {
                self.at += 1;
                return true;
            }
            _ => return false,
        }
        self.at += 1;
        while self.eat("::") {
            is_path = true;
            if self.has(0, "<") {
                self.skip_angles();
            } else if self.eat_ident().is_none() {
                return false;
            }
        }
        let is_macro = self.eat("!");
        if let Some(TokenTree::Group(fields)) = self.peek(0) {
            let is_tuple = is_path && fields.delimiter() == Delimiter::Parenthesis;
            if is_macro || is_tuple || fields.delimiter() == Delimiter::Brace {
                self.at += 1;
            }
        }
        true
    }
}

/// `Pair(a, b):x` reads as the symbol `Pair` and a tuple pattern. If no symbol has that name, it is
/// the pattern of a tuple struct.
pub(super) fn join_struct_patterns(tree: &mut Tree) {
    let tokens = tree.tokens.iter().filter_map(|token| match &token.name.as_ref()?.key {
        Key::Name(name) => Some(name.clone()),
        Key::Literal(_) => None,
    });
    let declared: FxHashSet<_> =
        tokens.chain(tree.rules.iter().map(|rule| rule.name.clone())).collect();
    for Rule { parameters, alternatives, .. } in &mut tree.rules {
        for Alternative { parts, .. } in alternatives {
            for position in (1..parts.len()).rev() {
                let [Part { binding: None, symbol }, Part { binding: Some(fields), .. }] =
                    &mut parts[position - 1..=position]
                else {
                    continue;
                };
                let Form::Name(name, arguments) = &symbol.form else { continue };
                let is_capitalised = name.starts_with(char::is_uppercase);
                let is_tuple = Cursor::new(fields.clone(), symbol.extent.first)
                    .group(0, Delimiter::Parenthesis)
                    .is_some();
                if is_capitalised
                    && is_tuple
                    && arguments.is_empty()
                    && !declared.contains(name)
                    && !parameters.contains(name)
                {
                    let path = Ident::new(name, symbol.extent.first);
                    *fields = quote::quote!(#path #fields);
                    parts.remove(position - 1);
                }
            }
        }
    }
}
