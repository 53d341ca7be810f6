//! The runtime's tables as constants.

use crate::context::{Context, number};
use lalr_core::lexer::{Lexer, LexerTables, PatternId};
use lalr_core::pack::{DEFAULT_MAX_DEPTH, Packed};
use lalr_runtime::internal::{self as runtime, Cells, Keywords, Layout, Tables};
use lalr_syntax::ast::{Insert, Key};
use lalr_syntax::{Plan, Token};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

fn cells(cells: Cells) -> TokenStream {
    let (width, bytes) = match cells {
        Cells::One(bytes) => (1, bytes),
        Cells::Two(pairs) => (2, pairs.as_flattened()),
        Cells::Four(quads) => (4, quads.as_flattened()),
    };
    let (width, bytes) = (number(width), Literal::byte_string(bytes));
    quote!(__lalr::Cells::new(#width, #bytes))
}

/// `name: value,` for each of these local variables, with the value spelt by `$spell`.
macro_rules! fields {
    ($spell:expr; $($name:ident),*) => {{
        $(let $name = (quote::format_ident!("{}", stringify!($name)), $spell($name));)*
        [$($name),*].into_iter().map(|(name, value)| quote!(#name: #value,)).collect::<TokenStream>()
    }};
}

pub(crate) fn parser(plan: &Plan, packed: &Packed, spans: bool) -> TokenStream {
    let Tables {
        layout,
        first_eager,
        first_arm,
        first_plain,
        accept,
        arm_lengths,
        arm_targets,
        usual_gotos,
        goto_columns,
        trees,
        value_stacks,
        lookahead,
        ..
    } = packed.tables(&[]);
    let layout = match layout {
        Layout::Dense { width, cells: all } => {
            let all = cells(all);
            quote!(__lalr::Layout::Dense { width: #width, cells: #all })
        }
        Layout::Sparse {
            usual_actions,
            bit_rows,
            bits,
            bases,
            goto_bases,
            checks,
            values,
            fallbacks,
        } => {
            let arrays = fields!(cells; usual_actions, bit_rows, bits, bases, goto_bases, checks, values, fallbacks);
            quote!(__lalr::Layout::Sparse { #arrays })
        }
    };
    let max_depth = plan.options.max_depth.unwrap_or(DEFAULT_MAX_DEPTH);
    let numbers =
        fields!(number; first_eager, first_arm, first_plain, accept, lookahead, max_depth);
    let arrays =
        fields!(cells; arm_lengths, arm_targets, usual_gotos, goto_columns, trees, value_stacks);
    let names = plan.tokens.values().map(|token| match token.as_ref().map(Token::shown) {
        None => quote!(__lalr::End),
        Some(Key::Literal(text)) => quote!(__lalr::Literal(#text)),
        Some(Key::Name(name)) => quote!(__lalr::Named(#name)),
    });
    let insertable = plan.tokens.iter().filter_map(|(terminal, token)| {
        let text = match token.as_ref()? {
            Token { key: Key::Literal(text), .. }
            | Token { insert: Some(Insert::Text(text)), .. } => text,
            token => token.insert.as_ref().map(|_| "")?,
        };
        let kind = terminal.0;
        Some(quote!((#kind, #text)))
    });
    let insertable = if plan.options.repair {
        quote!(__lalr::Some(&[#(#insertable),*]))
    } else {
        quote!(__lalr::None)
    };
    quote! {
        const __LALR_TABLES: &__lalr::Tables<'static> = &__lalr::Tables {
            names: &[#(#names),*],
            layout: #layout,
            insertable: #insertable,
            spans: #spans,
            #numbers #arrays
        };
    }
}

pub(crate) fn lexer(
    context: &Context,
    lexer: &Lexer,
    scans: &[(PatternId, TokenStream)],
) -> TokenStream {
    let tables = LexerTables::new(lexer);
    let runtime::Lexer {
        range_starts,
        range_classes,
        class_count,
        transitions,
        winners,
        kinds,
        keywords,
        invalid,
        ..
    } = tables.lexer(context.plan.tokens.len() as u32);
    let (arrays, numbers) = (
        fields!(cells; range_starts, range_classes, transitions, winners, kinds),
        fields!(number; class_count, invalid),
    );
    let Keywords { slots, seed, text, bounds, kinds, ignore_case } = keywords;
    let (keywords, text) = (fields!(cells; slots, bounds, kinds), Literal::byte_string(text));
    let scans = scans.iter().map(|(PatternId(pattern), path)| {
        let path = context.outside_impl(path);
        quote!((#pattern, #path))
    });
    quote! {
        const __LALR_LEXER: &__lalr::Lexer<'static> = &__lalr::Lexer {
            scans: &[#(#scans),*],
            keywords: __lalr::Keywords { seed: #seed, text: #text, ignore_case: #ignore_case, #keywords },
            #arrays #numbers
        };
    }
}
