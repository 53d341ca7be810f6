//! The expansion for rust-analyzer, which rustc never sees.
//!
//! rust-analyzer takes a token of a macro's input for those tokens of the expansion that have its
//! span. So it is shown an item for each name that the grammar declares, and a path for each use
//! ([`navigation`], [`completion`]). It runs no parser, so it gets the signatures of the methods and
//! the user's own [`code`], but no tables and no helpers.

mod code;
mod completion;
mod navigation;

use crate::context::{Context, shielded};
use crate::{Compiled, methods};
use lalr_syntax::names::{Body, Names, pattern_templates};
use lalr_syntax::{Report, Written};
use proc_macro2::{Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};

/// Deeper parts of a type are left as they are.
const MAX_DEPTH: usize = 120;

/// Whether the macro has been loaded by rust-analyzer's server for macros.
///
/// `#[cfg(rust_analyzer)]` could tell too. But then rustc would have to read what it leaves out, and
/// would warn the user of an unexpected `cfg`.
pub(crate) fn is_host() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
}

/// The errors, and the rest of the expansion. `written` was read from `grammar`.
pub(crate) fn generate(
    root: TokenTree,
    written: Written,
    grammar: TokenStream,
) -> (Vec<Report>, TokenStream) {
    let names = Names::new(&written.tree);
    let templates = pattern_templates(&written.tree, grammar);
    let Compiled { plan, mut reports, .. } = Compiled::new(written);
    // Warnings come from `cargo check`. Here they would only make a name mean `Warning` too.
    reports.retain(Report::is_error);

    let completion = completion::emit(&root, &names);
    let patterns = navigation::patterns(&names, &templates);
    let context = Context::new(root.clone(), &plan);
    let symbols = navigation::symbols(context.as_ref(), &names);
    let parser = context.map(|context| {
        let code = code::emit(&context, &names);
        let methods = methods::signatures(&context, plan.recovers() || !reports.is_empty());
        let methods = shielded(&context.inherent_impl(methods));
        quote!(#code #methods)
    });
    // Completion looks at the first place where a token stands, and would list the helpers that are
    // in scope there. So each kind of helper has a block of its own, and `symbols` comes last.
    let [completion, patterns, symbols] = [completion, patterns, symbols]
        .map(|items| quote!(#[allow(warnings, nonstandard_style)] const _: () = { #items };));
    let expansion = quote! {
        const _: () = {
            use #root::__private as __lalr;
            #completion #patterns #parser #symbols
        };
    };
    (reports, expansion)
}

/// The same name with our span, so that the user's token is not taken for it.
fn ours(ident: &Ident) -> Ident {
    let mut ident = ident.clone();
    ident.set_span(Span::call_site());
    ident
}

/// A rule's type, in which the names of its parameters do not lead anywhere.
fn type_with_our_parameters(Body { ty, parameters, .. }: &Body) -> TokenStream {
    with_words_replaced(ty.to_token_stream(), &|word, _| {
        let word = if parameters.contains(word) { ours(word) } else { word.clone() };
        word.into_token_stream()
    })
}

/// Gives what is to stand for a word of a type. It is told whether `::` follows.
type Replace<'a> = &'a dyn Fn(&Ident, bool) -> TokenStream;

fn with_words_replaced(tokens: TokenStream, replace: Replace) -> TokenStream {
    replace_words(tokens, replace, 0)
}

fn replace_words(tokens: TokenStream, replace: Replace, depth: usize) -> TokenStream {
    let mut tokens = tokens.into_iter().peekable();
    let mut written = TokenStream::new();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(word) => {
                let begins_path = matches!(
                    tokens.peek(),
                    Some(TokenTree::Punct(next))
                        if next.as_char() == ':' && next.spacing() == Spacing::Joint
                );
                written.extend(replace(&word, begins_path));
            }
            TokenTree::Group(group) if depth < MAX_DEPTH => {
                let inside = replace_words(group.stream(), replace, depth + 1);
                Group::new(group.delimiter(), inside).to_tokens(&mut written);
            }
            token => token.to_tokens(&mut written),
        }
    }
    written
}
