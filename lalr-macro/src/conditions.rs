//! Finds out which `cfg` options are set.
//!
//! A macro cannot evaluate `#[cfg]`, but it can expand to two calls of which rustc keeps one:
//!
//! ```text
//! #[cfg(unix)]      configure!(lalr [answers… (unix)] [questions…] { grammar });
//! #[cfg(not(unix))] configure!(lalr [answers…]        [questions…] { grammar });
//! ```
//!
//! So each option takes one step, in which the grammar is handed on unread.

use lalr_syntax::{CfgOption, Question};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// A grammar on its way through the steps. Each option is in parentheses.
pub(crate) struct Inquiry {
    pub root: TokenTree,
    /// The options that have been found to be set.
    set: TokenStream,
    /// Those still to be asked about.
    open: TokenStream,
    pub grammar: TokenStream,
}

impl Inquiry {
    pub fn new(root: TokenTree, questions: &[Question], grammar: TokenStream) -> Self {
        let options = questions.iter().map(|question| &question.tokens);
        Self { root, set: TokenStream::new(), open: quote!(#((#options))*), grammar }
    }

    /// From the arguments of a call that [`Self::next_step`] wrote.
    pub fn resume(arguments: TokenStream) -> Option<Self> {
        let mut arguments = arguments.into_iter();
        let root = arguments.next()?;
        let mut contents = arguments.filter_map(contents);
        Some(Self {
            root,
            set: contents.next()?,
            open: contents.next()?,
            grammar: contents.next()?,
        })
    }

    /// The two calls that ask about the next option, unless all are known.
    pub fn next_step(&self) -> Option<TokenStream> {
        let Self { root, set, open, grammar } = self;
        let mut open = open.clone().into_iter();
        let option = open.next()?;
        let rest: TokenStream = open.collect();
        Some(quote! {
            #[cfg #option]
            #root::__private::configure!(#root [#set #option] [#rest] { #grammar });
            #[cfg(not #option)]
            #root::__private::configure!(#root [#set] [#rest] { #grammar });
        })
    }

    pub fn set_options(&self) -> Vec<CfgOption> {
        let options = self.set.clone().into_iter().filter_map(contents);
        options.filter_map(lalr_syntax::cfg_option).collect()
    }
}

fn contents(token: TokenTree) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) => Some(group.stream()),
        _ => None,
    }
}
