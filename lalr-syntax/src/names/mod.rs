//! Where a grammar declares each name, and where it uses one: what an editor needs to know.
//!
//! This reads the syntax tree and not the plan, so it holds for a grammar with errors, and for what
//! `#[cfg]` leaves out. Of two declarations of one name, the later or left-out one counts as a use.
//! A rename then changes both.

mod patterns;

pub use patterns::pattern_templates;

use crate::Ty;
use crate::ast::{self, Definition, Form, Key, Mention, Tree};
use crate::parse::{is_punct, visit_tokens};
use lalr_core::IdVec;
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use rustc_hash::FxHashMap;
use syn::ext::IdentExt;

/// The symbols that need no declaration, and what they are.
pub const BUILT_IN: [(&str, &str); 6] = [
    ("error", "Where recovery may resume. Its value is the span that was skipped."),
    ("separated", "`separated<X, S>`: any number of X, with S between."),
    ("separated1", "`separated1<X, S>`: at least one X, with S between."),
    ("punctuated", "`punctuated<X, S>`: any number of X, with S between and perhaps after."),
    ("punctuated1", "`punctuated1<X, S>`: at least one X, with S between and perhaps after."),
    ("spanned", "`spanned<X>`: X with its span."),
];

/// In an alternative that could not be read, deeper groups are not searched for names.
const MAX_DEPTH: usize = 32;

lalr_core::ids! {
    pub NameId;
}

#[derive(Default)]
pub struct Names {
    pub declarations: IdVec<NameId, Declaration>,
    /// One for each rule that is written.
    pub bodies: Vec<Body>,
    /// The uses where a token belongs: in `#[skip]`, and on `soft`, `layout` and precedence lines.
    pub token_uses: Vec<Use>,
    /// Those in `#[prec]`.
    pub level_uses: Vec<Use>,
    /// The declarations of a name after its first.
    pub repeats: Vec<Use>,
    symbols: FxHashMap<String, NameId>,
    patterns: FxHashMap<String, NameId>,
}

pub struct Declaration {
    pub ident: Ident,
    pub docs: TokenStream,
    pub kind: Kind,
    /// Whether it stands on a precedence line.
    pub has_level: bool,
}

pub enum Kind {
    Token(Ty),
    Rule(Ty),
    /// Its type and parameters are those of its [`Body`].
    ParameterisedRule,
    /// A name that is only on a precedence line.
    Level,
    /// With its text.
    Pattern(String),
}

pub struct Body {
    /// The rule's declaration, unless it repeats a name.
    pub rule: Option<NameId>,
    pub parameters: Vec<Ident>,
    pub ty: Ty,
    /// The parameters that the type mentions.
    pub type_uses: Vec<Ident>,
    /// The names in the alternatives.
    pub uses: Vec<Use>,
}

pub struct Use {
    pub ident: Ident,
    pub target: Target,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Declared(NameId),
    Parameter,
    BuiltIn,
    /// Nothing before it has the name. It may be half typed.
    Unknown,
}

impl Names {
    pub fn new(tree: &Tree) -> Self {
        let mut trees = vec![tree];
        let mut visited = 0;
        while let Some(&next) = trees.get(visited) {
            trees.extend(&next.left_out);
            visited += 1;
        }
        let mut names = Self::default();
        let mut rules = Vec::new();
        for part in &trees {
            part.tokens.iter().for_each(|token| names.declare_token(token, &tree.options));
            part.pieces.iter().for_each(|piece| names.declare_pattern(piece));
            rules.extend(part.rules.iter().map(|rule| (rule, names.declare_rule(rule))));
        }
        for part in &trees {
            let members = part.levels.iter().flat_map(|line| &line.members);
            members.for_each(|member| names.rank(member));
            part.soft.iter().for_each(|line| names.use_token(&line.name));
            for (open, close) in part.layout.iter().flat_map(|layout| &layout.pairs) {
                names.use_token(open);
                names.use_token(close);
            }
        }
        rules.into_iter().for_each(|(rule, id)| names.add_body(rule, id));
        names
    }

    /// `None` if the name is taken.
    fn declare(&mut self, ident: Ident, docs: &TokenStream, kind: Kind) -> Option<NameId> {
        let namespace = match kind {
            Kind::Pattern(_) => &mut self.patterns,
            _ => &mut self.symbols,
        };
        let name = ident.unraw().to_string();
        if let Some(&first) = namespace.get(&name) {
            self.repeats.push(Use { ident, target: Target::Declared(first) });
            return None;
        }
        let declaration = Declaration { ident, docs: docs.clone(), kind, has_level: false };
        let id = self.declarations.push(declaration);
        namespace.insert(name, id);
        Some(id)
    }

    fn declare_token(&mut self, token: &ast::Token, options: &ast::Options) {
        let Some(ident) = token.name.as_ref().and_then(mentioned) else { return };
        let ty = match &token.definition {
            Definition::Regex(regex) if regex.has_value => Ty::text(options.bytes.is_some()),
            Definition::Variant { value: Some((ty, _)), .. } => ty.clone(),
            _ => Ty::unit(),
        };
        self.declare(ident, &token.docs, Kind::Token(ty));
    }

    fn declare_pattern(&mut self, piece: &ast::Piece) {
        if let Some(ident) = mentioned(&piece.name) {
            self.declare(ident, &piece.docs, Kind::Pattern(piece.text.clone()));
        }
    }

    fn declare_rule(&mut self, rule: &ast::Rule) -> Option<NameId> {
        let kind = if rule.parameters.is_empty() {
            Kind::Rule(rule.ty.clone().unwrap_or_else(Ty::unit))
        } else {
            Kind::ParameterisedRule
        };
        self.declare(identifier(&rule.name, rule.ident.span())?, &rule.docs, kind)
    }

    /// A name on a precedence line is a token, or else is declared there.
    fn rank(&mut self, member: &Mention) {
        let Some(found) = mentioned(member).map(|ident| self.resolve(ident, &[])) else { return };
        let id = match found.target {
            Target::Declared(id) => Some(id),
            Target::Unknown => self.declare(found.ident.clone(), &TokenStream::new(), Kind::Level),
            Target::Parameter | Target::BuiltIn => None,
        };
        if let Some(id) = id {
            self.declarations[id].has_level = true;
        }
        self.token_uses.push(found);
    }

    fn use_token(&mut self, mention: &Mention) {
        let found = mentioned(mention).map(|ident| self.resolve(ident, &[]));
        self.token_uses.extend(found);
    }

    fn add_body(&mut self, rule: &ast::Rule, id: Option<NameId>) {
        rule.skips.iter().flat_map(|skips| &skips.tokens).for_each(|token| self.use_token(token));
        let mut symbols = Vec::new();
        for alternative in rule.alternatives.iter().chain(&rule.left_out) {
            let level = alternative.prec.as_ref().and_then(mentioned);
            let level = level.or_else(|| likely_level(alternative.unread.clone()));
            let level = level.map(|ident| self.resolve(ident, &[]));
            self.level_uses.extend(level);
            for part in &alternative.parts {
                part.symbol.walk(&mut |symbol| {
                    if let Form::Name(name, _) = &symbol.form {
                        symbols.extend(identifier(name, symbol.extent.first));
                    }
                });
            }
            likely_symbols(alternative.unread.clone(), 0, &mut symbols);
        }
        let parameters = rule.parameters.iter().zip(&rule.parameter_spans);
        let uses = symbols.into_iter().map(|ident| self.resolve(ident, &rule.parameters));
        let body = Body {
            rule: id,
            parameters: parameters.filter_map(|(name, &span)| identifier(name, span)).collect(),
            ty: rule.ty.clone().unwrap_or_else(Ty::unit),
            type_uses: parameters_in_type(rule),
            uses: uses.collect(),
        };
        self.bodies.push(body);
    }

    fn resolve(&self, ident: Ident, parameters: &[String]) -> Use {
        let name = ident.unraw().to_string();
        let target = match self.symbols.get(&name) {
            _ if parameters.contains(&name) => Target::Parameter,
            Some(&id) => Target::Declared(id),
            None if BUILT_IN.iter().any(|built_in| built_in.0 == name) => Target::BuiltIn,
            None => Target::Unknown,
        };
        Use { ident, target }
    }
}

fn parameters_in_type(rule: &ast::Rule) -> Vec<Ident> {
    let mut found = Vec::new();
    visit_tokens(&rule.ty.to_token_stream(), |token, previous| {
        // In `m::A` and `'A`, the name is not the parameter.
        if let TokenTree::Ident(word) = token
            && rule.parameters.contains(&word.unraw().to_string())
            && !previous.is_some_and(|previous| is_punct(previous, ":'"))
        {
            found.push(word.clone());
        }
    });
    found
}

/// The words of an unreadable alternative that are neither bindings nor in its action.
fn likely_symbols(tokens: TokenStream, depth: usize, found: &mut Vec<Ident>) {
    let mut tokens = tokens.into_iter().peekable();
    while let Some(token) = tokens.next() {
        let mut precedes = |puncts| tokens.peek().is_some_and(|next| is_punct(next, puncts));
        match token {
            _ if is_punct(&token, "=") && precedes(">") => return,
            _ if precedes(":@") => {}
            TokenTree::Ident(word) if word != "mut" && word != "ref" => {
                found.extend(identifier(&word.unraw().to_string(), word.span()));
            }
            TokenTree::Group(group)
                if group.delimiter() == Delimiter::Parenthesis && depth < MAX_DEPTH =>
            {
                likely_symbols(group.stream(), depth + 1, found);
            }
            _ => {}
        }
    }
}

/// The name in the `#[prec]` of an unreadable alternative.
fn likely_level(tokens: TokenStream) -> Option<Ident> {
    tokens.into_iter().find_map(|token| {
        let TokenTree::Group(brackets) = token else { return None };
        let attribute: Vec<_> = brackets.stream().into_iter().collect();
        let [TokenTree::Ident(word), TokenTree::Group(argument)] = &attribute[..] else {
            return None;
        };
        let TokenTree::Ident(name) = argument.stream().into_iter().next()? else { return None };
        identifier(&name.unraw().to_string(), name.span()).filter(|_| word == "prec")
    })
}

fn mentioned(mention: &Mention) -> Option<Ident> {
    match &mention.key {
        Key::Name(name) => identifier(name, mention.span),
        Key::Literal(_) => None,
    }
}

/// A grammar may use a keyword as a name, which in Rust needs `r#`. A few words cannot have that.
fn identifier(name: &str, span: Span) -> Option<Ident> {
    if matches!(name, "self" | "Self" | "super" | "crate" | "_" | "$crate") {
        return None;
    }
    let plain = Ident::new(name, span);
    let is_keyword = name == "gen" || syn::parse2::<Ident>(quote::quote!(#plain)).is_err();
    Some(if is_keyword { Ident::new_raw(name, span) } else { plain })
}
