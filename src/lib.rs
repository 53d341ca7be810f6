//! An LALR(k) parser generator in a macro.
//!
//! Write a grammar inside [`grammar!`], and your type gets a method for each entry point. There is
//! no build script, and conflicts are compile errors that show an example and name a fix.
//!
//! ```
//! struct Lists;
//!
//! lalr::grammar! {
//!     impl Lists;
//!
//!     skip r"\s+";
//!     #[label("a number")]
//!     token NUM = r"[0-9]+";
//!
//!     pub rule list -> Vec<u32> { "[" separated<number, ","> "]" }
//!     rule number -> u32 { n:NUM => n.parse()? }
//! }
//!
//! assert_eq!(Lists.list("[1, 2]").unwrap(), [1, 2]);
//! let error = Lists.list("[1 2]").unwrap_err();
//! assert_eq!(error.to_string(), "expected `,` or `]`, found a number");
//! ```
//!
//! The page of [`grammar!`] is the language reference. The [`guide`] has a tutorial, recipes, and
//! pages on lexing, on conflicts, on errors in the input, on editors and on the algorithms.
//!
//! The crate is `no_std` with `alloc`. Its one feature, `miette`, implements `miette::Diagnostic`
//! for [`Error`].
#![no_std]
#![warn(missing_docs)]

pub use lalr_runtime::{
    Error, ErrorKind, Hint, Lines, Location, Push, PushParser, Recovered, Repair, Report, Terminal,
    TokenItem,
};

/// Turns a grammar into methods of your type.
///
// Here and in the guide, these come first and so replace the page's own links to files.
/// [budgets]: guide::conflicts#budgets
/// [conflicts]: guide::conflicts
/// [hints]: guide::errors#hints
/// [labels]: guide::errors#labels
/// [lexing]: guide::lexing
/// [recipes]: guide::recipes
/// [recovery]: guide::errors#recovery
/// [reference methods]: guide::algorithms#reference-methods
/// [repair]: guide::errors#repair
/// [tutorial]: guide::tutorial
///
#[doc = include_str!("../docs/language.md")]
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { $crate $($grammar)* }
    };
}

/// The manual. These modules are documentation only.
#[cfg(any(doc, doctest))]
pub mod guide {
    // Doctests go without the links, so that a failure names the page's own file and line.
    #[cfg_attr(
        not(doctest),
        doc = "[language reference]: crate::grammar",
        doc = "[recipes]: crate::guide::recipes\n"
    )]
    #[doc = include_str!("../docs/tutorial.md")]
    pub mod tutorial {}
    #[cfg_attr(not(doctest), doc = "[lexing]: crate::guide::lexing\n")]
    #[doc = include_str!("../docs/recipes.md")]
    pub mod recipes {}
    #[cfg_attr(
        not(doctest),
        doc = "[conflicts]: crate::guide::conflicts",
        doc = "[own lexer]: crate::grammar#your-own-lexer",
        doc = "[recipes]: crate::guide::recipes",
        doc = "[tokens]: crate::grammar#tokens\n"
    )]
    #[doc = include_str!("../docs/lexing.md")]
    pub mod lexing {}
    #[cfg_attr(not(doctest), doc = "[limits]: crate::grammar#limits\n")]
    #[doc = include_str!("../docs/conflicts.md")]
    pub mod conflicts {}
    #[doc = include_str!("../docs/errors.md")]
    pub mod errors {}
    #[doc = include_str!("../docs/editors.md")]
    pub mod editors {}
    #[doc = include_str!("../docs/algorithms.md")]
    pub mod algorithms {}
}

#[cfg(doctest)]
mod other_pages {
    #[doc = include_str!("../README.md")]
    mod readme {}
    #[doc = include_str!("../docs/migrating.md")]
    mod migrating {}
}

#[doc(hidden)]
pub mod __private {
    pub use lalr_macro::{configure, grammar};
    pub use lalr_runtime::internal::*;

    /// What only the expansion for an editor refers to.
    pub mod editor {
        // A list of completions shows these beside the names of a grammar.
        pub struct Parameter;
        pub struct Precedence;
        pub struct Rule;
        pub struct Token;

        /// Gives a piece of the user's code its `self` and its bindings.
        pub trait Code<const NUMBER: usize, Bindings, Output> {
            #[doc(hidden)]
            fn __run(&mut self, bindings: Bindings) -> Output;
        }

        pub fn any<T>() -> T {
            super::out_of_step()
        }
    }
}
