//! Diagnostics as tokens that make rustc print them.

use lalr_syntax::{Extent, Report};
use proc_macro2::{Ident, TokenStream};
use quote::{quote, quote_spanned};

/// An error has one span. Places this close together are marked by a span from first to last.
const NEARBY_LINES: usize = 12;

pub(crate) fn emit(reports: &[Report]) -> TokenStream {
    reports
        .iter()
        .map(|report| if report.is_error() { error(report) } else { warning(report) })
        .collect()
}

fn error(report: &Report) -> TokenStream {
    let mut place = report.place;
    let mut report = report.clone();
    let mut far = TokenStream::new();
    let line = |extent: Extent| extent.first.unwrap().line();
    let position = |extent: Extent| (line(extent), extent.first.unwrap().column());
    for (other, text) in std::mem::take(&mut report.related) {
        if report.conflict.is_none() {
            report.notes.insert(0, format!("note: {text} is on line {}", line(other)));
        } else if line(other).abs_diff(line(place)) > NEARBY_LINES {
            far.extend(compile_error(
                other,
                &format!("{text}, in the conflict on line {}", line(place)),
            ));
        } else {
            let end = |extent: Extent| position(extent.last.into());
            let first = if position(other) < position(place) { other } else { place };
            place = first.to(if end(other) > end(place) { other } else { place });
        }
    }
    let error = compile_error(place, &report.text());
    quote!(#error #far)
}

fn compile_error(place: Extent, text: &str) -> TokenStream {
    // The call has the user's spans, and so the user's edition, in which `::core` may not exist.
    // The bare name is built in, even without a prelude.
    let name = quote_spanned!(place.first=> compile_error!);
    let body = quote_spanned!(place.last=> { #text });
    quote!(#name #body)
}

/// Stable Rust lets a macro warn in one way only: by using something deprecated.
fn warning(report: &Report) -> TokenStream {
    let text = report.text();
    let usage = Ident::new("Warning", report.place.first);
    quote! {
        const _: () = {
            #[deprecated(note = #text)]
            struct Warning;
            let _ = #usage;
        };
    }
}
