//! The names and types that all parts of an expansion share.

use lalr_core::IdVec;
use lalr_syntax::ast::Header;
use lalr_syntax::{ActionId, Plan, visit_tokens};
use proc_macro2::{Ident, Literal, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

pub(crate) struct Context<'a> {
    pub plan: &'a Plan,
    pub header: &'a Header,
    /// The path of the `lalr` crate, whatever the user calls it.
    pub root: TokenTree,
    /// `'src,` unless the header declares it.
    pub src: TokenStream,
    pub error: TokenStream,
    pub can_fail: IdVec<ActionId, bool>,
}

impl<'a> Context<'a> {
    pub fn new(root: TokenTree, plan: &'a Plan) -> Option<Self> {
        let header = plan.header.as_ref()?;
        let declared = header.parameter_names.iter().any(|name| name == "'src");
        let default_error = || quote!(#root::__private::BoxError);
        Some(Self {
            src: if declared { quote!() } else { quote!('src,) },
            error: plan.error_type.as_ref().map_or_else(default_error, ToTokens::to_token_stream),
            can_fail: plan.actions.values().map(|action| can_fail(&action.body)).collect(),
            plan,
            header,
            root,
        })
    }

    /// A private method. Two grammars of one type differ in their first entry points.
    pub fn helper(&self, name: impl std::fmt::Display) -> Ident {
        let grammar =
            self.plan.entries.first().map_or(String::new(), |entry| entry.name.to_lowercase());
        format_ident!("__{}_{}", grammar.trim_matches('_'), name.to_string())
    }

    /// The `self` that the user's code sees: it has the hygiene of the user's own tokens.
    pub fn users_self(&self) -> Ident {
        Ident::new("self", self.header.impl_token)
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
        // The signatures are ours, so lints about them would blame the user for nothing.
        quote! {
            #[allow(
                dead_code, clippy::boxed_local, clippy::fn_params_excessive_bools,
                clippy::large_types_passed_by_value, clippy::missing_const_for_fn,
                clippy::needless_pass_by_value, clippy::option_option, clippy::ptr_arg,
                clippy::result_large_err, clippy::result_unit_err, clippy::too_many_arguments,
                clippy::trivially_copy_pass_by_ref, clippy::type_complexity,
                clippy::unnecessary_box_returns, clippy::unnecessary_wraps, clippy::unused_unit,
            )]
            impl<#parameters> #self_type #where_clause { #items }
        }
    }

    pub fn trait_impl(&self, name: TokenStream, items: TokenStream) -> TokenStream {
        let Header { parameters, self_type, where_clause, .. } = self.header;
        let (src, marker) = (&self.src, self.marker());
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
            #[allow(unused_imports)]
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

/// Whether an action has a `?`, a `return`, or a macro that might hide one.
fn can_fail(body: &TokenStream) -> bool {
    #[rustfmt::skip]
    const HARMLESS_BEFORE_BANG: &[&str] = &[
        "assert", "assert_eq", "assert_ne", "concat", "dbg", "debug_assert", "eprintln", "format",
        "matches", "panic", "println", "stringify", "todo", "unimplemented", "unreachable", "vec",
        "write", "writeln", "if", "match", "while",
    ];
    let mut found = false;
    visit_tokens(body, |token, previous| {
        found |= match (previous, token) {
            (Some(TokenTree::Ident(name)), TokenTree::Punct(bang)) if bang.as_char() == '!' => {
                bang.spacing() == Spacing::Alone
                    && !HARMLESS_BEFORE_BANG.iter().any(|known| name == known)
            }
            (_, TokenTree::Punct(punct)) => punct.as_char() == '?',
            (_, TokenTree::Ident(word)) => word == "return",
            _ => false,
        };
    });
    found
}
