//! The lexer's automaton as nested loops.
//!
//! The code covers the common cases only. On anything else it gives up, and the runtime's scanner
//! takes the token again from its start; so leaving a case out costs time, never correctness.

mod run;

use crate::context::{inline_when_optimised, number};
use crate::structure::{Jump, Structure};
use lalr_core::{IdVec, sorted_set};
use lalr_runtime::internal::{Kind, SKIP};
use lalr_tables::lexer::{DfaState, EntryId, Lexer, PatternId, Winner};
use proc_macro2::{Ident, Literal, Punct, Spacing, Span, TokenStream};
use quote::{ToTokens, quote};
use run::{Run, run};

/// The states that become code: from each start the first so many, up to so far from it.
const MAX_STATES: usize = 250;
const MAX_DEPTH: usize = 24;
/// Once all starts together have this many, the further contexts are left to the scanner.
const MAX_STATES_IN_ALL: usize = 1_500;
/// Of a part of the automaton that is written out a second time.
const MAX_COPIED_STATES: usize = 8;
/// With fewer one-byte tokens than this, comparisons are as fast as a table.
const MIN_SINGLES: usize = 3;
/// A state that at least this many first bytes lead to, such as that of names, is reached through
/// that table too.
const MIN_LETTERS: usize = 20;
/// What it has for those bytes, in place of a kind.
const NAME_CELL: u8 = u8::MAX;

/// Where each byte leads; `None` to give up.
type Row = Vec<Option<DfaState>>;

/// What all the code of one lexer is made from.
#[derive(Clone, Copy)]
struct Shared<'a> {
    lexer: &'a Lexer,
    scans: &'a [(PatternId, TokenStream)],
    invalid: Kind,
    beyond_ascii: &'a IdVec<DfaState, Option<DfaState>>,
}

/// Writes the code from one start, in one context.
struct Writer<'a> {
    shared: Shared<'a>,
    context: EntryId,
    /// `None` for a copy of some states in the middle of a token.
    start: Option<DfaState>,
    rows: IdVec<DfaState, Row>,
    structure: Structure<DfaState>,
}

pub(crate) fn emit(
    lexer: &Lexer,
    scans: &[(PatternId, TokenStream)],
    invalid: Kind,
) -> TokenStream {
    let shared = Shared { lexer, scans, invalid, beyond_ascii: &lexer.dfa.steps_beyond_ascii() };
    let mut states = 0;
    let mut loops = Vec::new();
    for context in lexer.treatments.ids() {
        if states < MAX_STATES_IN_ALL {
            let code = context_code(shared, context, &mut states);
            loops.push(quote!('token: loop { let start = at; #code }));
        }
    }
    let code = match &loops[..] {
        [only] => only.clone(),
        _ => {
            let contexts = (0..loops.len()).map(number);
            quote!(match __context { #(#contexts => #loops,)* _ => (__lalr::GIVE_UP, at, at) })
        }
    };
    let overshoots = lexer.dfa.overshoots();
    let inline = inline_when_optimised();
    quote! {
        impl __lalr::FastPath for __LalrGrammar<()> {
            const OVERSHOOTS: __lalr::bool = #overshoots;
            const LEXER: __lalr::Option<&'static __lalr::Lexer<'static>> = __lalr::Some(__LALR_LEXER);

            #inline
            #[allow(clippy::all)]
            fn scan(bytes: &[__lalr::u8], mut at: __lalr::usize, __context: __lalr::Context) -> (__lalr::Kind, __lalr::usize, __lalr::usize) {
                #code
            }
        }
    }
}

/// Where patterns look behind, there is a start for each sort of character that can stand there.
fn context_code(shared: Shared, context: EntryId, states: &mut usize) -> TokenStream {
    let dfa = &shared.lexer.dfa;
    let mut code_from = |start| {
        let writer = Writer::new(shared, context, start);
        *states += writer.state_count();
        writer.state(start)
    };
    if let [only] = sorted_set(dfa.starts[context].values().copied())[..] {
        return code_from(only);
    }
    let after = |byte: usize| {
        (byte < 128).then(|| dfa.starts[context][dfa.behind(Some(char::from(byte as u8)))])
    };
    let arms = sorted_set((0..128).filter_map(after)).into_iter().map(|start| {
        let bytes = ranges(|byte| after(byte) == Some(start));
        let code = code_from(start);
        quote!(__lalr::Some(#(#bytes)|*) => #code,)
    });
    let give_up = give_up();
    quote!(match bytes.get(at.wrapping_sub(1)) { #(#arms)* _ => #give_up })
}

fn is_leaf(row: &Row) -> bool {
    row.iter().all(|&to| to == Some(DfaState::DEAD))
}

/// The rows of the states that become code. The others' are empty.
fn rows(Shared { lexer, beyond_ascii, .. }: Shared, start: DfaState) -> IdVec<DfaState, Row> {
    let dfa = &lexer.dfa;
    let mut rows = IdVec::filled(Vec::new(), dfa.winners.len());
    let mut is_chosen = IdVec::<DfaState, _>::filled(false, dfa.winners.len());
    is_chosen[DfaState::DEAD] = true;
    is_chosen[start] = true;
    let mut chosen = vec![(start, 0)];
    let mut next = 0;
    while let Some(&(state, depth)) = chosen.get(next) {
        for byte in 0..=if lexer.lexicon.options.bytes { u8::MAX } else { 127 } {
            let to = if byte.is_ascii() {
                dfa.step_ascii(state, byte)
            } else {
                dfa.step(state, byte.into())
            };
            if !is_chosen[to] && chosen.len() < MAX_STATES && depth < MAX_DEPTH {
                is_chosen[to] = true;
                chosen.push((to, depth + 1));
            }
            rows[state].push(is_chosen[to].then_some(to));
        }
        // A loop can take the bytes of a wide character one by one.
        rows[state]
            .resize(256, beyond_ascii[state].filter(|&to| to == state || to == DfaState::DEAD));
        next += 1;
    }
    rows
}

/// The first and last byte of each run for which `holds` is true.
fn runs(holds: impl Fn(usize) -> bool) -> Vec<(usize, usize)> {
    let bytes: Vec<usize> = (0..256).filter(|&byte| holds(byte)).collect();
    bytes.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
}

/// The same as patterns.
fn ranges(holds: impl Fn(usize) -> bool) -> Vec<TokenStream> {
    let pattern = |(first, last)| {
        let [low, high] = [first, last].map(number);
        if first == last { quote!(#low) } else { quote!(#low..=#high) }
    };
    runs(holds).into_iter().map(pattern).collect()
}

fn byte_table(value: impl Fn(usize) -> u8) -> Literal {
    Literal::byte_string(&(0..256).map(value).collect::<Vec<_>>())
}

fn give_up() -> TokenStream {
    quote!(return (__lalr::GIVE_UP, start, start))
}

impl<'a> Writer<'a> {
    fn new(shared: Shared<'a>, context: EntryId, start: DfaState) -> Self {
        let rows = rows(shared, start);
        // A state that leads nowhere is a line of code, which is cheaper to repeat than to jump to.
        let successors =
            |row: &Row| sorted_set(row.iter().flatten().copied().filter(|&to| !is_leaf(&rows[to])));
        let structure = Structure::new(&rows.values().map(successors).collect(), start);
        Self { shared, context, start: Some(start), rows, structure }
    }

    /// A copy stands within the code that it repeats, so its labels must differ.
    fn label(&self, kind: &str, state: DfaState) -> TokenStream {
        let suffix = if self.start.is_some() { "" } else { "_again" };
        let mut label = Punct::new('\'', Spacing::Joint).into_token_stream();
        Ident::new(&format!("{kind}{}{suffix}", state.0), Span::call_site()).to_tokens(&mut label);
        label
    }

    fn state_count(&self) -> usize {
        self.rows.values().filter(|row| !row.is_empty()).count()
    }

    /// Code that never falls through.
    fn state(&self, state: DfaState) -> TokenStream {
        let mut row = self.rows[state].clone();
        if is_leaf(&row) {
            return self.finish(state);
        }
        if self.is_blank(state) {
            // Indentation makes long runs of spaces, each of another length.
            return quote!(at = __lalr::run_of_spaces(bytes, at); continue 'token);
        }
        let first = if Some(state) == self.start {
            let blanks = self.blanks(&mut row);
            let table = self.table(state, &mut row);
            quote!(if let __lalr::Some(&byte) = bytes.get(at) { #blanks #table })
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
            let block = self.label("before", follower);
            let rest = self.state(follower);
            code = quote!(#block: { #code } #rest);
        }
        let name = self.label("state", state);
        quote!(#name: loop { #code })
    }

    fn edge(&self, from: DfaState, to: DfaState) -> TokenStream {
        let jump =
            if is_leaf(&self.rows[to]) { Jump::Inline } else { self.structure.jump(from, to) };
        let again = self.label("state", to);
        let block = self.label("before", to);
        let code = match jump {
            Jump::Inline => self.state(to),
            Jump::Continue => quote!(continue #again),
            Jump::Break => quote!(break #block),
            // A loop with two ways in cannot be written, but a second copy of it can.
            Jump::Irreducible if self.start.is_some() => {
                let copy = Writer { start: None, ..Writer::new(self.shared, self.context, to) };
                if copy.state_count() > MAX_COPIED_STATES {
                    return give_up();
                }
                copy.state(to)
            }
            Jump::Irreducible => return give_up(),
        };
        quote!({ at += 1; #code })
    }

    /// The kind of a match, unless a scan function has the last word.
    fn kind(&self, winner: Option<PatternId>) -> Option<Kind> {
        let Shared { lexer, scans, invalid, .. } = self.shared;
        let pattern = winner.filter(|winner| scans.iter().all(|scan| scan.0 != *winner))?;
        Some(lexer.kind(Some(self.context), pattern, invalid))
    }

    fn hosts_keywords(&self, winner: Option<PatternId>) -> bool {
        winner.is_some_and(|pattern| self.shared.lexer.keyword_hosts.contains(&pattern))
    }

    /// What to do when the token can grow no further.
    fn finish(&self, state: DfaState) -> TokenStream {
        let dfa = &self.shared.lexer.dfa;
        if let Winner::Fixed(winner) = dfa.winners[state] {
            return self.matched(winner);
        }
        let before = |byte: usize| {
            dfa.winner_before(state, Some(char::from(byte as u8))).filter(|_| byte < 128)
        };
        let arms = sorted_set((0..128).filter_map(before)).into_iter().map(|winner| {
            let bytes = ranges(|byte| before(byte) == Some(winner));
            let code = self.matched(Some(winner));
            quote!(__lalr::Some(#(#bytes)|*) => #code,)
        });
        let give_up = give_up();
        quote!(match bytes.get(at) { #(#arms)* _ => #give_up })
    }

    fn matched(&self, winner: Option<PatternId>) -> TokenStream {
        let Some(kind) = self.kind(winner) else { return give_up() };
        let kind = (kind != SKIP).then(|| number(kind));
        match (kind, self.hosts_keywords(winner)) {
            (None, false) => quote!(continue 'token),
            (None, true) => quote!(match __LALR_LEXER.keywords.get(bytes, start, at) {
                __lalr::Some(keyword) => return (keyword, start, at),
                __lalr::None => continue 'token,
            }),
            (Some(kind), false) => quote!(return (#kind, start, at)),
            (Some(kind), true) => {
                quote!(return (__LALR_LEXER.keywords.get(bytes, start, at).unwrap_or(#kind), start, at))
            }
        }
    }

    /// Whether the state is within a run of white space that can be skipped a part at a time.
    fn is_blank(&self, state: DfaState) -> bool {
        let dfa = &self.shared.lexer.dfa;
        let Winner::Fixed(winner) = dfa.winners[state] else { return false };
        let mut starts = dfa.starts[self.context].values();
        self.kind(winner) == Some(SKIP)
            && !self.hosts_keywords(winner)
            && dfa.step_ascii(state, b' ') == state
            && starts.all(|&start| dfa.only_repeats(start, state))
    }

    /// Skips a space before anything else is tried, and takes it out of `row`. Most stand alone.
    fn blanks(&self, row: &mut Row) -> TokenStream {
        let space = &mut row[usize::from(b' ')];
        if !space.is_some_and(|to| self.is_blank(to)) {
            return TokenStream::new();
        }
        *space = Some(DfaState::DEAD);
        quote!(if byte == b' ' {
            at += 1;
            continue 'token;
        })
    }

    /// Looks up in a table the one-byte tokens and the first letters of names, and takes them out of
    /// the row of `start`.
    fn table(&self, start: DfaState, row: &mut Row) -> TokenStream {
        let kind = |to: Option<DfaState>| {
            let leaf = to.filter(|&to| is_leaf(&self.rows[to]))?;
            let Winner::Fixed(winner) = self.shared.lexer.dfa.winners[leaf] else { return None };
            let kind =
                self.kind(winner).filter(|&kind| kind != SKIP && !self.hosts_keywords(winner));
            u8::try_from(kind?).ok().filter(|&kind| kind != NAME_CELL)
        };
        if row.iter().filter_map(|&to| kind(to)).count() < MIN_SINGLES {
            return TokenStream::new();
        }
        let leads_to = |state| row.iter().filter(|&&to| to == Some(state)).count();
        let after_letters = row[usize::from(b'A')..=usize::from(b'z')].iter().flatten().copied();
        let name = sorted_set(after_letters).into_iter().find(|&to| {
            !is_leaf(&self.rows[to]) && to != DfaState::DEAD && leads_to(to) >= MIN_LETTERS
        });
        let cell = |to| if to == name && name.is_some() { Some(NAME_CELL) } else { kind(to) };
        let table = byte_table(|byte| cell(row[byte]).unwrap_or(0));
        row.iter_mut().filter(|to| cell(**to).is_some()).for_each(|to| *to = Some(DfaState::DEAD));
        let name = name.map(|to| {
            let code = self.edge(start, to);
            quote!(if kind == #NAME_CELL { #code })
        });
        quote! {
            let kind = #table[byte as __lalr::usize];
            #name
            if kind != 0 { return (kind as __lalr::Kind, start, at + 1); }
        }
    }
}

/// Runs through the bytes on which a state stays itself, and takes out of `row` those that cannot be
/// left over.
fn self_loop(state: DfaState, row: &mut Row) -> TokenStream {
    if !row.contains(&Some(state)) {
        return TokenStream::new();
    }
    let Run { code, passes } = run(|byte| row[byte] == Some(state));
    for to in row[passes].iter_mut().filter(|to| **to == Some(state)) {
        *to = Some(DfaState::DEAD);
    }
    code
}
