//! The syntax of Lua 5.4, after sections 3 and 9 of its reference manual.

use super::ast::{BinaryOp, Block, Expr, ExprId, Exprs, Field, Function, Statement, UnaryOp};
use super::lexical;

/// The parser. Its actions add to `exprs`.
#[derive(Default)]
pub struct Lua<'src> {
    pub exprs: Exprs<'src>,
}

lalr::grammar! {
    #![repair]
    #![hints]
    impl<'src> Lua<'src>;

    skip r"[ \t-\r]+";
    #[scan(lexical::comment)]
    skip "--";

    #[label("a name")]
    #[insert("_")]
    token NAME = r"[A-Za-z_][A-Za-z0-9_]*";

    #[label("a number")]
    token NUMBER = r"(?xi-u)
           ( [0-9]+ \.? [0-9]*       | \. [0-9]+ )    ( e [+-]? [0-9]+ )?
      | 0x ( [0-9a-f]+ \.? [0-9a-f]* | \. [0-9a-f]+ ) ( p [+-]? [0-9]+ )?";

    // To Lua, `1or` and `1..2` are not two tokens but a mistake.
    #[label("a malformed number")]
    #[priority(-1)]
    token _MALFORMED = r"(?xi-u)
        \.? [0-9] [\w.]*
      | ( \.? [0-9] [0-9.]* e | 0x [0-9a-f.]* p ) [+-] [0-9]+ [a-z_.] [\w.]*";

    #[label("a string")]
    token SHORT_STRING = r#"(?x)
        " ( [^"\\\r\n] | \\ ( [abfnrtv\\"'0-9] | \r\n? | \n\r? | z[\ \t-\r]* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\} ) )* "
      | ' ( [^'\\\r\n] | \\ ( [abfnrtv\\"'0-9] | \r\n? | \n\r? | z[\ \t-\r]* | x[[:xdigit:]]{2} | u\{[[:xdigit:]]+\} ) )* '"#;

    #[label("a string")]
    #[scan(lexical::long_bracket)]
    token LONG_STRING = r"\[=*\[";

    left "or";
    left "and";
    left "<" ">" "<=" ">=" "~=" "==";
    left "|";
    left "~";
    left "&";
    left "<<" ">>";
    right "..";
    left "+" "-";
    left "*" "/" "//" "%";
    precedence UNARY;
    right "^";

    /// Parses a file. A first line that begins with `#` must have been blanked.
    pub rule block -> Block<'src> {
        statements:spanned<statement>* returns:returns? => Block { statements, returns },
    }

    #[inline]
    #[label("a statement")]
    rule returns -> Vec<ExprId> { "return" values:separated<expr, ","> ";"? => values }

    #[label("a statement")]
    rule statement -> Statement<'src> {
        ";" => Statement::Empty,
        targets:list<variable> "=" values:list<expr> => Statement::Assign { targets, values },
        // In `f() (g)()` the parenthesis continues the call; it does not begin a statement.
        #[prefer(shift)]
        call:call => Statement::Call(call),
        "::" name:NAME "::" => Statement::Label(name),
        "break" => Statement::Break,
        "goto" name:NAME => Statement::Goto(name),
        body:body => Statement::Do(body),
        "while" condition:expr body:body => Statement::While { condition, body },
        "repeat" body:block "until" condition:expr => Statement::Repeat { body, condition },
        "if" branches:separated1<(expr "then" block), "elseif"> otherwise:("else" block)? "end" =>
            Statement::If { branches, otherwise },
        "for" name:NAME "=" from:expr "," to:expr step:("," expr)? body:body =>
            Statement::NumericFor { name, from, to, step, body },
        "for" names:list<NAME> "in" values:list<expr> body:body =>
            Statement::GenericFor { names, values, body },
        "function" path:separated1<NAME, "."> method:(":" NAME)? function:function =>
            Statement::Function { path, method, function },
        "local" "function" name:NAME function:function =>
            Statement::LocalFunction { name, function },
        "local" names:list<(NAME ("<" NAME ">")?)> values:("=" list<expr>)? =>
            Statement::Local { names, values: values.unwrap_or_default() },
        error => Statement::Invalid,
    }

    #[inline]
    rule list<X> -> Vec<X> { separated1<X, ","> }

    #[inline]
    rule body -> Block<'src> { "do" block "end" }

    rule function -> Box<Function<'src>> {
        "(" (parameters, variadic):parameters ")" body:block "end" =>
            Box::new(Function { parameters, variadic, body }),
    }

    rule parameters -> (Vec<&'src str>, bool) {
        names:list<NAME> dots:("," "...")? => (names, dots.is_some()),
        dots:"..."? => (Vec::new(), dots.is_some()),
    }

    #[label("an expression")]
    rule expr -> ExprId {
        node<constant>,
        node<table>,
        #[prefer(shift)]
        prefix,
        #[prec(UNARY)]
        at @ op:unary operand:expr => self.exprs.add(Expr::Unary(op, operand), at),
        // `binary` is inlined, so each operator brings its own precedence.
        at @ left:expr op:binary right:expr => self.exprs.add(Expr::Binary(left, op, right), at),
    }

    /// Adds an `X` to the expressions, with its span.
    #[inline]
    rule node<X> -> ExprId {
        at @ expr:X => self.exprs.add(expr, at),
    }

    #[inline]
    rule constant -> Expr<'src> {
        "nil" => Expr::Nil,
        "false" => Expr::Boolean(false),
        "true" => Expr::Boolean(true),
        "..." => Expr::Varargs,
        number:NUMBER => Expr::Number(number),
        string,
        "function" function:function => Expr::Function(function),
    }

    #[inline]
    rule string -> Expr<'src> {
        token:SHORT_STRING => Expr::String(lexical::short_string(token)?),
        token:LONG_STRING => Expr::String(lexical::long_string(token)),
    }

    #[inline]
    rule table -> Expr<'src> {
        "{" fields:punctuated<field, ("," | ";")> "}" => Expr::Table(fields),
    }

    rule field -> Field<'src> {
        "[" key:expr "]" "=" value:expr => Field::Keyed(key, value),
        name:NAME "=" value:expr => Field::Named(name, value),
        value:expr => Field::Positional(value),
    }

    /// What can be indexed or called.
    #[inline]
    rule prefix -> ExprId {
        variable,
        call,
        parenthesised,
    }

    rule parenthesised -> ExprId {
        at @ "(" inner:expr ")" => self.exprs.add(Expr::Parenthesised(inner), at),
    }

    rule variable -> ExprId {
        at @ name:NAME => self.exprs.add(Expr::Name(name), at),
        at @ table:prefix key:index => self.exprs.add(Expr::Index { table, key }, at),
        at @ table:prefix name:member => self.exprs.add(Expr::Member { table, name }, at),
    }

    #[inline]
    #[label("an index")]
    rule index -> ExprId { "[" expr "]" }

    #[inline]
    #[label("an index")]
    rule member -> &'src str { "." NAME }

    rule call -> ExprId {
        at @ callee:prefix (method, arguments):invocation =>
            self.exprs.add(Expr::Call { callee, method, arguments }, at),
    }

    #[inline]
    #[label("a call")]
    rule invocation -> (Option<&'src str>, Vec<ExprId>) { (":" NAME)? arguments }

    rule arguments -> Vec<ExprId> {
        "(" separated<expr, ","> ")",
        only:node<(table | string)> => vec![only],
    }

    #[inline]
    rule unary -> UnaryOp {
        "not" => UnaryOp::Not,
        "#" => UnaryOp::Length,
        "-" => UnaryOp::Negate,
        "~" => UnaryOp::BitNot,
    }

    #[inline]
    rule binary -> BinaryOp {
        "or" => BinaryOp::Or,
        "and" => BinaryOp::And,
        "<" => BinaryOp::Less,
        ">" => BinaryOp::Greater,
        "<=" => BinaryOp::LessOrEqual,
        ">=" => BinaryOp::GreaterOrEqual,
        "~=" => BinaryOp::NotEqual,
        "==" => BinaryOp::Equal,
        "|" => BinaryOp::BitOr,
        "~" => BinaryOp::BitXor,
        "&" => BinaryOp::BitAnd,
        "<<" => BinaryOp::ShiftLeft,
        ">>" => BinaryOp::ShiftRight,
        ".." => BinaryOp::Concatenate,
        "+" => BinaryOp::Add,
        "-" => BinaryOp::Subtract,
        "*" => BinaryOp::Multiply,
        "/" => BinaryOp::Divide,
        "//" => BinaryOp::FloorDivide,
        "%" => BinaryOp::Modulo,
        "^" => BinaryOp::Power,
    }
}
