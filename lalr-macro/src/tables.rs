//! The runtime's tables as constants.

use crate::context::{Context, number};
use lalr_core::TerminalId;
use lalr_runtime::internal::{Cells, Keywords, Kind, Layout, Wording};
use lalr_syntax::ast::Key;
use lalr_syntax::{Plan, Token};
use lalr_tables::lexer::{Lexer, LexerTables, PatternId};
use lalr_tables::pack::{DEFAULT_MAX_DEPTH, Packed};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

fn cells(cells: Cells) -> TokenStream {
    let (width, bytes) = match cells {
        Cells::One(bytes) => (1, bytes),
        Cells::Two(pairs) => (2, pairs.as_flattened()),
        Cells::Four(quads) => (4, quads.as_flattened()),
    };
    let width = number(width);
    let bytes = Literal::byte_string(bytes);
    quote!(__lalr::Cells::new(#width, #bytes))
}

/// `name: value,` for each of these fields of `$owner`, with the value spelt by `$spell`.
macro_rules! fields {
    ($owner:expr, $spell:expr; $($name:ident),*) => {{
        let mut fields = TokenStream::new();
        $(
            let name = quote::format_ident!("{}", stringify!($name));
            let value = $spell($owner.$name);
            fields.extend(quote!(#name: #value,));
        )*
        fields
    }};
}

/// The same for arrays that the bare tables have as empty ones, which are then left out.
macro_rules! used_arrays {
    ($owner:expr; $($name:ident),*) => {{
        let mut fields = TokenStream::new();
        $(if !$owner.$name.is_empty() {
            fields.extend(fields!($owner, cells; $name));
        })*
        fields
    }};
}

pub(crate) fn parser(plan: &Plan, packed: &Packed, spans: bool) -> TokenStream {
    let tables = packed.tables(&[]);
    let layout = layout(tables.layout);
    let max_depth = number(plan.options.max_depth.unwrap_or(DEFAULT_MAX_DEPTH));
    let mut fields =
        fields!(tables, number; first_eager, first_arm, first_plain, accept, lookahead);
    fields.extend(used_arrays!(tables; arm_lengths, arm_targets, usual_gotos, goto_columns, trees, value_stacks, soft_arms));
    if spans {
        fields.extend(quote!(spans: true,));
    }
    if plan.options.repair {
        let insertable = plan.insertable().map(|(TerminalId(kind), text)| quote!((#kind, #text)));
        fields.extend(quote!(insertable: __lalr::Some(&[#(#insertable),*]),));
    }
    if let Some(heights) = plan.options.max_height.map(|limit| packed.heights(limit)) {
        let limit = heights.limit;
        let arrays = fields!(heights, cells; level_symbols);
        fields.extend(quote!(heights: __lalr::Some(__lalr::Heights { limit: #limit, #arrays }),));
    }
    if let Some(marks) = tables.marks {
        let arrays = fields!(marks, cells; kinds, rows, bits, after_any);
        fields.extend(quote!(marks: __lalr::Some(__lalr::Marks { #arrays }),));
    }
    if let Some(contexts) = tables.contexts {
        let arrays = fields!(contexts, cells; by_state, gap_rows, gaps);
        fields.extend(quote!(contexts: __lalr::Some(__lalr::Contexts { #arrays }),));
    }
    if let weightless @ [_, ..] = tables.weightless {
        fields.extend(quote!(weightless: &[#(#weightless),*],));
    }
    fields.extend(wording(tables.wording));
    let names = plan.tokens.values().map(|token| match token.as_ref().map(Token::shown) {
        None => quote!(__lalr::End),
        Some(Key::Literal(text)) => quote!(__lalr::Literal(#text)),
        Some(Key::Name(name)) => quote!(__lalr::Named(#name)),
    });
    quote! {
        const __LALR_TABLES: &__lalr::Tables<'static> = &__lalr::Tables {
            names: &[#(#names),*],
            layout: #layout,
            max_depth: #max_depth,
            #fields
            ..__lalr::Tables::BARE
        };
    }
}

/// Nothing, if the grammar has nothing to say.
fn wording(wording: Wording) -> Option<TokenStream> {
    let labels = wording.labels;
    if let Some(pairs) = wording.pairs {
        // All fields are given, since clippy refuses a `..BARE` that supplies none.
        let arrays = fields!(wording, cells; closers, separators, label_ends, group_rows, groups);
        let pairs = fields!(pairs, cells; by_state, by_arm, rows);
        let pairs = quote!(__lalr::Some(__lalr::PairTables { #pairs }));
        return Some(quote!(wording: __lalr::Wording { #arrays labels: #labels, pairs: #pairs },));
    }
    let mut fields = used_arrays!(wording; closers, separators, label_ends, group_rows, groups);
    if !labels.is_empty() {
        fields.extend(quote!(labels: #labels,));
    }
    (!fields.is_empty())
        .then(|| quote!(wording: __lalr::Wording { #fields ..__lalr::Wording::BARE },))
}

fn layout(layout: Layout) -> TokenStream {
    match layout {
        Layout::Dense { width, scale, cells: all } => {
            let all = cells(all);
            quote!(__lalr::Layout::Dense { width: #width, scale: #scale, cells: #all })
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
            let [usual_actions, bit_rows, bits, bases, goto_bases, checks, values, fallbacks] =
                [usual_actions, bit_rows, bits, bases, goto_bases, checks, values, fallbacks]
                    .map(cells);
            quote!(__lalr::Layout::Sparse {
                usual_actions: #usual_actions, bit_rows: #bit_rows, bits: #bits, bases: #bases,
                goto_bases: #goto_bases, checks: #checks, values: #values, fallbacks: #fallbacks,
            })
        }
    }
}

pub(crate) fn lexer(
    context: &Context,
    lexer: &Lexer,
    scans: &[(PatternId, TokenStream)],
    invalid: Kind,
) -> TokenStream {
    let tables = LexerTables::new(lexer, invalid);
    let lexer = tables.lexer();
    let mut fields = fields!(lexer, number; class_count, invalid);
    fields.extend(
        used_arrays!(lexer; range_starts, range_classes, transitions, winners, kinds, starts),
    );
    if !scans.is_empty() {
        let field =
            if context.plan.options.bytes.is_some() { quote!(byte_scans) } else { quote!(scans) };
        let scans = scans.iter().map(|(PatternId(pattern), path)| {
            let path = context.outside_impl(path);
            quote!((#pattern, #path))
        });
        fields.extend(quote!(#field: &[#(#scans),*],));
    }
    if !lexer.keywords.kinds.is_empty() {
        let Keywords { seed, text, ignore_case, .. } = lexer.keywords;
        let text = Literal::byte_string(text);
        let arrays = fields!(lexer.keywords, cells; slots, bounds, kinds);
        fields.extend(quote!(keywords: __lalr::Keywords { seed: #seed, text: #text, ignore_case: #ignore_case, #arrays },));
    }
    if let Some(edges) = lexer.edges {
        let count = fields!(edges, number; behind_count);
        let arrays = fields!(edges, cells; behinds, rows, winners);
        fields.extend(quote!(edges: __lalr::Some(__lalr::Edges { #count #arrays }),));
    }
    if let Some(contextual) = lexer.contextual {
        let numbers = fields!(contextual, number; context_count, all_gaps);
        let arrays = fields!(contextual, cells; by_strength, reserved);
        let skipped_in = contextual.skipped_in.iter().copied().map(number);
        let word = optional(contextual.word.map(|word| quote!(#word)));
        fields.extend(quote! {
            contextual: __lalr::Some(__lalr::Contextual { #numbers #arrays skipped_in: &[#(#skipped_in),*], word: #word }),
        });
    }
    if let Some(lines) = lexer.lines {
        let newline = lines.newline;
        let blocks = optional(lines.blocks.map(|(indent, dedent)| quote!((#indent, #dedent))));
        let pairs = cells(lines.pairs);
        fields.extend(quote!(lines: __lalr::Some(__lalr::LineTokens { newline: #newline, blocks: #blocks, pairs: #pairs }),));
    }
    if lexer.has_skip_actions {
        fields.extend(quote!(has_skip_actions: true,));
    }
    quote!(const __LALR_LEXER: &__lalr::Lexer<'static> = &__lalr::Lexer { #fields ..__lalr::Lexer::BARE };)
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(__lalr::None), |value| quote!(__lalr::Some(#value)))
}
