//! x
#![no_std]

pub use lalr_runtime::{
    Error, ErrorKind, Push, PushParser, Recovered, Repair, Report, Terminal, TokenItem,
};

/// x
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { $crate $($grammar)* }
    };
}

#[doc(hidden)]
pub mod __private {
    pub use lalr_macro::grammar;
    pub use lalr_runtime::internal::*;
}
