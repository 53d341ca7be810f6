//! What `#[cfg(…)]` asks about.

use proc_macro2::TokenStream;

/// An option of conditional compilation: `unix`, or `feature = "std"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CfgOption {
    pub name: String,
    pub value: Option<String>,
}

/// As rustc's `--cfg` takes it.
impl std::str::FromStr for CfgOption {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let option = text.parse().ok().and_then(crate::parse::cfg_option);
        option.ok_or("write `NAME`, or `'NAME=\"value\"'` with both kinds of quotes")
    }
}

/// An option that a grammar depends on.
pub struct Question {
    pub option: CfgOption,
    /// Its first mention, for rustc to answer and to point at.
    pub tokens: TokenStream,
}
