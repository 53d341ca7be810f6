//! Chooses the fastest of the runtime's loops that can move over a set of bytes.

use super::{byte_table, runs};
use crate::context::number;
use proc_macro2::TokenStream;
use quote::quote;
use std::ops::Range;

/// A loop takes eight bytes at once if so few end it, or if they are letters and so few ranges.
const MAX_STOPS: usize = 3;
const MAX_RANGES: usize = 4;

/// Code that moves over bytes of one set.
pub(super) struct Run {
    pub code: TokenStream,
    /// The bytes of the set in this range never stop it. Others may, and are then taken one by one.
    pub passes: Range<usize>,
}

pub(super) fn run(stays: impl Fn(usize) -> bool + Copy) -> Run {
    // Stopping early is harmless, and at control characters it is rare.
    let least = (0..=b' '.into()).rfind(|&byte| !stays(byte)).map_or(0, |byte| byte + 1);
    let stops: Vec<_> = (least..256).filter(|&byte| !stays(byte)).collect();
    if stops.len() <= MAX_STOPS {
        let (first, stops) = (number(least), stops.into_iter().map(number));
        let code = quote!(at = __lalr::run_until(bytes, at, #first, [#(#stops),*]););
        return Run { code, passes: least..256 };
    }
    if (0..=255).all(|byte: u8| stays(byte.into()) == byte.is_ascii_digit()) {
        return Run { code: quote!(at = __lalr::run_of_digits(bytes, at);), passes: 0..256 };
    }
    let is_letter = |byte: usize| (byte as u8).is_ascii_alphabetic();
    let any_case = (0..128).filter(|&byte| is_letter(byte)).all(stays);
    let others = runs(|byte| byte < 128 && stays(byte) && !(any_case && is_letter(byte)));
    let is_word = (0..128).filter(|&byte| is_letter(byte) && stays(byte)).count() >= 26;
    if is_word && others.len() <= MAX_RANGES {
        let ranges = others.into_iter().map(|run| <[_; 2]>::from(run).map(number));
        let ranges = ranges.map(|[first, last]| quote!((#first, #last)));
        let count = number(ranges.len());
        let code = quote!(at = __lalr::run_within::<#any_case, #count>(bytes, at, [#(#ranges),*]););
        return Run { code, passes: 0..128 };
    }
    let table = byte_table(|byte| if stays(byte) { b'y' } else { b'-' });
    let spaces = stays(b' '.into()).then(|| quote!(at = __lalr::run_of_spaces(bytes, at);));
    let code = quote!(while at < bytes.len() && #table[bytes[at] as __lalr::usize] == b'y' { at += 1; #spaces });
    Run { code, passes: 0..256 }
}
