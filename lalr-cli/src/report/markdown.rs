//! Doc comments, as steps from which the page builds elements. They never become HTML text, so
//! nothing in a comment can bring markup, a script or a request of its own into the page.

use pulldown_cmark::{BrokenLink, CowStr, Event, Options, Parser, Tag};
use serde_json::{Value, json};

/// A string is text, `{"open": tag}` begins an element, and `null` ends the latest one.
///
/// A link has its destination in `to`. The page keeps it if that is a web address, or the name of a
/// rule or token, as in ``[`expr`]``.
pub(super) fn events(markdown: &str) -> Vec<Value> {
    let options = Options::ENABLE_TABLES | Options::ENABLE_STRIKETHROUGH;
    let mut events = Vec::new();
    for event in Parser::new_with_broken_link_callback(markdown, options, Some(name_in_code)) {
        match event {
            Event::Start(Tag::Link { dest_url, .. }) => {
                events.push(json!({ "open": "a", "to": *dest_url }));
            }
            Event::Start(tag) => events.push(json!({ "open": element(&tag) })),
            Event::End(_) => events.push(Value::Null),
            Event::Code(text) => {
                events.extend([json!({ "open": "code" }), json!(*text), Value::Null])
            }
            Event::Text(text) | Event::Html(text) | Event::InlineHtml(text) => {
                events.push(json!(*text));
            }
            Event::SoftBreak => events.push(json!(" ")),
            Event::HardBreak => events.extend([json!({ "open": "br" }), Value::Null]),
            Event::Rule => events.extend([json!({ "open": "hr" }), Value::Null]),
            _ => {}
        }
    }
    events
}

/// The destination and title of ``[`name`]``. Other brackets, as in `a[i]`, are text.
fn name_in_code(link: BrokenLink<'_>) -> Option<(CowStr<'_>, CowStr<'_>)> {
    let name = link.reference.strip_prefix('`')?.strip_suffix('`')?;
    Some((name.to_owned().into(), "".into()))
}

fn element(tag: &Tag) -> &'static str {
    match tag {
        Tag::Paragraph | Tag::HtmlBlock => "p",
        Tag::Heading { .. } => "h3",
        Tag::BlockQuote(_) => "blockquote",
        Tag::CodeBlock(_) => "pre",
        Tag::List(None) => "ul",
        Tag::List(Some(_)) => "ol",
        Tag::Item => "li",
        Tag::Table(_) => "table",
        Tag::TableHead | Tag::TableRow => "tr",
        Tag::TableCell => "td",
        Tag::Emphasis => "em",
        Tag::Strong => "strong",
        Tag::Strikethrough => "s",
        _ => "span",
    }
}
