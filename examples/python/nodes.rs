//! Lists the statements, expressions and patterns of a tree, as CPython's `ast` module has them.

use super::ast::*;
use super::checks::has_prefix;

/// The name of each node's class, and its span, in no particular order.
pub fn nodes(module: &[Stmt]) -> Vec<(&'static str, Span)> {
    let mut walk = Walk::default();
    walk.statements.extend(module);
    loop {
        let node = if let Some(expr) = walk.exprs.pop() {
            (walk.expr(expr), expr.span)
        } else if let Some(pattern) = walk.patterns.pop() {
            (walk.pattern(pattern), pattern.span)
        } else if let Some(statement) = walk.statements.pop() {
            (walk.statement(statement), statement.span)
        } else {
            return walk.found;
        };
        walk.found.push(node);
    }
}

/// The nodes that are still to be visited. To visit one adds its children, and gives its class.
#[derive(Default)]
struct Walk<'tree> {
    statements: Vec<&'tree Stmt<'tree>>,
    exprs: Vec<&'tree Expr<'tree>>,
    patterns: Vec<&'tree Pattern<'tree>>,
    found: Vec<(&'static str, Span)>,
}

impl<'tree> Walk<'tree> {
    fn statement(&mut self, statement: &'tree Stmt<'tree>) -> &'static str {
        match &statement.kind {
            StmtKind::Expr(value) => self.parent("Expr", [value]),
            StmtKind::Assign { targets, value } => {
                self.parent("Assign", targets.iter().chain([&**value]))
            }
            StmtKind::AugAssign { target, value, .. } => {
                self.parent("AugAssign", [&**target, value])
            }
            StmtKind::AnnAssign(assign) => {
                self.exprs.extend(&assign.value);
                self.parent("AnnAssign", [&assign.target, &assign.annotation])
            }
            StmtKind::Return(value) => self.parent("Return", value),
            StmtKind::Raise { exception, cause } => {
                self.exprs.extend(cause.as_deref());
                self.parent("Raise", exception.as_deref())
            }
            StmtKind::Assert { test, message } => {
                self.exprs.extend(message.as_deref());
                self.parent("Assert", [&**test])
            }
            StmtKind::Delete(targets) => self.parent("Delete", targets),
            StmtKind::Pass => "Pass",
            StmtKind::Break => "Break",
            StmtKind::Continue => "Continue",
            StmtKind::Global(_) => "Global",
            StmtKind::Nonlocal(_) => "Nonlocal",
            StmtKind::Import(_) => "Import",
            StmtKind::ImportFrom(_) => "ImportFrom",
            StmtKind::If { branches, otherwise } => {
                // To CPython, an `elif` is an `if` that holds the rest of the statement.
                for elif in &branches[1..] {
                    self.found.push(("If", Span { start: elif.span.start, ..statement.span }));
                }
                self.statements.extend(branches.iter().flat_map(|branch| &branch.body));
                self.statements.extend(otherwise);
                self.parent("If", branches.iter().map(|branch| &branch.test))
            }
            StmtKind::While(inner) => {
                self.statements.extend(inner.body.iter().chain(&inner.otherwise));
                self.parent("While", [&inner.test])
            }
            StmtKind::For(inner) => {
                self.statements.extend(inner.body.iter().chain(&inner.otherwise));
                self.exprs.extend([&inner.target, &inner.iterable]);
                if inner.is_async { "AsyncFor" } else { "For" }
            }
            StmtKind::With(inner) => {
                for item in &inner.items {
                    self.exprs.push(&item.manager);
                    self.exprs.extend(&item.target);
                }
                self.statements.extend(&inner.body);
                if inner.is_async { "AsyncWith" } else { "With" }
            }
            StmtKind::Try(inner) => {
                for handler in &inner.handlers {
                    self.exprs.extend(&handler.class);
                    self.statements.extend(&handler.body);
                }
                let blocks = [&inner.body, &inner.otherwise, &inner.finally];
                self.statements.extend(blocks.into_iter().flatten());
                if inner.is_star { "TryStar" } else { "Try" }
            }
            StmtKind::Match { subject, cases } => {
                for case in cases {
                    self.patterns.push(&case.pattern);
                    self.exprs.extend(&case.guard);
                    self.statements.extend(&case.body);
                }
                self.parent("Match", [&**subject])
            }
            StmtKind::FunctionDef(function) => {
                self.exprs.extend(function.decorators.iter().chain(function.returns.as_deref()));
                self.parameters(&function.parameters);
                self.statements.extend(&function.body);
                if function.is_async { "AsyncFunctionDef" } else { "FunctionDef" }
            }
            StmtKind::ClassDef(class) => {
                self.arguments(&class.arguments);
                self.statements.extend(&class.body);
                self.parent("ClassDef", &class.decorators)
            }
        }
    }

    fn expr(&mut self, expr: &'tree Expr<'tree>) -> &'static str {
        let is_formatted = |literal: &&str| has_prefix(literal, b'f');
        match &expr.kind {
            ExprKind::Name(_) => "Name",
            ExprKind::String(literal) if is_formatted(literal) => "JoinedStr",
            ExprKind::JoinedStrings(literals) if literals.iter().any(is_formatted) => "JoinedStr",
            ExprKind::Singleton(_)
            | ExprKind::Ellipsis
            | ExprKind::Number(_)
            | ExprKind::String(_)
            | ExprKind::Bytes(_)
            | ExprKind::JoinedStrings(_)
            | ExprKind::JoinedBytes(_) => "Constant",
            ExprKind::Tuple(items) => self.parent("Tuple", items),
            ExprKind::List(items) => self.parent("List", items),
            ExprKind::Set(items) => self.parent("Set", items),
            ExprKind::Dict(items) => {
                self.exprs.extend(items.iter().flat_map(|item| &item.key));
                self.parent("Dict", items.iter().map(|item| &item.value))
            }
            ExprKind::Generator(inner) => self.comprehension("GeneratorExp", inner),
            ExprKind::ListComp(inner) => self.comprehension("ListComp", inner),
            ExprKind::SetComp(inner) => self.comprehension("SetComp", inner),
            ExprKind::DictComp(inner) => {
                self.clauses(&inner.clauses);
                let (key, value) = &inner.element;
                self.parent("DictComp", [key, value])
            }
            ExprKind::Attribute(inner) => self.parent("Attribute", [&inner.value]),
            ExprKind::Subscript(inner) => self.parent("Subscript", [&inner.value, &inner.index]),
            ExprKind::Slice(inner) => {
                self.parent("Slice", inner.lower.iter().chain(&inner.upper).chain(&inner.step))
            }
            ExprKind::Call(call) => {
                self.arguments(&call.arguments);
                self.parent("Call", [&call.function])
            }
            ExprKind::Await(value) => self.parent("Await", [&**value]),
            ExprKind::Unary(_, operand) => self.parent("UnaryOp", [&**operand]),
            ExprKind::Binary(_, operands) => self.parent("BinOp", &**operands),
            ExprKind::Compare(inner) => {
                self.exprs.extend(inner.rest.iter().map(|(_, operand)| operand));
                self.parent("Compare", [&inner.first])
            }
            ExprKind::And(operands) | ExprKind::Or(operands) => self.parent("BoolOp", operands),
            ExprKind::Conditional(inner) => {
                self.parent("IfExp", [&inner.then, &inner.test, &inner.otherwise])
            }
            ExprKind::Lambda(lambda) => {
                self.parameters(&lambda.parameters);
                self.parent("Lambda", [&lambda.body])
            }
            ExprKind::Named { target, value } => self.parent("NamedExpr", [&**target, value]),
            ExprKind::Starred(value) => self.parent("Starred", [&**value]),
            ExprKind::Yield(value) => self.parent("Yield", value.as_deref()),
            ExprKind::YieldFrom(value) => self.parent("YieldFrom", [&**value]),
        }
    }

    fn pattern(&mut self, pattern: &'tree Pattern<'tree>) -> &'static str {
        match &pattern.kind {
            PatternKind::Wildcard | PatternKind::Capture(_) => "MatchAs",
            PatternKind::Singleton(_) => "MatchSingleton",
            PatternKind::Value(value) => self.parent("MatchValue", [value]),
            PatternKind::Sequence(items) => {
                self.patterns.extend(items);
                "MatchSequence"
            }
            PatternKind::Star(_) => "MatchStar",
            PatternKind::Mapping { items, .. } => {
                self.patterns.extend(items.iter().map(|(_, pattern)| pattern));
                self.parent("MatchMapping", items.iter().map(|(key, _)| key))
            }
            PatternKind::Class(inner) => {
                self.patterns.extend(&inner.positional);
                self.patterns.extend(inner.keywords.iter().map(|(_, pattern)| pattern));
                self.parent("MatchClass", [&inner.class])
            }
            PatternKind::Or(choices) => {
                self.patterns.extend(choices);
                "MatchOr"
            }
            PatternKind::As(inner, _) => {
                self.patterns.push(inner);
                "MatchAs"
            }
        }
    }

    fn parent(
        &mut self,
        class: &'static str,
        children: impl IntoIterator<Item = &'tree Expr<'tree>>,
    ) -> &'static str {
        self.exprs.extend(children);
        class
    }

    fn comprehension(
        &mut self,
        class: &'static str,
        comprehension: &'tree Comprehension<'tree, Expr<'tree>>,
    ) -> &'static str {
        self.clauses(&comprehension.clauses);
        self.parent(class, [&comprehension.element])
    }

    fn clauses(&mut self, clauses: &'tree [ForClause<'tree>]) {
        for clause in clauses {
            self.exprs.extend([&clause.target, &clause.iterable]);
            self.exprs.extend(&clause.conditions);
        }
    }

    fn parameters(&mut self, parameters: &'tree [Parameter<'tree>]) {
        for parameter in parameters {
            self.exprs.extend(parameter.annotation.as_deref());
            self.exprs.extend(parameter.default.as_deref());
        }
    }

    fn arguments(&mut self, arguments: &'tree [Argument<'tree>]) {
        self.exprs.extend(arguments.iter().map(|argument| match argument {
            Argument::Positional(value) => value,
            Argument::Keyword(_, value) | Argument::Mapping(value) => value,
        }));
    }
}
