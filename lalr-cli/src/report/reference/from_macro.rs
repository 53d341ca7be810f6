//! The reference of a `grammar!` call, from its syntax tree: before anything is written out.

use super::{Level, Piece, Reference, Rule, RuleSkips, Token};
use crate::report::diagram::Track;
use lalr_syntax::ast::{self, Definition, Form, Part, Repetition, Symbol};
use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;

/// `punctuated` draws its separator twice, so nested ones would double at each level.
const MAX_SEPARATOR_SIZE: usize = 30;

pub(super) fn reference(call: &crate::load::Call) -> Reference {
    let tree = lalr_syntax::Written::new(call.tokens.clone(), &call.cfg).tree;
    let mut reference = Reference::default();
    for token in &tree.tokens {
        let (pattern, is_scanned) = match &token.definition {
            Definition::Regex(regex) => (Some(regex.text.clone()), regex.scan.is_some()),
            _ => (None, false),
        };
        match token.name.as_ref().map(|name| &name.key) {
            Some(ast::Key::Name(name)) => reference.tokens.push(Token {
                name: name.clone(),
                label: token.label.clone(),
                docs: doc_text(&token.docs),
                pattern,
                is_scanned,
                layout: tree.layout.as_ref().and_then(|layout| place_in_layout(layout, name)),
                soft: soft_keywords(&tree, name),
            }),
            Some(ast::Key::Literal(_)) => {}
            None if is_scanned => reference.skips.extend(pattern.map(|start| start + " …")),
            None => reference.skips.extend(pattern),
        }
    }
    for piece in &tree.pieces {
        reference.pieces.push(Piece {
            name: piece.name.key.to_string(),
            docs: doc_text(&piece.docs),
            pattern: piece.text.clone(),
        });
    }
    for level in &tree.levels {
        let members = level.members.iter().map(|member| member.key.to_string()).collect();
        reference.levels.push(Level { associativity: level.associativity, members });
    }
    let rules = tree.rules.iter().map(|rule| &*rule.name).collect();
    for rule in &tree.rules {
        let scope = Scope { rules: &rules, parameters: &rule.parameters };
        reference.rules.push(scope.rule(rule));
    }
    reference
}

fn is_named(mention: &ast::Mention, name: &str) -> bool {
    matches!(&mention.key, ast::Key::Name(own) if own == name)
}

fn soft_keywords(tree: &ast::Tree, name: &str) -> Vec<String> {
    let lines = tree.soft.iter().filter(|line| is_named(&line.name, name));
    lines.flat_map(|line| &line.keywords).map(|keyword| keyword.key.to_string()).collect()
}

/// Where the token of this name stands, if `layout` makes it.
fn place_in_layout(layout: &ast::Layout, name: &str) -> Option<String> {
    if is_named(&layout.newline, name) {
        let mut text = String::from("It ends each line that has a token.");
        let pairs =
            layout.pairs.iter().map(|(open, close)| format!("{} and {}", open.key, close.key));
        let pairs: Vec<_> = pairs.collect();
        if !pairs.is_empty() {
            text += &format!(" Lines do not count between {}.", pairs.join(", or "));
        }
        return Some(text);
    }
    let (indent, dedent) = layout.blocks.as_ref()?;
    if is_named(indent, name) {
        Some("It comes before a line that is indented further than its block.".into())
    } else if is_named(dedent, name) {
        Some("It ends a block, before a line that is indented less or at the end.".into())
    } else {
        None
    }
}

/// What the names in one rule mean.
struct Scope<'a> {
    rules: &'a BTreeSet<&'a str>,
    parameters: &'a [String],
}

impl Scope<'_> {
    fn rule(&self, rule: &ast::Rule) -> Rule {
        let mut uses = BTreeSet::new();
        rule.walk(&mut |symbol| {
            let name = match &symbol.form {
                Form::Literal(_) => spelling(symbol),
                Form::Name(name, _) if !self.parameters.contains(name) => name.clone(),
                _ => return,
            };
            uses.insert(name);
        });
        let skips = rule.skips.as_ref().map(|skips| RuleSkips {
            has_usual: skips.has_usual,
            tokens: skips.tokens.iter().map(|token| token.key.to_string()).collect(),
        });
        uses.extend(skips.iter().flat_map(|skips| skips.tokens.clone()));
        let alternatives = rule.alternatives.iter().map(|alternative| {
            let mut tracks = self.tracks(&alternative.parts);
            if let Some(level) = &alternative.prec {
                tracks.push(Track::Remark(format!("binds as {}", level.key)));
            }
            Track::Sequence(tracks)
        });
        Rule {
            name: rule.name.clone(),
            parameters: rule.parameters.clone(),
            is_entry: rule.visibility.is_some(),
            docs: doc_text(&rule.docs),
            track: Track::Choice(alternatives.collect()),
            uses: uses.into_iter().collect(),
            skips,
        }
    }

    fn tracks(&self, parts: &[Part]) -> Vec<Track> {
        // A mark is no part of the language.
        parts.iter().filter(|part| !part.is_mark()).map(|part| self.track(&part.symbol)).collect()
    }

    fn track(&self, symbol: &Symbol) -> Track {
        match &symbol.form {
            Form::Literal(_) => Track::Token(spelling(symbol)),
            Form::Name(name, _) if self.parameters.contains(name) => Track::Parameter(name.clone()),
            // A rule of the user's hides a built-in one of the same name.
            Form::Name(name, _) if self.rules.contains(&**name) => Track::Rule(spelling(symbol)),
            Form::Name(name, arguments) if arguments.is_empty() => Track::Token(name.clone()),
            Form::Name(name, arguments) => {
                self.built_in(name, arguments).unwrap_or_else(|| Track::Rule(spelling(symbol)))
            }
            Form::Repeat(inner, repetition) => {
                let inner = self.track(inner);
                match repetition {
                    Repetition::Optional => inner.optional(),
                    Repetition::Any => inner.repeated(Track::EMPTY).optional(),
                    Repetition::AtLeastOne => inner.repeated(Track::EMPTY),
                }
            }
            Form::Group(branches) => {
                let branches = branches.iter().map(|parts| Track::Sequence(self.tracks(parts)));
                Track::Choice(branches.collect())
            }
            Form::Mark | Form::Broken => Track::Remark(spelling(symbol)),
        }
    }

    fn built_in(&self, name: &str, arguments: &[Symbol]) -> Option<Track> {
        let (item, separator) = match arguments {
            [inner] if name == "spanned" => return Some(self.track(inner)),
            [item, separator] => (self.track(item), self.track(separator)),
            _ => return None,
        };
        match name {
            "separated1" => Some(item.repeated(separator)),
            "separated" => Some(item.repeated(separator).optional()),
            "punctuated" | "punctuated1" if separator.size() <= MAX_SEPARATOR_SIZE => {
                let list = item.repeated(separator.clone());
                let list = Track::Sequence(vec![list, separator.optional()]);
                Some(if name == "punctuated" { list.optional() } else { list })
            }
            _ => None,
        }
    }
}

/// A symbol as the grammar spells it, without bindings.
fn spelling(symbol: &Symbol) -> String {
    match &symbol.form {
        Form::Literal(text) => format!("{text:?}"),
        Form::Name(name, arguments) if arguments.is_empty() => name.clone(),
        Form::Name(name, arguments) => {
            let arguments: Vec<_> = arguments.iter().map(spelling).collect();
            format!("{name}<{}>", arguments.join(", "))
        }
        Form::Repeat(inner, Repetition::Optional) => spelling(inner) + "?",
        Form::Repeat(inner, Repetition::Any) => spelling(inner) + "*",
        Form::Repeat(inner, Repetition::AtLeastOne) => spelling(inner) + "+",
        Form::Group(branches) => {
            let sequence = |parts: &Vec<Part>| {
                parts.iter().map(|part| spelling(&part.symbol)).collect::<Vec<_>>().join(" ")
            };
            format!("({})", branches.iter().map(sequence).collect::<Vec<_>>().join(" | "))
        }
        Form::Mark => "#[try]".into(),
        Form::Broken => "…".into(),
    }
}

/// The text of `#[doc = "…"]` attributes, less the indentation that all its lines share.
fn doc_text(attributes: &TokenStream) -> String {
    let mut lines = Vec::new();
    for token in attributes.clone() {
        let TokenTree::Group(brackets) = token else { continue };
        let value = brackets.stream().into_iter().skip(2).collect();
        let Ok(literal) = syn::parse2::<syn::LitStr>(value) else { continue };
        lines.extend(comment_lines(&literal.value()));
    }
    let indentation = |line: &String| line.len() - line.trim_start_matches([' ', '\t']).len();
    let filled = lines.iter().filter(|line| !line.trim().is_empty());
    let shared = filled.map(indentation).min().unwrap_or(0);
    let lines = lines.iter().map(|line| line.get(shared..).unwrap_or_default());
    lines.collect::<Vec<_>>().join("\n")
}

/// The lines of one comment, without the margin of stars that a `/** … */` may have.
fn comment_lines(comment: &str) -> Vec<String> {
    let mut lines: Vec<_> = comment.split('\n').collect();
    let is_in_margin = |line: &&str| line.trim().is_empty() || line.trim_start().starts_with('*');
    if lines[1..].iter().all(is_in_margin) {
        for line in &mut lines[1..] {
            *line = line.trim_start().strip_prefix('*').unwrap_or_default();
        }
    }
    lines.into_iter().map(String::from).collect()
}
