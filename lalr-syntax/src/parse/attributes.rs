//! Attributes: the grammar's options, and those on its items.

use super::cursor::{Cursor, Parsed, fail};
use crate::ast::{Lints, Options};
use crate::report::{error, suggest};
use crate::{Extent, Report};
use lalr_core::{ConflictCounts, MAX_LOOKAHEAD};
use proc_macro2::{Delimiter, Group, TokenStream};

/// Each attribute's name, how it is written, and where it belongs.
const KNOWN: &[(&str, &str, &str)] = &[
    ("lookahead", "#![lookahead(2)]", AT_TOP),
    ("split", "#![split]", AT_TOP),
    ("conflicts", "#![conflicts(shift_reduce = 1, reduce_reduce = 0)]", AT_TOP),
    ("ignore_case", "#![ignore_case]", AT_TOP),
    ("repair", "#![repair]", AT_TOP),
    ("max_depth", "#![max_depth(10_000)]", AT_TOP),
    ("max_height", "#![max_height(1_000)]", AT_TOP),
    ("contextual", "#![contextual]", AT_TOP),
    ("bytes", "#![bytes]", AT_TOP),
    ("hints", "#![hints]", AT_TOP),
    ("label", "#[label(\"a number\")]", "on a token or a rule"),
    ("insert", "#[insert(\"0\")]", "on a named token"),
    ("priority", "#[priority(1)]", "on a `token` or `skip` line"),
    ("scan", "#[scan(path::to::function)]", "on a `token` or `skip` line"),
    ("word", "#[word]", "on the `token` line for names"),
    ("inline", "#[inline]", "on a rule"),
    ("skip", "#[skip()]` or `#[skip(.., TOKEN)]", "on a rule"),
    ("try", "#[try]", "before a symbol of an alternative"),
    ("prec", "#[prec(NAME)]", "on an alternative"),
    ("prefer", "#[prefer(shift)]` or `#[prefer(reduce)]", "on an alternative"),
    ("cfg", "#[cfg(feature = \"name\")]", "on an item, an alternative or a token"),
    ("allow", "#[allow(unused)]", "on any item"),
    ("expect", "#[expect(unused)]", "on any item"),
];
const AT_TOP: &str = "at the top of the grammar, before `impl`";

struct Attribute {
    name: String,
    inner: bool,
    brackets: Group,
    tokens: TokenStream,
    extent: Extent,
}

/// The attributes before an item. The item takes those that it knows; the rest are errors.
#[derive(Default)]
pub(super) struct Attributes {
    list: Vec<Attribute>,
    reports: Vec<Report>,
}

impl Attributes {
    /// Reads `#![…]`s if `only_inner`, or else any attributes.
    pub fn read(cursor: &mut Cursor, only_inner: bool) -> Self {
        let mut attributes = Self::default();
        while cursor.has(0, if only_inner { "#!" } else { "#" }) {
            let start = cursor.at;
            let inner = cursor.has(1, "!");
            let Some(brackets) = cursor.group(1 + usize::from(inner), Delimiter::Bracket).cloned()
            else {
                break;
            };
            cursor.at += 2 + usize::from(inner);
            let name = contents(&brackets).ident(0).map(ToString::to_string).unwrap_or_default();
            let attribute = Attribute {
                name,
                inner,
                brackets,
                tokens: cursor.since(start),
                extent: cursor.extent(start),
            };
            if inner == only_inner {
                attributes.list.push(attribute);
            } else {
                attributes.reports.push(misplaced(&attribute));
            }
        }
        attributes
    }

    fn take_all(&mut self, names: &[&str]) -> Vec<Attribute> {
        self.list.extract_if(.., |attribute| names.contains(&&*attribute.name)).collect()
    }

    /// The attribute's argument, as `parse` reads it from what is in the parentheses, if any.
    pub fn take<T>(
        &mut self,
        name: &str,
        parse: impl FnOnce(&mut Cursor) -> Option<T>,
    ) -> Option<(T, Extent)> {
        let mut found = self.take_all(&[name]).into_iter();
        let first = found.next()?;
        let twice = |again: Attribute| {
            error(again.extent, format!("`{name}` is given twice")).help("remove one")
        };
        self.reports.extend(found.map(twice));
        self.argument(first, parse)
    }

    /// The same for an attribute that may be repeated.
    pub fn take_each<T>(
        &mut self,
        name: &str,
        mut parse: impl FnMut(&mut Cursor) -> Option<T>,
    ) -> Vec<(T, Extent)> {
        let found = self.take_all(&[name]).into_iter();
        found.filter_map(|attribute| self.argument(attribute, &mut parse)).collect()
    }

    fn argument<T>(
        &mut self,
        Attribute { name, brackets, extent, .. }: Attribute,
        parse: impl FnOnce(&mut Cursor) -> Option<T>,
    ) -> Option<(T, Extent)> {
        let mut outer = contents(&brackets);
        outer.at += 1;
        let arguments = outer.eat_group(Delimiter::Parenthesis).map(|group| group.stream());
        // `#[skip()]` skips nothing, which is not what a bare `#[skip]` would seem to say.
        let lacks_list = name == "skip" && arguments.is_none();
        let mut cursor = Cursor::new(arguments.unwrap_or_default(), extent.last);
        if cursor.peek(1).is_none() {
            cursor.open_fragment();
        }
        let value =
            parse(&mut cursor).filter(|_| cursor.is_done() && outer.is_done() && !lacks_list);
        if value.is_none() {
            let usage = KNOWN.iter().find(|known| known.0 == name).map_or("", |known| known.1);
            self.reports.push(
                error(extent, format!("malformed `{name}`")).help(format!("write `{usage}`")),
            );
        }
        Some((value?, extent))
    }

    pub fn value<T>(
        &mut self,
        name: &str,
        parse: impl FnOnce(&mut Cursor) -> Option<T>,
    ) -> Option<T> {
        self.take(name, parse).map(|found| found.0)
    }

    pub fn flag(&mut self, name: &str) -> Option<Extent> {
        self.take(name, |_| Some(())).map(|found| found.1)
    }

    pub fn docs(&mut self) -> TokenStream {
        self.take_all(&["doc"]).into_iter().map(|attribute| attribute.tokens).collect()
    }

    pub fn lints(&mut self) -> Lints {
        let mut lints = Lints::default();
        for attribute in self.take_all(&["allow", "expect", "warn", "deny", "forbid"]) {
            let Attribute { name, brackets, .. } = attribute;
            let Some(list) = contents(&brackets).group(1, Delimiter::Parenthesis).cloned() else {
                self.reports.push(
                    error(brackets.span(), format!("malformed `{name}`"))
                        .help(format!("write `#[{name}(unused)]`")),
                );
                continue;
            };
            let silences = name == "allow" || name == "expect";
            let mut names = Cursor::inside(&list);
            while !names.is_done() {
                let ours = ["unused", "dead_code", "deprecated", "warnings"];
                lints.quiet |= silences && names.is_any_word(&ours);
                names.at += 1;
            }
            // The attribute is copied to each action, and not every copy would meet its expectation.
            lints.attributes.extend(match &*name {
                "expect" => quote::quote!(#[allow #list]),
                _ => quote::quote!(# #brackets),
            });
        }
        lints
    }

    /// Reports what is wrong, and what nobody took. Doc comments may stand anywhere.
    pub fn finish(mut self, reports: &mut Vec<Report>) {
        self.docs();
        reports.append(&mut self.reports);
        reports.extend(self.list.iter().map(misplaced));
    }
}

impl Cursor {
    /// Steps over a `#[try]`.
    pub(super) fn eat_mark(&mut self) -> Option<Extent> {
        let inside = contents(self.group(1, Delimiter::Bracket).filter(|_| self.has(0, "#"))?);
        if !inside.is_word(0, "try") || inside.peek(1).is_some() {
            return None;
        }
        self.at += 2;
        Some(self.extent(self.at - 2))
    }
}

/// What is in an attribute's brackets, even if a `$name:meta` fragment wraps it.
fn contents(brackets: &Group) -> Cursor {
    let mut cursor = Cursor::inside(brackets);
    cursor.open_fragment();
    cursor
}

fn misplaced(Attribute { name, inner, extent, .. }: &Attribute) -> Report {
    if let Some((_, usage, home)) = KNOWN.iter().find(|known| known.0 == name) {
        return error(*extent, format!("`{name}` does not belong here"))
            .help(format!("write `{usage}` {home}"));
    }
    let same_sort =
        || KNOWN.iter().filter(|known| (known.2 == AT_TOP) == *inner).map(|known| known.0);
    let sort = if *inner { "option" } else { "attribute" };
    let all = format!("the {sort}s are {}", same_sort().collect::<Vec<_>>().join(", "));
    suggest(error(*extent, format!("unknown {sort} `{name}`")), name, same_sort(), all)
}

pub(super) fn options(cursor: &mut Cursor, reports: &mut Vec<Report>) -> Options {
    let mut attributes = Attributes::read(cursor, true);
    let mut options = Options::default();
    let mut number = |name: &str, most: usize| {
        let (value, extent) = attributes.take(name, Cursor::eat_integer)?;
        let value = within(value, most, name, extent).map_err(|report| reports.push(*report));
        Some((value.ok()?, extent))
    };
    let (lookahead, place) = number("lookahead", MAX_LOOKAHEAD).unzip();
    options.power.lookahead = lookahead.unwrap_or(1);
    options.lookahead = place;
    options.max_depth = number("max_depth", u32::MAX as usize).map(|found| found.0);
    options.max_height = number("max_height", u32::MAX as usize).map(|found| found.0);
    options.contextual = attributes.flag("contextual");
    options.bytes = attributes.flag("bytes");
    options.power.split = attributes.flag("split").is_some();
    options.conflicts = attributes.take("conflicts", conflict_counts);
    options.ignore_case = attributes.flag("ignore_case");
    options.repair = attributes.flag("repair").is_some();
    options.hints = attributes.flag("hints").is_some();
    options.lints = attributes.lints();
    attributes.finish(reports);
    options
}

fn within(value: i64, most: usize, name: &str, extent: Extent) -> Parsed<usize> {
    match usize::try_from(value) {
        Ok(value) if (1..=most).contains(&value) => Ok(value),
        _ => fail(
            extent,
            format!("`{name}` cannot be {value}"),
            format!("write a number from 1 to {most}"),
        ),
    }
}

fn conflict_counts(cursor: &mut Cursor) -> Option<ConflictCounts> {
    let mut counts = [None, None];
    while !cursor.is_done() {
        let which =
            ["shift_reduce", "reduce_reduce"].iter().position(|name| cursor.eat_word(name))?;
        if !cursor.eat("=") {
            return None;
        }
        let count = usize::try_from(cursor.eat_integer()?).ok()?;
        let is_repeated = counts[which].replace(count).is_some();
        if is_repeated || !(cursor.eat(",") || cursor.is_done()) {
            return None;
        }
    }
    let [shift_reduce, reduce_reduce] = counts.map(Option::unwrap_or_default);
    (counts != [None, None]).then_some(ConflictCounts { shift_reduce, reduce_reduce })
}
