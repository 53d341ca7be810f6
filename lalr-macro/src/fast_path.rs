//! The lexer's automaton as nested loops.
//!
//! The code covers the common cases only. On anything else it gives up, and the runtime's scanner
//! takes the token again from its start; so leaving a case out costs time, never correctness.

use crate::context::{inline_when_optimised, number};
use crate::structure::{Jump, Structure};
use lalr_core::lexer::{DfaState, Lexer, PatternId};
use lalr_core::{IdVec, sorted_set};
use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, quote};

/// The states that become code: the first so many, up to so far from the start.
const MAX_STATES: usize = 250;
const MAX_DEPTH: usize = 24;
/// With fewer one-byte tokens than this, comparisons are as fast as a table.
const MIN_SINGLES: usize = 3;

/// Where each byte leads; `None` to give up.
type Row = Vec<Option<DfaState>>;

struct Writer<'a> {
    lexer: &'a Lexer,
    scans: &'a [(PatternId, TokenStream)],
    rows: IdVec<DfaState, Row>,
    structure: Structure<DfaState>,
}

pub(crate) fn emit(lexer: &Lexer, scans: &[(PatternId, TokenStream)]) -> TokenStream {
    let rows = rows(lexer);
    // A state that leads nowhere is a line of code, which is cheaper to repeat than to jump to.
    let successors =
        |row: &Row| sorted_set(row.iter().flatten().copied().filter(|&to| !is_leaf(&rows[to])));
    let structure = Structure::new(&rows.values().map(successors).collect(), DfaState::START);
    let code = Writer { lexer, scans, rows, structure }.state(DfaState::START);
    let (overshoots, inline) = (lexer.dfa.overshoots(), inline_when_optimised());
    quote! {
        impl __lalr::FastPath for __LalrGrammar<()> {
            const OVERSHOOTS: __lalr::bool = #overshoots;

            #inline
            #[allow(clippy::all)]
            fn scan(bytes: &[__lalr::u8], mut at: __lalr::usize) -> (__lalr::Kind, __lalr::usize, __lalr::usize) {
                'token: loop {
                    let start = at;
                    #code
                }
            }
        }
    }
}

fn is_leaf(row: &Row) -> bool {
    row.iter().all(|&to| to == Some(DfaState::DEAD))
}

fn rows(lexer: &Lexer) -> IdVec<DfaState, Row> {
    let (dfa, beyond_ascii) = (&lexer.dfa, lexer.dfa.steps_beyond_ascii());
    let mut rows = IdVec::filled(Vec::new(), dfa.winners.len());
    let mut depths = IdVec::<DfaState, _>::filled(None, dfa.winners.len());
    (depths[DfaState::DEAD], depths[DfaState::START]) = (Some(0), Some(0));
    let mut chosen = vec![(DfaState::START, 0)];
    let mut next = 0;
    while let Some(&(state, depth)) = chosen.get(next) {
        for byte in 0..128 {
            let to = dfa.step_ascii(state, byte);
            if depths[to].is_none() && chosen.len() < MAX_STATES && depth < MAX_DEPTH {
                depths[to] = Some(depth + 1);
                chosen.push((to, depth + 1));
            }
            rows[state].push(depths[to].map(|_| to));
        }
        // A loop can take the bytes of a wide character one by one.
        rows[state]
            .resize(256, beyond_ascii[state].filter(|&to| to == state || to == DfaState::DEAD));
        next += 1;
    }
    rows
}

fn label(kind: &str, state: DfaState) -> TokenStream {
    let mut label = Punct::new('\'', Spacing::Joint).into_token_stream();
    Ident::new(&format!("{kind}{}", state.0), Span::call_site()).to_tokens(&mut label);
    label
}

/// The runs of bytes for which `holds` is true.
fn ranges(holds: impl Fn(usize) -> bool) -> Vec<TokenStream> {
    let bytes: Vec<usize> = (0..256).filter(|&byte| holds(byte)).collect();
    let runs = bytes.chunk_by(|a, b| a + 1 == *b).map(|run| {
        let (low, high) = (number(run[0]), number(run[run.len() - 1]));
        if run.len() == 1 { quote!(#low) } else { quote!(#low..=#high) }
    });
    runs.collect()
}

fn byte_table(value: impl Fn(usize) -> u8) -> Literal {
    Literal::byte_string(&(0..256).map(value).collect::<Vec<_>>())
}

fn give_up() -> TokenStream {
    quote!(return (__lalr::GIVE_UP, start, start))
}

impl Writer<'_> {
    /// Code that never falls through.
    fn state(&self, state: DfaState) -> TokenStream {
        let mut row = self.rows[state].clone();
        if is_leaf(&row) {
            return self.finish(state);
        }
        let first = if state == DfaState::START {
            self.singles(&mut row)
        } else {
            self_loop(state, &mut row)
        };
        let targets = sorted_set(row.iter().copied().filter(|&to| to != Some(DfaState::DEAD)));
        let arms = targets.into_iter().map(|target| {
            let bytes = ranges(|byte| row[byte] == target);
            let code = target.map_or_else(give_up, |to| self.edge(state, to));
            quote!(__lalr::Some(#(#bytes)|*) => #code,)
        });
        let finish = self.finish(state);
        let mut code = quote!(#first match bytes.get(at) { #(#arms)* _ => #finish });
        for follower in self.structure.followers(state) {
            let (block, rest) = (label("before", follower), self.state(follower));
            code = quote!(#block: { #code } #rest);
        }
        let name = label("state", state);
        quote!(#name: loop { #code })
    }

    fn edge(&self, from: DfaState, to: DfaState) -> TokenStream {
        let jump =
            if is_leaf(&self.rows[to]) { Jump::Inline } else { self.structure.jump(from, to) };
        let (again, block) = (label("state", to), label("before", to));
        let code = match jump {
            Jump::Inline => self.state(to),
            Jump::Continue => quote!(continue #again),
            Jump::Break => quote!(break #block),
            Jump::Irreducible => return give_up(),
        };
        quote!({ at += 1; #code })
    }

    /// The pattern that wins in a state, unless a scan function has the last word.
    fn winner(&self, state: DfaState) -> Option<PatternId> {
        self.lexer.dfa.winners[state]
            .filter(|winner| self.scans.iter().all(|scan| scan.0 != *winner))
    }

    /// What to do when the token can grow no further.
    fn finish(&self, state: DfaState) -> TokenStream {
        let Some(pattern) = self.winner(state) else { return give_up() };
        let kind = self.lexer.patterns[pattern].terminal.map(|terminal| number(terminal.0));
        match (kind, self.lexer.keyword_hosts.contains(&pattern)) {
            (None, false) => quote!(continue 'token),
            (None, true) => quote!(match __LALR_LEXER.keywords.get(&bytes[start..at]) {
                __lalr::Some(keyword) => return (keyword, start, at),
                __lalr::None => continue 'token,
            }),
            (Some(kind), false) => quote!(return (#kind, start, at)),
            (Some(kind), true) => {
                quote!(return (__LALR_LEXER.keywords.get(&bytes[start..at]).unwrap_or(#kind), start, at))
            }
        }
    }

    /// Looks the one-byte tokens up in a table, and takes them out of `row`.
    fn singles(&self, row: &mut Row) -> TokenStream {
        let kind = |to: Option<DfaState>| {
            let pattern = self.winner(to.filter(|&to| is_leaf(&self.rows[to]))?)?;
            let terminal = self.lexer.patterns[pattern]
                .terminal
                .filter(|_| !self.lexer.keyword_hosts.contains(&pattern));
            u8::try_from(terminal?.0).ok()
        };
        if row.iter().filter_map(|&to| kind(to)).count() < MIN_SINGLES {
            return TokenStream::new();
        }
        let table = byte_table(|byte| kind(row[byte]).unwrap_or(0));
        row.iter_mut().filter(|to| kind(**to).is_some()).for_each(|to| *to = Some(DfaState::DEAD));
        quote! {
            if let __lalr::Some(&byte) = bytes.get(at) {
                let kind = #table[byte as __lalr::usize];
                if kind != 0 { return (kind as __lalr::Kind, start, at + 1); }
            }
        }
    }
}

/// Runs through the bytes on which a state stays itself, and takes them out of `row` if none can
/// be left over.
fn self_loop(state: DfaState, row: &mut Row) -> TokenStream {
    const MAX_STOPS: usize = 3;
    let stays = |byte: usize| row[byte] == Some(state);
    if !(0..256).any(stays) {
        return TokenStream::new();
    }
    // Stopping early is harmless, and at control characters it is rare.
    let least = (0..=b' '.into()).rfind(|&byte| !stays(byte)).map_or(0, |byte| byte + 1);
    let stops: Vec<_> = (least..256).filter(|&byte| !stays(byte)).map(number).collect();
    if stops.len() <= MAX_STOPS {
        let least = number(least);
        return quote!(at = __lalr::run_until(bytes, at, #least, [#(#stops),*]););
    }
    if (0..=255).all(|byte: u8| stays(byte.into()) == byte.is_ascii_digit()) {
        return quote!(at = __lalr::run_of_digits(bytes, at););
    }
    let table = byte_table(|byte| if stays(byte) { b'y' } else { b'-' });
    // Indentation makes long runs of spaces, each of another length.
    let spaces = stays(b' '.into()).then(|| quote!(at = __lalr::run_of_spaces(bytes, at);));
    row.iter_mut().filter(|to| **to == Some(state)).for_each(|to| *to = Some(DfaState::DEAD));
    quote!(while at < bytes.len() && #table[bytes[at] as __lalr::usize] == b'y' { at += 1; #spaces })
}
