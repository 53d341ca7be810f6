//! Types that are valid Rust, but cannot be those of a grammar's values. rustc would complain of
//! each place where the expansion repeats them, and in terms of code that the user never wrote.

use super::cursor::is_punct;
use super::slips::flattened;
use crate::ast::{Definition, Tree};
use crate::report::error;
use crate::{Extent, Report, Ty};
use lalr_core::fix::{Fix, Placing};
use proc_macro2::TokenTree;
use quote::ToTokens;

/// Reports such types, and makes them unknown.
pub(super) fn check(tree: &mut Tree, reports: &mut Vec<Report>) {
    let Some(header) = &tree.header else { return };
    let of_tokens = tree.tokens.iter_mut().filter_map(|token| match &mut token.definition {
        Definition::Variant { value: Some((ty, _)), .. } => Some(ty),
        _ => None,
    });
    let of_rules = tree.rules.iter_mut().flat_map(|rule| &mut rule.ty);
    let mut undeclared: Vec<(String, Vec<Extent>)> = Vec::new();
    for ty in
        tree.error_type.iter_mut().chain(&mut tree.token_type).chain(of_tokens).chain(of_rules)
    {
        let tokens = flattened(ty.to_token_stream());
        let word = |text: &str| {
            tokens.iter().find(|t| matches!(t, TokenTree::Ident(word) if word == text))
        };
        // A macro, a block or `for<'a>` may give the same words another meaning.
        if word("for").is_some() || tokens.iter().any(|token| is_punct(token, "!;")) {
            continue;
        }
        if let Some(opaque) = word("impl") {
            let help = "the parser stores values, so it must know their type: name it, or write `Box<dyn Trait>`";
            reports.push(
                error(opaque.span(), "the type of a value cannot be `impl Trait`").help(help),
            );
            *ty = Ty::unknown();
        }
        for pair in tokens.windows(2).filter(|pair| is_punct(&pair[0], "'")) {
            let name = format!("'{}", pair[1]);
            if ["'src", "'static", "'_"].contains(&&*name) || header.parameter_names.contains(&name)
            {
                continue;
            }
            let place = Extent { first: pair[0].span(), last: pair[1].span() };
            match undeclared.iter_mut().find(|known| known.0 == name) {
                Some((_, places)) => places.push(place),
                None => undeclared.push((name, vec![place])),
            }
            *ty = Ty::unknown();
        }
    }
    for (name, places) in undeclared {
        let edits = places.iter().map(|&place| Placing::Instead.edit(place, "'src")).collect();
        let report = error(places[0], format!("the lifetime `{name}` is not declared"))
            .fix(Fix::of_edits("the lifetime of the input is `'src`", edits))
            .help(format!(
                "a lifetime of your own type goes on the header: `impl<{name}> {}<{name}>;`",
                header.name
            ));
        reports.push(report);
    }
}
