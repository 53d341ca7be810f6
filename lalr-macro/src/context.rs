//! The names and types that all parts of an expansion share.
//!
//! Items are not hygienic: a user's `const at` would turn an emitted `let at` into a comparison. So
//! the name of every emitted variable either begins with `__`, or is in the runtime's `shield` module
//! and stands in code that is wrapped by [`shielded`].
//!
//! Emitted code has no `#[allow]` for a common lint of rustc, since that is an error under the user's
//! `#![forbid]`. It needs none: rustc does not report them in the tokens of another crate's macro.

use lalr_syntax::ast::Header;
use lalr_syntax::{Plan, StackId, visit_tokens};
use proc_macro2::{Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

pub(crate) struct Context<'a> {
    pub plan: &'a Plan,
    pub header: &'a Header,
    /// The path of the `lalr` crate, whatever the user calls it.
    pub root: TokenTree,
    /// `'src,` unless the header declares it.
    pub src: TokenStream,
    pub error: TokenStream,
}

impl<'a> Context<'a> {
    pub fn new(root: TokenTree, plan: &'a Plan) -> Option<Self> {
        let header = plan.header.as_ref()?;
        let declared = header.parameter_names.iter().any(|name| name == "'src");
        let default_error = || quote!(#root::__private::BoxError);
        Some(Self {
            src: if declared { quote!() } else { quote!('src,) },
            error: plan.error_type.as_ref().map_or_else(default_error, ToTokens::to_token_stream),
            plan,
            header,
            root,
        })
    }

    /// A private method. Two grammars of one type differ in their first entry points.
    pub fn helper(&self, name: impl std::fmt::Display) -> Ident {
        let grammar = self.plan.entries.first().map_or("", |entry| &entry.name);
        format_ident!("__{grammar}_{}", name.to_string())
    }

    /// A path that may begin with `Self`, for use where that has no meaning.
    pub fn outside_impl(&self, path: &TokenStream) -> TokenStream {
        let mut tokens = path.clone().into_iter().peekable();
        if tokens
            .next_if(|first| matches!(first, TokenTree::Ident(name) if name == "Self"))
            .is_none()
        {
            return path.clone();
        }
        let own = self.header.self_type.clone().into_iter();
        // The header's parameters are not in scope, so they are left for rustc to infer.
        let is_generic = !self.header.parameter_names.is_empty();
        let own = own.take_while(|token| {
            !is_generic || !matches!(token, TokenTree::Punct(p) if p.as_char() == '<')
        });
        if is_generic { own.chain(tokens).collect() } else { quote!(<#(#own)*> #(#tokens)*) }
    }

    /// What the built-in lexer reads: `str` or `[u8]`.
    pub fn text(&self) -> TokenStream {
        if self.plan.options.bytes.is_some() { quote!([__lalr::u8]) } else { quote!(__lalr::str) }
    }

    pub fn values(&self) -> TokenStream {
        let types = self.plan.stacks.values();
        quote!((#(__lalr::Vec<#types>,)*))
    }

    /// Tells this grammar from others of the same type. Having the values' types in it lets trait
    /// impls assume that they are well formed, as the signature of a function would.
    pub fn marker(&self) -> TokenStream {
        let values = self.values();
        let tokens = match &self.plan.input {
            lalr_syntax::Input::Tokens(ty) => Some(ty),
            lalr_syntax::Input::Text { .. } => None,
        };
        quote!(__LalrGrammar<(&'src (), #values, #tokens)>)
    }

    pub fn inherent_impl(&self, items: TokenStream) -> TokenStream {
        let Header { parameters, self_type, where_clause, .. } = self.header;
        quote!(impl<#parameters> #self_type #where_clause { #items })
    }

    pub fn trait_impl(&self, name: TokenStream, items: TokenStream) -> TokenStream {
        let Header { parameters, self_type, where_clause, .. } = self.header;
        let src = &self.src;
        let marker = self.marker();
        quote!(impl<#src #parameters> __lalr::#name<#marker> for #self_type #where_clause { #items })
    }

    /// Whether the error type is `From<()>`, as a const argument. Such an argument cannot mention
    /// generic parameters, so for an error type that does, the answer is taken to be no.
    pub fn unit_converts(&self) -> TokenStream {
        let root = &self.root;
        let Some(error) = &self.plan.error_type else { return quote!(false) };
        let mut generic = false;
        visit_tokens(&error.to_token_stream(), |token, _| {
            let TokenTree::Ident(name) = token else { return };
            generic |= name == "Self"
                || name == "src"
                || self
                    .header
                    .parameter_names
                    .iter()
                    .any(|own| name == own.trim_start_matches('\''));
        });
        if generic {
            return quote!(false);
        }
        quote!({
            use #root::__private::NotFromUnit as _;
            <#root::__private::FromUnit<#error>>::HOLDS
        })
    }
}

/// Forces inlining where it pays. In a debug build it would only make stack frames larger.
pub(crate) fn inline_when_optimised() -> TokenStream {
    quote!(#[cfg_attr(not(debug_assertions), inline(always))])
}

/// A number without a suffix, which also serves as the name of a tuple's field.
pub(crate) fn number(value: impl TryInto<u64>) -> Literal {
    Literal::u64_unsuffixed(value.try_into().unwrap_or(u64::MAX))
}

pub(crate) fn value_stack(id: StackId) -> TokenStream {
    let field = number(id.0);
    quote!(__values.#field)
}

/// The signatures in an expansion are ours, so lints about them would blame the user for nothing.
pub(crate) fn allow_signature_lints() -> TokenStream {
    quote! {
        #[allow(
            clippy::boxed_local, clippy::fn_params_excessive_bools,
            clippy::large_types_passed_by_value, clippy::missing_const_for_fn,
            clippy::needless_pass_by_value, clippy::option_option, clippy::ptr_arg,
            clippy::result_large_err, clippy::result_unit_err, clippy::too_many_arguments,
            clippy::trivially_copy_pass_by_ref, clippy::type_complexity,
            clippy::unnecessary_box_returns, clippy::unnecessary_wraps, clippy::unused_unit,
        )]
    }
}

/// Hides the user's items that are named like our variables behind functions, which a variable may
/// shadow. So `items` must hold no expression or pattern of the user's.
pub(crate) fn shielded(items: &TokenStream) -> TokenStream {
    quote!(const _: () = { use __lalr::shield::*; #items };)
}
