//! Steps through long runs of bytes eight at a time, for generated lexers.

use crate::unlikely::unlikely;

#[inline(always)]
const fn splat(byte: u8) -> u64 {
    u64::from_ne_bytes([byte; 8])
}

/// Flags the first byte of `word` that is under `limit`, at most 128. Later flags may be wrong.
const fn under(word: u64, limit: u8) -> u64 {
    word.wrapping_sub(splat(limit)) & !word
}

/// Moves on to the first byte in which `stops` sets a bit, or to the end.
#[cfg_attr(not(debug_assertions), inline(always))]
fn run(bytes: &[u8], mut at: usize, stops: impl Fn(u64) -> u64) -> usize {
    while let Some(chunk) = bytes.get(at..at.wrapping_add(8)).and_then(<[u8]>::first_chunk) {
        let flags = stops(u64::from_le_bytes(*chunk));
        if flags != 0 {
            return at + flags.trailing_zeros() as usize / 8;
        }
        at += 8;
    }
    unlikely();
    while bytes.get(at).is_some_and(|&byte| stops(byte.into()) as u8 == 0) {
        at += 1;
    }
    at
}

/// Moves on to the first byte that is under `least`, which is ASCII, or among `stops`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_until<const N: usize>(bytes: &[u8], at: usize, least: u8, stops: [u8; N]) -> usize {
    run(bytes, at, |word| {
        let (flags, others) = match (least, &stops[..]) {
            // The usual end of a string: a control character or a quote. This XOR turns the quote
            // into a space and keeps control characters below that, so one test finds them all.
            (b' ', [quote @ b' '..b'@', others @ ..]) => {
                (under(word ^ splat(quote ^ b' '), b' ' + 1), others)
            }
            (_, all) => (under(word, least), all),
        };
        others.iter().fold(flags, |flags, &stop| flags | under(word ^ splat(stop), 1)) & splat(0x80)
    })
}

/// Moves on to the first byte that is in none of these ranges of ASCII. With `ANY_CASE`, a letter
/// of either case counts as in one. Most names end within one step, and so without a branch that
/// depends on their length, which the processor could not predict.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_within<const ANY_CASE: bool, const N: usize>(
    bytes: &[u8],
    at: usize,
    ranges: [(u8, u8); N],
) -> usize {
    // The top bit of each byte says whether it is in the range. Only a byte that is not ASCII can
    // carry into the next, and the run ends there.
    #[cfg_attr(not(debug_assertions), inline(always))]
    const fn within(word: u64, first: u8, last: u8) -> u64 {
        word.wrapping_add(splat(0x80 - first)) & !word.wrapping_add(splat(0x7F - last))
    }
    run(bytes, at, |word| {
        let mut stays = if ANY_CASE { within(word | splat(0x20), b'a', b'z') } else { 0 };
        let mut index = 0;
        while index < N {
            stays |= within(word, ranges[index].0, ranges[index].1);
            index += 1;
        }
        (!stays | word) & splat(0x80)
    })
}

/// Moves on to the first byte that is no decimal digit.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_of_digits(bytes: &[u8], at: usize) -> usize {
    run(bytes, at, |word| {
        let values = word ^ splat(b'0');
        (values.wrapping_add(splat(0x80 - 10)) | values) & splat(0x80)
    })
}

/// Moves on to the first byte that is no space.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn run_of_spaces(bytes: &[u8], at: usize) -> usize {
    run(bytes, at, |word| word ^ splat(b' '))
}
