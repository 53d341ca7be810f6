//! The syntax of Python 3.11, after chapters 2 and 6 to 8 of its language reference.
//!
//! One token of lookahead decides everything but `match` and `with (`, which have a `#[try]` each.

use super::ast::*;
use super::checks::{self, Mistake};
use super::lists::{self, Line, join, positional_only, prepend};

pub struct Python;

lalr::grammar! {
    // This bounds the recursion that drops a tree. CPython gives up at about 3,000 levels.
    #![max_height(4000)]
    #![hints]
    impl Python;
    type Error = Mistake;

    // Tokens

    skip r"[ \t\f]+";
    skip r"#[^\r\n]*";
    skip r"\\\r?\n(?=(?s:.))|\\\r(?=[^\n])";
    layout NEWLINE INDENT DEDENT except "(" ")", "[" "]", "{" "}";

    #[label("a name")]
    token NAME = r"[\p{XID_Start}_]\p{XID_Continue}*";
    soft "match" "case" = NAME;

    pattern DIGITS = "[0-9](_?[0-9])*";
    pattern DECIMAL = "[1-9](_?[0-9])*|0(_?0)*";
    pattern RADIX = "0[bB](_?[01])+|0[oO](_?[0-7])+|0[xX](_?[0-9a-fA-F])+";
    pattern EXPONENT = "[eE][+-]?{DIGITS}";
    pattern FLOAT = r"({DIGITS}\.{DIGITS}?|\.{DIGITS}){EXPONENT}?|{DIGITS}{EXPONENT}";
    #[label("a number")]
    token REAL = "{DECIMAL}|{RADIX}|{FLOAT}";
    #[label("an imaginary number")]
    token IMAGINARY = "({FLOAT}|{DIGITS})[jJ]";

    pattern ESCAPE = r"\\(\r\n|(?s:.))";
    pattern SHORT = r#"'([^'\\\r\n]|{ESCAPE})*'|"([^"\\\r\n]|{ESCAPE})*""#;
    pattern OPEN_SINGLE = r"'''('?'?([^'\\]|{ESCAPE}))*";
    pattern OPEN_DOUBLE = r#""""("?"?([^"\\]|{ESCAPE}))*"#;
    pattern LONG = r#"{OPEN_SINGLE}'''|{OPEN_DOUBLE}""""#;
    pattern STRING_PREFIX = "[rRuUfF]|[fF][rR]|[rR][fF]";
    pattern BYTES_PREFIX = "[bB][rR]?|[rR][bB]";
    #[label("a string")]
    token STRING = "{STRING_PREFIX}?({SHORT}|{LONG})";
    #[label("a bytes literal")]
    token BYTES = "{BYTES_PREFIX}({SHORT}|{LONG})";

    // Without these, `'''a'` would be two strings, and `0or` a number and a keyword.
    #[label("a string that is never closed")]
    token _UNCLOSED = "({STRING_PREFIX}|{BYTES_PREFIX})?({OPEN_SINGLE}|{OPEN_DOUBLE})";
    #[label("a malformed number")]
    token _MALFORMED = "0[oO]|({DECIMAL}|{RADIX}|{FLOAT})[jJ]?(as|from)";

    left "|";
    left "^";
    left "&";
    left "<<" ">>";
    left "+" "-";
    left "*" "@" "/" "//" "%";
    precedence UNARY;
    right "**";

    // Shapes that many rules have

    #[inline]
    rule node<Kind> -> Node<Kind> { at @ kind:Kind => Node::new(kind, at) }

    #[inline]
    rule boxed<X> -> Box<X> { x:X => Box::new(x) }

    #[inline]
    rule list<X> -> Vec<X> { separated1<X, ","> }

    /// A list with at least one comma, which may be at its end.
    #[inline]
    rule with_comma<X> -> List<X> {
        first:X "," rest:punctuated<X, ","> => prepend(first, rest),
    }

    #[inline]
    rule tuple<X> -> Expr<'src> {
        at @ items:with_comma<X> => Node::new(ExprKind::Tuple(items), at),
    }

    #[inline]
    rule starred<X> -> Expr<'src> {
        at @ "*" value:boxed<X> => Node::new(ExprKind::Starred(value), at),
    }

    #[inline]
    #[label("an operator")]
    rule operator<Token> { Token }

    #[inline]
    #[label("an assignment")]
    rule assignment<Token> { Token }

    #[inline]
    rule is_async -> bool { word:"async"? => word.is_some() }

    // Lines and blocks

    /// Parses a file of less than 4 GiB.
    pub rule module -> Block<'src> { lines:line* => lists::block(lines) }

    #[label("a statement")]
    rule line -> Line<'src> {
        simple_line,
        last:compound_statement => Line { earlier: Vec::new(), last },
    }

    #[inline]
    rule simple_line -> Line<'src> {
        earlier:(simple_statement ";")* last:simple_statement ";"? NEWLINE =>
            Line { earlier, last },
    }

    rule block -> Block<'src> {
        ":" line:simple_line => lists::block([line]),
        ":" NEWLINE INDENT lines:line+ DEDENT => lists::block(lines),
    }

    // Simple statements

    #[label("a statement")]
    rule simple_statement -> Stmt<'src> { node<simple_kind> }

    #[inline]
    rule simple_kind -> StmtKind<'src> {
        value:value => StmtKind::Expr(value),
        targets:(target<expressions> assignment<"=">)+ value:boxed<value> =>
            StmtKind::Assign { targets: targets.into(), value },
        target:boxed<single_target> op:augmented value:boxed<value> =>
            StmtKind::AugAssign { target, op, value },
        target:single_target assignment<":"> annotation:expression value:("=" value)? =>
            StmtKind::AnnAssign(Box::new(AnnAssign { target, annotation, value })),
        "return" value:expressions? => StmtKind::Return(value),
        "raise" => StmtKind::Raise { exception: None, cause: None },
        "raise" exception:boxed<expression> cause:("from" boxed<expression>)? =>
            StmtKind::Raise { exception: Some(exception), cause },
        "assert" test:boxed<expression> message:("," boxed<expression>)? =>
            StmtKind::Assert { test, message },
        "del" targets:punctuated1<deleted, ","> => StmtKind::Delete(targets.into()),
        "pass" => StmtKind::Pass,
        "break" => StmtKind::Break,
        "continue" => StmtKind::Continue,
        "global" names:list<NAME> => StmtKind::Global(names.into()),
        "nonlocal" names:list<NAME> => StmtKind::Nonlocal(names.into()),
        "import" modules:list<alias<dotted_name>> => StmtKind::Import(modules.into()),
        "from" (level, module):relative_module "import" names:imported =>
            StmtKind::ImportFrom(Box::new(ImportFrom { level, module, names })),
    }

    #[inline]
    rule value -> Expr<'src> { expressions, yield_expression }

    #[label("an assignment")]
    rule augmented -> BinaryOp {
        "|=" => BinaryOp::BitOr,
        "^=" => BinaryOp::BitXor,
        "&=" => BinaryOp::BitAnd,
        "<<=" => BinaryOp::ShiftLeft,
        ">>=" => BinaryOp::ShiftRight,
        "+=" => BinaryOp::Add,
        "-=" => BinaryOp::Subtract,
        "*=" => BinaryOp::Multiply,
        "@=" => BinaryOp::MatrixMultiply,
        "/=" => BinaryOp::Divide,
        "//=" => BinaryOp::FloorDivide,
        "%=" => BinaryOp::Modulo,
        "**=" => BinaryOp::Power,
    }

    rule dotted_name -> DottedName<'src> { names:separated1<NAME, "."> => names.into() }

    rule alias<Name> -> Alias<'src, Name> { name:Name alias:("as" NAME)? => Alias { name, alias } }

    rule relative_module -> (usize, DottedName<'src>) {
        dots:dots* module:dotted_name => (dots.iter().sum(), module),
        dots:dots+ => (dots.iter().sum(), List::default()),
    }

    rule dots -> usize { "." => 1, "..." => 3 }

    rule imported -> Option<List<Alias<'src, &'src str>>> {
        "*" => None,
        names:(list<alias<NAME>> | "(" punctuated1<alias<NAME>, ","> ")") => Some(names.into()),
    }

    // Targets are read as expressions, and then checked.

    rule target<X> -> Expr<'src> { expr:X => checks::target(expr)? }
    rule single_target -> Expr<'src> { expr:expression => checks::single_target(expr)? }
    #[label("a target")]
    rule deleted -> Expr<'src> { expr:primary => checks::deleted(expr)? }

    #[label("a target")]
    rule star_primary -> Expr<'src> { primary, starred<primary> }
    #[label("a target")]
    rule loop_target -> Expr<'src> { target<(star_primary | tuple<star_primary>)> }

    // Compound statements

    rule compound_statement -> Stmt<'src> {
        node<compound_kind>,
        decorators:decorator* (function, at):spanned<function> => {
            let function = FunctionDef { decorators: decorators.into(), ..function };
            Node::new(StmtKind::FunctionDef(Box::new(function)), at)
        }
        decorators:decorator* (class, at):spanned<class> => {
            let class = ClassDef { decorators: decorators.into(), ..class };
            Node::new(StmtKind::ClassDef(Box::new(class)), at)
        }
    }

    #[inline]
    rule compound_kind -> StmtKind<'src> {
        first:branch<"if"> rest:branch<"elif">* otherwise:clause<"else"> =>
            StmtKind::If { branches: prepend(first, rest), otherwise },
        "while" test:named_expression body:block otherwise:clause<"else"> =>
            StmtKind::While(Box::new(While { test, body, otherwise })),
        is_async:is_async "for" target:loop_target "in" iterable:expressions body:block
        otherwise:clause<"else"> =>
            StmtKind::For(Box::new(For { is_async, target, iterable, body, otherwise })),
        is_async:is_async "with" items:with_items body:block =>
            StmtKind::With(Box::new(With { is_async, items: items.into(), body })),
        statement:boxed<try_statement> => StmtKind::Try(statement),
        // `match (x)` may yet be a call, and `match [x]: int` an annotation.
        #[try] "match" subject:boxed<subject> ":" NEWLINE INDENT cases:case+ DEDENT =>
            StmtKind::Match { subject, cases: cases.into() },
    }

    rule branch<Keyword> -> Branch<'src> {
        at @ _:Keyword test:named_expression body:block => Branch { test, body, span: at.into() },
    }

    /// A clause that may be left out.
    rule clause<Keyword> -> Block<'src> { => Block::default(), _:Keyword body:block => body }

    rule with_items -> Vec<WithItem<'src>> {
        list<with_item>,
        // `with (a, b):` has two items, but `with (a, b) as c:` has one, which is a tuple.
        #[try] "(" punctuated1<with_item, ","> ")",
    }

    rule with_item -> WithItem<'src> {
        manager:expression target:("as" target<star_primary>)? => WithItem { manager, target },
    }

    rule try_statement -> Try<'src> {
        "try" body:block "finally" finally:block =>
            Try { body, is_star: false, handlers: [].into(), otherwise: [].into(), finally },
        "try" body:block (is_star, handlers):handlers
        otherwise:clause<"else"> finally:clause<"finally"> =>
            Try { body, is_star, handlers, otherwise, finally },
    }

    #[inline]
    rule handlers -> (bool, List<Handler<'src>>) {
        handlers:("except" (handler | bare_handler))+ => (false, handlers.into()),
        handlers:("except" "*" handler)+ => (true, handlers.into()),
    }

    rule handler -> Handler<'src> {
        class:expression name:("as" NAME)? body:block => Handler { class: Some(class), name, body },
    }

    rule bare_handler -> Handler<'src> { body:block => Handler { class: None, name: None, body } }

    // Definitions

    rule decorator -> Expr<'src> { "@" named_expression NEWLINE }

    rule class -> ClassDef<'src> {
        "class" name:NAME arguments:("(" arguments ")")? body:block => {
            let arguments = arguments.unwrap_or_default().into();
            ClassDef { decorators: [].into(), name, arguments, body }
        }
    }

    rule function -> FunctionDef<'src> {
        is_async:is_async "def" name:NAME
        "(" parameters:parameters<annotated<expression>, annotated<star_expression>> ")"
        returns:("->" boxed<expression>)? body:block =>
            FunctionDef { decorators: [].into(), is_async, name, parameters, returns, body },
    }

    rule parameter -> Parameter<'src> {
        name:NAME =>
            Parameter { kind: ParameterKind::Ordinary, name, annotation: None, default: None },
    }

    rule annotated<Type> -> Parameter<'src> {
        parameter,
        parameter:parameter ":" ty:boxed<Type> => Parameter { annotation: Some(ty), ..parameter },
    }

    rule defaulted<P> -> Parameter<'src> {
        parameter:P "=" value:boxed<expression> => Parameter { default: Some(value), ..parameter },
    }

    /// `P` is a parameter without a default, and `Star` is what may follow a `*`.
    rule parameters<P, Star> -> List<Parameter<'src>> {
        => List::default(),
        first:positional_parameters<P> ","? => first.into(),
        first:positional_parameters<P> "," rest:star_parameters<P, Star> =>
            join(first, Some(rest)).into(),
        only:star_parameters<P, Star> => only.into(),
    }

    /// Once one has a default, all that follow have one, also beyond a `/`.
    #[inline]
    rule positional_parameters<P> -> Vec<Parameter<'src>> {
        list<P>,
        ending_in_defaults<P>,
        before:list<P> "," "/" after:("," (list<P> | ending_in_defaults<P>))? =>
            join(positional_only(before), after),
        before:ending_in_defaults<P> "," "/" after:("," list<defaulted<P>>)? =>
            join(positional_only(before), after),
    }

    #[inline]
    rule ending_in_defaults<P> -> Vec<Parameter<'src>> {
        list<defaulted<P>>,
        first:list<P> "," rest:list<defaulted<P>> => join(first, Some(rest)),
    }

    rule star_parameters<P, Star> -> Vec<Parameter<'src>> {
        "*" first:Star middle:("," keyword_only<P>)* last:("," var_keyword<P>)? ","? => {
            let first = Parameter { kind: ParameterKind::VarPositional, ..first };
            [first].into_iter().chain(middle).chain(last).collect()
        }
        "*" first:("," keyword_only<P>)+ last:("," var_keyword<P>)? ","? =>
            first.into_iter().chain(last).collect(),
        only:var_keyword<P> ","? => vec![only],
    }

    rule keyword_only<P> -> Parameter<'src> {
        parameter:(P | defaulted<P>) => Parameter { kind: ParameterKind::KeywordOnly, ..parameter },
    }

    rule var_keyword<P> -> Parameter<'src> {
        "**" parameter:P => Parameter { kind: ParameterKind::VarKeyword, ..parameter },
    }

    // Patterns

    rule subject -> Expr<'src> { named_expression, tuple<element> }

    rule case -> Case<'src> {
        "case" pattern:(pattern | node<open_sequence>) guard:("if" named_expression)? body:block =>
            Case { pattern, guard, body },
    }

    #[label("a pattern")]
    rule pattern -> Pattern<'src> {
        or_pattern,
        at @ inner:boxed<or_pattern> "as" name:capture =>
            Node::new(PatternKind::As(inner, name), at),
    }

    rule capture -> &'src str { name:NAME => checks::capture(name)? }

    rule or_pattern -> Pattern<'src> {
        closed_pattern,
        at @ first:closed_pattern rest:("|" closed_pattern)+ =>
            Node::new(PatternKind::Or(prepend(first, rest)), at),
    }

    #[label("a pattern")]
    rule closed_pattern -> Pattern<'src> { node<closed_kind>, "(" pattern ")" }

    #[inline]
    rule closed_kind -> PatternKind<'src> {
        name:NAME => checks::capture(name).map_or(PatternKind::Wildcard, PatternKind::Capture),
        singleton:singleton => PatternKind::Singleton(singleton),
        value:pattern_value => PatternKind::Value(checks::looked_up(value)?),
        "(" ")" => PatternKind::Sequence([].into()),
        "(" open_sequence ")",
        "[" items:punctuated<sequence_item, ","> "]" => PatternKind::Sequence(items.into()),
        "{" mapping_pattern "}",
        class:(name | qualified_name) "(" (positional, keywords):class_arguments ")" => {
            let class = checks::looked_up(class)?;
            PatternKind::Class(Box::new(ClassPattern { class, positional, keywords }))
        }
    }

    rule pattern_value -> Expr<'src> {
        qualified_name,
        node<strings>,
        signed<REAL>,
        signed<IMAGINARY>,
        at @ real:signed<REAL> op:additive imaginary:number<IMAGINARY> =>
            Node::new(ExprKind::Binary(op, Box::new([real, imaginary])), at),
    }

    rule signed<Token> -> Expr<'src> {
        number<Token>,
        at @ "-" number:boxed<number<Token>> =>
            Node::new(ExprKind::Unary(UnaryOp::Minus, number), at),
    }

    rule qualified_name -> Expr<'src> { node<attribute<(name | qualified_name)>> }

    rule open_sequence -> PatternKind<'src> {
        items:with_comma<sequence_item> => PatternKind::Sequence(items),
    }

    #[label("a pattern")]
    rule sequence_item -> Pattern<'src> {
        pattern,
        at @ "*" name:NAME => Node::new(PatternKind::Star(checks::capture(name).ok()), at),
    }

    rule mapping_pattern -> PatternKind<'src> {
        items:punctuated<mapping_item, ","> =>
            PatternKind::Mapping { items: items.into(), rest: None },
        items:(list<mapping_item> ",")? "**" rest:capture ","? =>
            PatternKind::Mapping { items: items.unwrap_or_default().into(), rest: Some(rest) },
    }

    #[label("a key")]
    rule mapping_item -> (Expr<'src>, Pattern<'src>) { (pattern_value | constant) ":" pattern }

    rule class_arguments -> (List<Pattern<'src>>, List<(&'src str, Pattern<'src>)>) {
        positional:punctuated<pattern, ","> => (positional.into(), List::default()),
        positional:(list<pattern> ",")? keywords:punctuated1<(NAME "=" pattern), ","> =>
            (positional.unwrap_or_default().into(), keywords.into()),
    }

    // Expressions, from the loosest to the tightest

    #[label("an expression")]
    rule yield_expression -> Expr<'src> {
        at @ "yield" value:boxed<expressions>? => Node::new(ExprKind::Yield(value), at),
        at @ "yield" "from" value:boxed<expression> => Node::new(ExprKind::YieldFrom(value), at),
    }

    #[label("an expression")]
    rule expressions -> Expr<'src> { star_expression, tuple<star_expression> }

    #[inline]
    #[label("an expression")]
    rule star_expression -> Expr<'src> { expression, starred<operand> }

    /// What a list, a set or a tuple in parentheses holds.
    #[inline]
    #[label("an expression")]
    rule element -> Expr<'src> { named_expression, starred<operand> }

    #[inline]
    rule named_expression -> Expr<'src> { expression, assignment_expression }

    rule assignment_expression -> Expr<'src> {
        at @ target:boxed<name> operator<":="> value:boxed<expression> =>
            Node::new(ExprKind::Named { target, value }, at),
    }

    #[label("an expression")]
    rule expression -> Expr<'src> {
        disjunction,
        at @ then:disjunction operator<"if"> test:disjunction "else" otherwise:expression =>
            Node::new(ExprKind::Conditional(Box::new(Conditional { then, test, otherwise })), at),
        at @ "lambda" parameters:parameters<parameter, parameter> ":" body:expression =>
            Node::new(ExprKind::Lambda(Box::new(Lambda { parameters, body })), at),
    }

    #[label("an expression")]
    rule disjunction -> Expr<'src> {
        conjunction,
        at @ first:conjunction rest:(operator<"or"> conjunction)+ =>
            Node::new(ExprKind::Or(prepend(first, rest)), at),
    }

    #[inline]
    #[label("an expression")]
    rule conjunction -> Expr<'src> {
        inversion,
        at @ first:inversion rest:(operator<"and"> inversion)+ =>
            Node::new(ExprKind::And(prepend(first, rest)), at),
    }

    // Precedence would not do for `not`, because `a + not b` is an error.
    #[label("an expression")]
    rule inversion -> Expr<'src> {
        operand,
        at @ first:operand rest:(comparison operand)+ =>
            Node::new(ExprKind::Compare(Box::new(Compare { first, rest: rest.into() })), at),
        at @ "not" operand:boxed<inversion> =>
            Node::new(ExprKind::Unary(UnaryOp::Not, operand), at),
    }

    #[label("an operator")]
    rule comparison -> CompareOp {
        "==" => CompareOp::Equal,
        "!=" => CompareOp::NotEqual,
        "<" => CompareOp::Less,
        "<=" => CompareOp::LessOrEqual,
        ">" => CompareOp::Greater,
        ">=" => CompareOp::GreaterOrEqual,
        "in" => CompareOp::In,
        "not" "in" => CompareOp::NotIn,
        "is" => CompareOp::Is,
        "is" "not" => CompareOp::IsNot,
    }

    #[label("an expression")]
    rule operand -> Expr<'src> {
        primary,
        at @ "await" value:boxed<primary> => Node::new(ExprKind::Await(value), at),
        #[prec(UNARY)]
        at @ op:unary operand:boxed<operand> => Node::new(ExprKind::Unary(op, operand), at),
        // `binary` is inlined, so each operator brings its own precedence.
        at @ left:operand op:binary right:operand =>
            Node::new(ExprKind::Binary(op, Box::new([left, right])), at),
    }

    rule unary -> UnaryOp { "+" => UnaryOp::Plus, "-" => UnaryOp::Minus, "~" => UnaryOp::Invert }

    #[inline]
    rule additive -> BinaryOp { "+" => BinaryOp::Add, "-" => BinaryOp::Subtract }

    #[inline]
    rule binary -> BinaryOp {
        "|" => BinaryOp::BitOr,
        "^" => BinaryOp::BitXor,
        "&" => BinaryOp::BitAnd,
        "<<" => BinaryOp::ShiftLeft,
        ">>" => BinaryOp::ShiftRight,
        additive,
        "*" => BinaryOp::Multiply,
        "@" => BinaryOp::MatrixMultiply,
        "/" => BinaryOp::Divide,
        "//" => BinaryOp::FloorDivide,
        "%" => BinaryOp::Modulo,
        "**" => BinaryOp::Power,
    }

    #[label("an expression")]
    rule primary -> Expr<'src> {
        name,
        constant,
        number<(REAL | IMAGINARY)>,
        generator,
        "(" (named_expression | yield_expression) ")",
        node<(strings | display | attribute<primary>)>,
        at @ "..." => Node::new(ExprKind::Ellipsis, at),
        at @ value:primary "[" index:index "]" =>
            Node::new(ExprKind::Subscript(Box::new(Subscript { value, index })), at),
        at @ function:primary arguments:call_arguments =>
            Node::new(ExprKind::Call(Box::new(Call { function, arguments })), at),
    }

    #[inline]
    rule attribute<X> -> ExprKind<'src> {
        value:X "." name:NAME => ExprKind::Attribute(Box::new(Attribute { value, name })),
    }

    rule index -> Expr<'src> {
        slice,
        tuple<(slice | starred<expression>)>,
        at @ only:starred<expression> => Node::new(ExprKind::Tuple([only].into()), at),
    }

    rule slice -> Expr<'src> {
        named_expression,
        at @ lower:expression? ":" upper:expression? step:(":" expression?)? =>
            Node::new(ExprKind::Slice(Box::new(Slice { lower, upper, step: step.flatten() })), at),
    }

    // Arguments

    #[inline]
    rule call_arguments -> List<Argument<'src>> {
        "(" arguments:arguments ")" => arguments.into(),
        only:generator => [Argument::Positional(only)].into(),
    }

    /// After a keyword, no plain argument may come. After a `**`, no `*` may either.
    rule arguments -> Vec<Argument<'src>> {
        punctuated<positional, ",">,
        first:list<positional> "," rest:(from_keyword | from_mapping) => join(first, Some(rest)),
        from_keyword,
        from_mapping,
    }

    rule from_keyword -> Vec<Argument<'src>> {
        first:keyword more:("," (keyword | unpacked))* rest:("," from_mapping?)? =>
            join(prepend(first, more).into(), rest.flatten()),
    }

    rule from_mapping -> Vec<Argument<'src>> {
        first:mapping more:("," (keyword | mapping))* ","? => prepend(first, more).into(),
    }

    #[inline]
    rule positional -> Argument<'src> {
        value:named_expression => Argument::Positional(value),
        unpacked,
    }

    rule unpacked -> Argument<'src> { value:starred<expression> => Argument::Positional(value) }

    rule keyword -> Argument<'src> {
        name:NAME "=" value:boxed<expression> => Argument::Keyword(name, value),
    }

    rule mapping -> Argument<'src> { "**" value:boxed<expression> => Argument::Mapping(value) }

    // Atoms

    #[inline]
    rule name -> Expr<'src> { at @ name:NAME => Node::new(ExprKind::Name(name), at) }

    #[inline]
    rule number<Token> -> Expr<'src> { at @ text:Token => Node::new(ExprKind::Number(text), at) }

    #[inline]
    rule constant -> Expr<'src> {
        at @ value:singleton => Node::new(ExprKind::Singleton(value), at),
    }

    rule singleton -> Singleton {
        "None" => Singleton::None,
        "True" => Singleton::True,
        "False" => Singleton::False,
    }

    #[inline]
    rule strings -> ExprKind<'src> {
        only:string => ExprKind::String(only),
        only:bytes => ExprKind::Bytes(only),
        first:string rest:string+ => ExprKind::JoinedStrings(prepend(first, rest)),
        first:bytes rest:bytes+ => ExprKind::JoinedBytes(prepend(first, rest)),
    }

    rule string -> &'src str { literal:STRING => checks::string(literal)? }
    rule bytes -> &'src str { literal:BYTES => checks::bytes(literal)? }

    #[inline]
    rule display -> ExprKind<'src> {
        "(" ")" => ExprKind::Tuple([].into()),
        "(" items:with_comma<element> ")" => ExprKind::Tuple(items),
        "[" items:punctuated<element, ","> "]" => ExprKind::List(items.into()),
        "{" items:punctuated1<element, ","> "}" => ExprKind::Set(items.into()),
        "{" items:punctuated<dict_item, ","> "}" => ExprKind::Dict(items.into()),
        "[" inner:comprehension<named_expression> "]" => ExprKind::ListComp(inner),
        "{" inner:comprehension<named_expression> "}" => ExprKind::SetComp(inner),
        "{" inner:comprehension<(expression ":" expression)> "}" => ExprKind::DictComp(inner),
    }

    rule dict_item -> DictItem<'src> {
        key:expression ":" value:expression => DictItem { key: Some(key), value },
        "**" value:operand => DictItem { key: None, value },
    }

    rule generator -> Expr<'src> {
        at @ "(" inner:comprehension<named_expression> ")" =>
            Node::new(ExprKind::Generator(inner), at),
    }

    rule comprehension<Element> -> Box<Comprehension<'src, Element>> {
        element:Element clauses:for_clause+ =>
            Box::new(Comprehension { element, clauses: clauses.into() }),
    }

    #[label("a `for` clause")]
    rule for_clause -> ForClause<'src> {
        is_async:is_async "for" target:loop_target "in" iterable:disjunction
        conditions:("if" disjunction)* =>
            ForClause { is_async, target, iterable, conditions: conditions.into() },
    }
}
