//! Definition, hover, references and rename. Each name is the Rust item whose hover reads best:
//!
//! | in the grammar | declared as | used as |
//! |---|---|---|
//! | a token, a rule, a precedence name | a field, `NUM: &'src str` | `let __Symbols { NUM: _, .. };` |
//! | an entry point | its method | `<Calc>::expr;` |
//! | a parameterised rule | `fn pair<A, B>() -> (A, B)` | `Self::pair;` |
//! | a parameter | a field of a struct in that function | `let __Parameters { A: _, .. };` |
//! | a pattern | a constant | `format_args!("{DIGIT}");` |

use super::{ours, type_with_our_parameters, with_words_replaced};
use crate::context::Context;
use lalr_syntax::names::{Body, Declaration, Kind, NameId, Names, Target, Use};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

pub(super) fn patterns(names: &Names, templates: &[Literal]) -> TokenStream {
    let constants =
        names.declarations.values().filter_map(|Declaration { ident, docs, kind, .. }| {
            let Kind::Pattern(text) = kind else { return None };
            Some(quote!(#docs const #ident: &__lalr::str = #text;))
        });
    let repeats = names.repeats.iter().filter(|repeat| {
        matches!(repeat.target, Target::Declared(id) if matches!(names.declarations[id].kind, Kind::Pattern(_)))
    });
    let repeats = repeats.map(|repeat| &repeat.ident);
    quote!(#(::core::format_args!(#templates);)* #(#repeats;)* #(#constants)*)
}

/// There is no context if the header is missing or broken.
pub(super) fn symbols(context: Option<&Context>, names: &Names) -> TokenStream {
    let writer = Writer { context, names };
    let fields = names.declarations.ids().filter_map(|id| writer.field(id));
    let functions = names.bodies.iter().enumerate().map(|(at, body)| writer.function(at, body));
    let other_uses = [&names.token_uses, &names.level_uses, &names.repeats].into_iter().flatten();
    let other_uses = other_uses.filter_map(|found| writer.statement(found));
    let generics = context.map_or(quote!(<'src>), |Context { src, header, .. }| {
        let (parameters, where_clause) = (&header.parameters, &header.where_clause);
        writer.without_self(quote!(<#src #parameters> #where_clause))
    });
    quote! {
        struct __Symbols #generics { #(#fields,)* }
        trait __Rules #generics { #(#functions)* fn __others() { #(#other_uses)* } }
    }
}

struct Writer<'a> {
    context: Option<&'a Context<'a>>,
    names: &'a Names,
}

impl Writer<'_> {
    /// The type that has a method for this name, if it is an entry point.
    fn owner(&self, id: NameId) -> Option<&TokenStream> {
        let context = self.context?;
        let Declaration { ident, kind: Kind::Rule(_), .. } = &self.names.declarations[id] else {
            return None;
        };
        let spelling = ident.to_string();
        let name = spelling.trim_start_matches("r#");
        let is_entry = context.plan.entries.iter().any(|entry| entry.name == name);
        is_entry.then_some(&context.header.self_type)
    }

    fn field(&self, id: NameId) -> Option<TokenStream> {
        let Declaration { ident, docs, kind, .. } = &self.names.declarations[id];
        let ty = match kind {
            Kind::Rule(_) if self.owner(id).is_some() => return None,
            Kind::Token(ty) | Kind::Rule(ty) => self.without_self(ty.to_token_stream()),
            Kind::Level => quote!(__lalr::editor::Precedence),
            Kind::ParameterisedRule | Kind::Pattern(_) => return None,
        };
        Some(quote!(#docs #ident: #ty))
    }

    /// Has the uses in one rule, and is its declaration if it has parameters.
    fn function(&self, number: usize, body: &Body) -> TokenStream {
        let head = match body.rule.map(|id| &self.names.declarations[id]) {
            Some(Declaration { ident, docs, kind: Kind::ParameterisedRule, .. }) => {
                quote!(#docs fn #ident)
            }
            _ => {
                let name = format_ident!("__rule{number}");
                quote!(fn #name)
            }
        };
        let Body { parameters, type_uses, uses, .. } = body;
        let generics = parameters.iter().map(ours);
        let ty = self.without_self(type_with_our_parameters(body));
        // These are not the generics, whose references rust-analyzer misses in a macro's block.
        let parameters = (!parameters.is_empty())
            .then(|| quote!(struct __Parameters { #(#parameters: __lalr::editor::Parameter,)* }));
        let type_uses = type_uses.iter().map(parameter_use);
        let uses = uses.iter().filter_map(|found| self.statement(found));
        quote!(#head<#(#generics),*>() -> #ty { #parameters #(#type_uses)* #(#uses)* loop {} })
    }

    fn statement(&self, Use { ident, target }: &Use) -> Option<TokenStream> {
        let id = match *target {
            Target::Declared(id) => id,
            Target::Parameter => return Some(parameter_use(ident)),
            Target::BuiltIn | Target::Unknown => return None,
        };
        Some(match (self.owner(id), &self.names.declarations[id].kind) {
            (Some(owner), _) => quote!(<#owner>::#ident;),
            (None, Kind::ParameterisedRule) => quote!(Self::#ident;),
            (None, Kind::Pattern(_)) => return None,
            (None, _) => quote!(let __Symbols { #ident: _, .. };),
        })
    }

    /// With the user's type for `Self`, which here would be one of ours.
    fn without_self(&self, tokens: TokenStream) -> TokenStream {
        let Some(own) = self.context.map(|context| &context.header.self_type) else {
            return tokens;
        };
        with_words_replaced(tokens, &|word, begins_path| match word == "Self" {
            true if begins_path => quote!(<#own>),
            true => own.clone(),
            false => word.to_token_stream(),
        })
    }
}

fn parameter_use(name: &Ident) -> TokenStream {
    quote!(let __Parameters { #name: _, .. };)
}
