use crate::fill_in;
use crate::grammar::Parser;
use crate::render::Value;
use lalr::ErrorKind;

fn try_to_render(text: &str) -> Result<String, String> {
    fill_in("page", text, vec![("name", Value::String("Ada".into()))])
}

fn rendered(text: &str) -> String {
    try_to_render(text).unwrap_or_else(|complaint| panic!("{complaint}"))
}

#[test]
fn the_sample_renders() {
    assert_eq!(
        rendered(&include_str!("sample.txt").replace('\r', "")),
        "Dear Ada,\n\nNo apples.\nOne apple.\n6 apples, or 7 with yours.\n"
    );
}

#[test]
fn text_stays_as_it_is() {
    for text in ["", "  if name  ", "{ a } }} %} #} \"${name}\" {"] {
        assert_eq!(rendered(text), text);
    }
    assert_eq!(rendered(" {{name}} {% if 1 %} {# {{ \n #} {% endif %} {# #}"), " Ada    ");
}

#[test]
fn strings_nest() {
    assert_eq!(rendered(r#"{{ " a ${ " b ${name} " }}} {# #}"}}"#), " a  b Ada }} {# #}");
    assert_eq!(rendered(r#"{{ "$ \${name} \"\\\n$" }}"#), "$ ${name} \"\\\n$");
}

#[test]
fn blocks_nest_and_names_have_a_scope() {
    let text = "{% for name in [[1, 2], []] %}{% if name %}{% for n in name %}<{{ n }}>{% endfor %}\
        {% else %}none{% endif %}{% endfor %} {{ name }}";
    assert_eq!(rendered(text), "<1><2>none Ada");
}

#[test]
fn operators_bind_and_stop_early() {
    assert_eq!(rendered("{{ [1 + 2 * 3, (1 + 2) * 3, 5 - 2 - 1] }}"), "[7, 9, 2]");
    assert_eq!(rendered("{{ not 1 > 2 and name or unknown }}"), "Ada");
}

#[test]
fn a_keyword_is_a_whole_word() {
    assert_eq!(rendered("{% for notes in [1] %}{{ notes }}{% endfor %}"), "1");
    assert!(Parser.template("{% ifname %}{% endif %}").is_err());
    assert!(Parser.template("{{ endif }}").is_err());
}

#[test]
fn errors_have_a_place() {
    let text = "{% if 1 %}a{% endfor %}";
    assert_eq!(Parser.template(text).unwrap_err().span().start, text.find("endfor").unwrap());
    for text in ["{% if 1 %}a", "{{ \"${1", "a {# b"] {
        assert!(Parser.template(text).unwrap_err().is_incomplete(), "{text}");
    }
    assert_eq!(
        try_to_render("\n{{ 1 + name * 2 }}").unwrap_err(),
        r#"error: page:2: this needs two numbers: "name * 2""#
    );
}

#[test]
fn no_tree_is_too_deep_to_render() {
    let sum = |terms: usize| format!("{{{{ 0{} }}}}", "+1".repeat(terms));
    assert_eq!(rendered(&sum(190)), "190");
    assert!(matches!(Parser.template(&sum(100_000)).unwrap_err().kind(), ErrorKind::TooDeep));
    assert_eq!(rendered(&"{{1}}".repeat(10_000)).len(), 10_000);
}
