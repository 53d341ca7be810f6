//! Completion of a half-typed name.
//!
//! Each use of a name becomes a path into a module that has a constant for each name that may stand
//! there, as in `__names::tokens::NU`.
//!
//! To complete, rust-analyzer expands the macro a second time with a marker at the cursor, and looks
//! for the same offset in both expansions. So these paths come first, and have the same form whether
//! or not the name is known. A known name has our span here, so that it leads only to its
//! declaration in [`super::navigation`].

use super::ours;
use lalr_syntax::names::{BUILT_IN, Declaration, Kind, Names, Target, Use};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

pub(super) fn emit(root: &TokenTree, names: &Names) -> TokenStream {
    let mut paths = TokenStream::new();
    let mut modules = TokenStream::new();
    for (number, body) in names.bodies.iter().enumerate() {
        if body.parameters.is_empty() {
            paths.extend(paths_into(&format_ident!("symbols"), &body.uses));
            continue;
        }
        let module = format_ident!("rule{number}");
        paths.extend(paths_into(&module, &body.uses));
        let parameters =
            body.parameters.iter().map(|name| constant(root, name, "Parameter", &quote!()));
        modules.extend(quote!(pub mod #module { pub use super::symbols::*; #(#parameters)* }));
    }
    paths.extend(paths_into(&format_ident!("levels"), &names.level_uses));
    paths.extend(paths_into(&format_ident!("tokens"), &names.token_uses));

    let constants = |is_wanted: fn(&Declaration) -> bool| -> TokenStream {
        let wanted = names.declarations.values().filter(|declaration| is_wanted(declaration));
        wanted.map(|found| constant(root, &found.ident, sort(&found.kind), &found.docs)).collect()
    };
    let tokens = constants(|found| matches!(found.kind, Kind::Token(_)));
    let rules = constants(|found| matches!(found.kind, Kind::Rule(_) | Kind::ParameterisedRule));
    let levels = constants(|found| found.has_level);
    // A glob gives way to a rule of the same name.
    let built_in = BUILT_IN.map(|(name, docs)| {
        constant(root, &format_ident!("{name}"), "Rule", &quote!(#[doc = #docs]))
    });
    quote! {
        #paths
        mod __names {
            pub mod built_in { #(#built_in)* }
            pub mod tokens { #tokens }
            pub mod levels { #levels }
            pub mod symbols { pub use super::{built_in::*, tokens::*}; #rules }
            #modules
        }
    }
}

fn paths_into(module: &Ident, uses: &[Use]) -> TokenStream {
    let names = uses.iter().map(|Use { ident, target }| match target {
        Target::Unknown => ident.clone(),
        _ => ours(ident),
    });
    // The last path is where a name is completed of which nothing has been typed yet.
    quote!(const _: () = { #(__names::#module::#names;)* __names::#module::__next; };)
}

/// Its type is what the list of completions shows beside the name.
fn constant(root: &TokenTree, name: &Ident, sort: &str, docs: &TokenStream) -> TokenStream {
    let name = ours(name);
    let sort = format_ident!("{sort}");
    quote!(#docs pub const #name: #root::__private::editor::#sort = #root::__private::editor::#sort;)
}

fn sort(kind: &Kind) -> &'static str {
    match kind {
        Kind::Token(_) | Kind::Pattern(_) => "Token",
        Kind::Rule(_) | Kind::ParameterisedRule => "Rule",
        Kind::Level => "Precedence",
    }
}
