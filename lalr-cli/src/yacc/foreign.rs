//! Names the notation of a grammar that could not be read, so that its author is not left to
//! puzzle over a stray character.

use super::lexer;
use crate::Message;
use crate::file::File;

struct Notation {
    name: &'static str,
    extensions: &'static [&'static str],
    signs: &'static [Sign],
}

/// Something that no yacc file has outside its code, comments and quotes.
enum Sign {
    Directive(&'static str),
    Text(&'static str),
    /// The start of a line, in a file without `%%`. With one, it could be the name of a rule.
    Opening(&'static str),
}

use Sign::{Directive, Opening, Text};

const NOTATIONS: &[Notation] = &[
    Notation {
        name: "Lemon",
        extensions: &["lemon"],
        signs: &[Directive("%token_type"), Directive("%start_symbol"), Text("::=")],
    },
    Notation {
        name: "Happy",
        extensions: &["ly"],
        signs: &[Directive("%tokentype"), Directive("%monad"), Text(" :: ")],
    },
    Notation {
        name: "Jison",
        extensions: &["jison"],
        signs: &[Directive("%lex"), Directive("%ebnf")],
    },
    Notation { name: "Lrama", extensions: &[], signs: &[Directive("%rule")] },
    Notation {
        name: "Menhir or ocamlyacc",
        extensions: &["mly"],
        signs: &[Directive("%inline"), Directive("%public"), Text("%start <"), Text("(* ")],
    },
    Notation { name: "Racc", extensions: &["racc", "ry"], signs: &[Opening("class ")] },
    Notation {
        name: "Yecc",
        extensions: &["yrl"],
        signs: &[Opening("Nonterminals"), Opening("Rootsymbol ")],
    },
    Notation {
        name: "LALRPOP",
        extensions: &["lalrpop"],
        signs: &[Opening("grammar;"), Opening("grammar("), Opening("grammar<")],
    },
    Notation {
        name: "ANTLR",
        extensions: &["g4"],
        signs: &[Opening("grammar "), Opening("parser grammar ")],
    },
];

/// An error that names the file's notation, if that is a known one other than yacc's.
pub fn foreign_notation(file: &File) -> Option<Message> {
    let extension = file.extension();
    let outline = lexer::outline(&file.text);
    let first_sign =
        |notation: &Notation| notation.signs.iter().filter_map(|sign| sign.find(&outline)).min();
    let by_extension = NOTATIONS.iter().find(|notation| notation.extensions.contains(&&*extension));
    let notation = by_extension
        .or_else(|| NOTATIONS.iter().find(|notation| first_sign(notation).is_some()))?;
    let start = first_sign(notation).unwrap_or(0);
    let message = format!("this looks like a grammar for {}, which cannot be read", notation.name);
    let error = Message::error(start..start, message);
    Some(error.note("the dialects that can be read are those of yacc, Bison, goyacc and grmtools"))
}

impl Sign {
    /// Its first offset.
    fn find(&self, outline: &str) -> Option<usize> {
        let offsets = |text| outline.match_indices(text).map(|(offset, _)| offset);
        match *self {
            Text(text) => outline.find(text),
            Directive(name) => offsets(name)
                .find(|offset| !outline[offset + name.len()..].starts_with(lexer::is_name_part)),
            Opening(_) if outline.contains("%%") => None,
            Opening(text) => offsets(text).find(|&offset| {
                let before = outline[..offset].trim_end_matches([' ', '\t']);
                before.is_empty() || before.ends_with('\n')
            }),
        }
    }
}
