//! The methods that the user calls.

use crate::context::{Context, number};
use lalr_core::Symbol;
use lalr_syntax::{Entry, Input};
use lalr_tables::pack::Packed;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// How a method takes its input.
struct Intake {
    generics: TokenStream,
    ty: TokenStream,
    /// Statements that make `source` of `input`.
    source: TokenStream,
}

fn intake(context: &Context) -> Intake {
    let Context { src, root, error, .. } = context;
    let text = context.text();
    match &context.plan.input {
        Input::Text { .. } => Intake {
            generics: quote!(<#src>),
            ty: quote!(&'src #text),
            source: quote! {
                let mut scanner = __lalr::None;
                let source = __lalr::Text::<__LalrGrammar<()>, _>::new(__LALR_LEXER, input, &mut scanner);
            },
        },
        Input::Tokens(token) => {
            let converts = context.unit_converts();
            let marker = context.marker();
            Intake {
                generics: quote!(<#src __Form>),
                ty: quote!(impl ::core::iter::IntoIterator<Item: #root::TokenItem<#token, #error, __Form, #converts>>),
                source: quote!(let source = __lalr::Tokens::<#marker, Self, _, _, __Form, #converts>::new(input);),
            }
        }
    }
}

/// Without tables, the methods have signatures and no more. A broken grammar may be meant to recover.
pub(crate) fn emit(context: &Context, packed: Option<&Packed>) -> TokenStream {
    methods(context, packed, context.plan.recovers() || packed.is_none())
}

pub(crate) fn signatures(context: &Context, recovers: bool) -> TokenStream {
    methods(context, None, recovers)
}

fn methods(context: &Context, packed: Option<&Packed>, recovers: bool) -> TokenStream {
    let plan = context.plan;
    let intake = intake(context);
    let mut methods = packed.map_or_else(TokenStream::new, |_| drivers(context, &intake, recovers));
    for (index, entry) in plan.entries.iter().enumerate() {
        let result = match plan.stack(Symbol::Nonterminal(plan.grammar.entries[index])) {
            Some(stack) => {
                let field = number(stack.0);
                quote!(__lalr::pop(&mut _values.#field))
            }
            None => quote!(()),
        };
        let writer = EntryWriter {
            context,
            intake: &intake,
            entry,
            result,
            start: packed.map(|p| p.starts[index]),
        };
        methods.extend(writer.parse());
        // A name that is taken has been reported, if it is needed.
        let is_free = |suffix| {
            plan.entries.iter().all(|other| other.name.strip_prefix(&entry.name) != Some(suffix))
        };
        methods.extend((recovers && is_free("_recover")).then(|| writer.recover()));
        methods.extend(writer.push().filter(|_| is_free("_push")));
    }
    methods
}

/// All entry points share one copy of each driver.
fn drivers(
    context: &Context,
    Intake { generics, ty, source }: &Intake,
    recovers: bool,
) -> TokenStream {
    let Context { root, error, .. } = context;
    let values = context.values();
    let marker = context.marker();
    let parse = context.helper("parse");
    let recover = context.helper("recover");
    let recover = recovers.then(|| quote! {
        #[inline(never)]
        fn #recover #generics(&mut self, input: #ty, start: __lalr::Code) -> #root::Recovered<#values, #error> {
            #source
            __lalr::recover::<#marker, _, _>(__LALR_TABLES, self, source, start)
        }
    });
    quote! {
        #[inline(never)]
        fn #parse #generics(&mut self, input: #ty, start: __lalr::Code) -> __lalr::Result<#values, #root::Error<#error>> {
            #source
            __lalr::drive::<#marker, _, _>(__LALR_TABLES, self, source, start)
        }
        #recover
    }
}

struct EntryWriter<'a> {
    context: &'a Context<'a>,
    intake: &'a Intake,
    entry: &'a Entry,
    /// Takes the value from `_values`.
    result: TokenStream,
    start: Option<u32>,
}

impl EntryWriter<'_> {
    fn head(&self, suffix: &str, docs: TokenStream) -> TokenStream {
        let Entry { visibility, ident, name, .. } = self.entry;
        let name = if suffix.is_empty() {
            ident.clone()
        } else {
            format_ident!("{name}_{suffix}", span = ident.span())
        };
        quote! {
            #docs
            #[inline]
            #[allow(clippy::missing_errors_doc, clippy::wrong_self_convention)]
            #visibility fn #name
        }
    }

    fn body(&self, working: impl FnOnce(u32) -> TokenStream) -> TokenStream {
        self.start.map_or_else(
            || {
                quote!({
                    let _ = input;
                    __lalr::out_of_step()
                })
            },
            working,
        )
    }

    fn parse(&self) -> TokenStream {
        let Self {
            context: Context { root, error, .. },
            intake: Intake { generics, ty, .. },
            entry,
            result,
            ..
        } = self;
        let default = format!(
            "Parses the whole input as one `{}`. The first error ends the parse.",
            entry.name
        );
        let head = self.head(
            "",
            if entry.docs.is_empty() { quote!(#[doc = #default]) } else { entry.docs.clone() },
        );
        let driver = self.context.helper("parse");
        let output = &entry.ty;
        let body =
            self.body(|start| quote!({ self.#driver(input, #start).map(|mut _values| #result) }));
        quote!(#head #generics(&mut self, input: #ty) -> ::core::result::Result<#output, #root::Error<#error>> #body)
    }

    fn recover(&self) -> TokenStream {
        let Self {
            context: Context { root, error, .. },
            intake: Intake { generics, ty, .. },
            entry,
            result,
            ..
        } = self;
        let docs =
            format!("Parses the whole input as one `{}`, going on after errors.", entry.name);
        let head = self.head("recover", quote!(#[doc = #docs]));
        let driver = self.context.helper("recover");
        let output = &entry.ty;
        let body = self.body(|start| {
            quote!({
                let #root::Recovered { value, errors } = self.#driver(input, #start);
                #root::Recovered { value: value.map(|mut _values| #result), errors }
            })
        });
        quote!(#head #generics(&mut self, input: #ty) -> #root::Recovered<#output, #error> #body)
    }

    fn push(&self) -> Option<TokenStream> {
        let Self { context: context @ Context { root, error, src, .. }, entry, result, .. } = self;
        let Input::Tokens(token) = &context.plan.input else { return None };
        let docs =
            format!("A parser for one `{}` that is given its tokens one at a time.", entry.name);
        let head = self.head("push", quote!(#[doc = #docs]));
        let output = &entry.ty;
        let converts = context.unit_converts();
        let body = match self.start {
            Some(start) => {
                quote!(__lalr::push_parser::<__LalrGrammar<(&'src (), _, _)>, _, _, #converts>(__LALR_TABLES, self, #start, |_values| #result))
            }
            None => quote!(__lalr::broken_push_parser::<#token, #output, #error, #converts>()),
        };
        Some(quote! {
            #head<#src>(&mut self) -> #root::PushParser<impl #root::Push<Token = #token, Output = #output, Error = #error>, #converts> {
                #body
            }
        })
    }
}
