//! The procedural macro behind `lalr::grammar!`: it reads, analyses and emits, and only the
//! emitting lives here.
//!
//! Internal to `lalr-grammar`: nothing here is stable.

mod actions;
mod arm;
mod arms;
mod classify;
mod conditions;
mod context;
mod editor;
mod fast_path;
mod methods;
mod receiver;
mod reports;
mod structure;
mod tables;
#[cfg(test)]
mod tests;

use conditions::Inquiry;
use context::{Context, shielded};
use lalr_core::Effort;
use lalr_core::{Analysis, Id};
use lalr_syntax::{Input, Plan, Report, Written};
use lalr_tables::lexer::Lexer;
use lalr_tables::pack::{DENSE_CELLS, Packed};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// Takes the path of the `lalr` crate, then the grammar.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let mut tokens = TokenStream::from(input).into_iter();
    let Some(root) = tokens.next() else { return proc_macro::TokenStream::new() };
    let grammar: TokenStream = tokens.collect();
    let written = Written::new(grammar.clone(), &[]);
    let inquiry = Inquiry::new(root, &written.tree.questions, grammar);
    inquiry.next_step().unwrap_or_else(|| expansion(inquiry, written)).into()
}

/// Goes on with a grammar that has `#[cfg]`s, once one more of their options is known.
#[doc(hidden)]
#[proc_macro]
pub fn configure(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let Some(inquiry) = Inquiry::resume(input.into()) else {
        return proc_macro::TokenStream::new();
    };
    if let Some(step) = inquiry.next_step() {
        return step.into();
    }
    let written = Written::new(inquiry.grammar.clone(), &inquiry.set_options());
    expansion(inquiry, written).into()
}

fn expansion(Inquiry { root, grammar, .. }: Inquiry, written: Written) -> TokenStream {
    if editor::is_host() {
        let (errors, items) = editor::generate(root, written, grammar);
        let errors = reports::emit(&errors);
        // Completion needs what is before the cursor to stay the same while a message changes.
        return quote!(#items #errors);
    }
    let written = written.laid_out(|span| (span.unwrap().line(), span.unwrap().column()));
    let (reports, parser) = generate(root, written);
    let reports = reports::emit(&reports);
    quote!(#reports #parser)
}

/// All that is worked out about a grammar before any code is written.
struct Compiled {
    plan: Plan,
    reports: Vec<Report>,
    /// `None` if there are errors.
    analysis: Option<Analysis>,
    lexer: Option<Lexer>,
}

impl Compiled {
    fn new(written: Written) -> Self {
        let (plan, mut reports) = written.lower();
        let compiled =
            plan.whole.then(|| lalr_explain::compile(&plan.grammar, &plan.settings(Effort::QUICK)));
        let (analysis, found) =
            compiled.map_or((None, Vec::new()), |c| (c.analysis, c.diagnostics));
        let (lexer, about_lexer) = plan.lexer(&plan.grammar, analysis.as_ref());
        reports.splice(..0, about_lexer);
        let reports = plan.all_reports(reports, found);
        let analysis = analysis.filter(|_| !reports.iter().any(Report::is_error));
        Self { plan, reports, analysis, lexer }
    }
}

fn generate(root: TokenTree, written: Written) -> (Vec<Report>, Option<TokenStream>) {
    let Compiled { plan, reports, analysis, lexer } = Compiled::new(written);
    let parser = expand(root, &plan, analysis.as_ref(), lexer.as_ref());
    (reports, parser)
}

/// A grammar with errors has no analysis. It still gets its methods, so that no errors follow
/// where they are called, and its actions, so that an editor can help with them.
fn expand(
    root: TokenTree,
    plan: &Plan,
    analysis: Option<&Analysis>,
    lexer: Option<&Lexer>,
) -> Option<TokenStream> {
    let context = Context::new(root, plan)?;
    let packed = analysis.map(|analysis| {
        Packed::new(&plan.grammar, analysis, lexer, DENSE_CELLS, |symbol| {
            plan.stack(symbol).map(Id::index)
        })
    });
    let machinery = packed.as_ref().map(|packed| {
        let spans = arms::need_spans(plan, packed);
        let tables = tables::parser(plan, packed, spans);
        let arms = arms::emit(&context, packed, spans);
        let lexer = match (&plan.input, lexer) {
            (Input::Text(text), Some(lexer)) => {
                let invalid = plan.tokens.len() as u32;
                let tables = tables::lexer(&context, lexer, &text.scans, invalid);
                let code = shielded(&fast_path::emit(lexer, &text.scans, invalid));
                quote!(#tables #code)
            }
            _ => classify::emit(&context),
        };
        quote! {
            struct __LalrGrammar<T>(::core::marker::PhantomData<T>);
            #tables #lexer #arms
        }
    });
    let methods = shielded(&context.inherent_impl(methods::emit(&context, packed.as_ref())));
    let actions = context.inherent_impl(actions::emit(&context));
    let root = &context.root;
    // A type that only its grammar mentions is not to count as dead code.
    let own = &context.header.self_type;
    let is_plain = context.header.parameter_names.is_empty() && analysis.is_some();
    let mention = is_plain.then(|| quote!(let _ = ::core::marker::PhantomData::<#own>;));
    let allow_signature_lints = context::allow_signature_lints();
    Some(quote! {
        // The first keeps the others from being reported under a `forbid` of a whole group.
        #[allow(forbidden_lint_groups)]
        #[allow(non_local_definitions)]
        #allow_signature_lints
        const _: () = {
            use #root::__private as __lalr;
            #machinery
            #methods
            #actions
            #mention
        };
    })
}
