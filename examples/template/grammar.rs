//! Three languages in one: text, the code in its tags, and the strings in that code.
//!
//! The lexer has no modes. It looks for the tokens that the parser could take next, and each rule
//! says what may be skipped between its own tokens.

use super::ast::{Expr, ExprKind, Node, Operator};

pub struct Parser;

lalr::grammar! {
    #![contextual]
    // Whether `{%` goes on with a body or ends it shows only in the word after it.
    #![lookahead(2)]
    // The tree is rendered and dropped by recursion.
    #![max_height(200)]
    #![hints]
    impl Parser;

    skip r"\s+";

    #[label("text")]
    token TEXT = r"[^{]+|\{(?![{%#])";
    #[label("a comment")]
    token COMMENT = r"(?s)\{#.*?#\}";

    #[word]
    #[label("a name")]
    token NAME = "[A-Za-z_][A-Za-z0-9_]*";
    #[label("a number")]
    token NUMBER = r"[0-9]+\b";

    #[label("the text of a string")]
    token CHARACTERS = r#"[^"\\$]+|\$"#;
    #[label("an escape")]
    token ESCAPE = r#"\\["\\$n]"#;

    left "or";
    left "and";
    precedence "not";
    nonassoc "==" "!=" "<" ">";
    left "+" "-";
    left "*";

    // Outside tags, white space is text.
    #[skip(COMMENT)]
    pub rule template -> Vec<Node<'src>> { node* }

    #[skip(COMMENT)]
    rule node -> Node<'src> {
        text:TEXT => Node::Text(text),
        output,
        first:(if_tag template) more:(elif_tag template)* otherwise:(tag<"else"> template)?
            tag<"endif"> => Node::If {
                branches: [first].into_iter().chain(more).collect(),
                otherwise: otherwise.unwrap_or_default(),
            },
        (name, list):for_tag body:template tag<"endfor"> => Node::For { name, list, body },
    }

    rule output -> Node<'src> { "{{" value:expr "}}" => Node::Output(value) }
    rule if_tag -> Expr<'src> { "{%" "if" expr "%}" }
    rule elif_tag -> Expr<'src> { "{%" "elif" expr "%}" }
    rule for_tag -> (&'src str, Expr<'src>) { "{%" "for" NAME "in" expr "%}" }
    rule tag<Word> { "{%" Word "%}" }

    #[label("an expression")]
    rule expr -> Expr<'src> {
        span @ kind:expr_kind => Expr { kind: Box::new(kind), span },
        "(" expr ")",
    }

    #[inline]
    rule expr_kind -> ExprKind<'src> {
        "true" => ExprKind::Boolean(true),
        "false" => ExprKind::Boolean(false),
        digits:NUMBER => ExprKind::Number(digits.parse()?),
        parts:string => ExprKind::String(parts),
        "[" items:punctuated<expr, ","> "]" => ExprKind::List(items),
        name:NAME => ExprKind::Variable(name),
        "not" operand:expr => ExprKind::Not(operand),
        left:expr operator:operator right:expr => ExprKind::Binary(left, operator, right),
    }

    #[inline]
    rule operator -> Operator {
        "or" => Operator::Or,
        "and" => Operator::And,
        "==" => Operator::Equal,
        "!=" => Operator::NotEqual,
        "<" => Operator::Less,
        ">" => Operator::Greater,
        "+" => Operator::Add,
        "-" => Operator::Subtract,
        "*" => Operator::Multiply,
    }

    #[skip()]
    rule string -> Vec<Node<'src>> { "\"" string_part* "\"" }

    rule string_part -> Node<'src> {
        text:CHARACTERS => Node::Text(text),
        escape:ESCAPE => Node::Text(if escape == r"\n" { "\n" } else { &escape[1..] }),
        "${" value:expr "}" => Node::Output(value),
    }
}
