//! The whole macro on text that is damaged or absurd. It must answer, and not panic.

use crate::generate;
use fastrand::Rng;
use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};

const GRAMMARS: [&str; 2] = [
    r#"#![lookahead(2)] #![repair] #![ignore_case] #![max_depth(9)] impl<'a, T> P<'a, T> where T: X;
       type Error = E<T>; skip " "; #[scan(f)] skip "--"; #[label("n")] #[insert("0")] token N = "[0-9]+";
       #[priority(1)] token I = r"[a-z]\w*"; left "+" "-"; right NEG;
       /// Docs.
       pub rule top -> Vec<(T, Range<usize>)> { punctuated<spanned<e>, (";" | ",")>, error "." => vec![] }
       rule e -> T { at @ a:e op:op mut b:e => f(at, a, op, b)?, #[prec(NEG)] "-" e, (a, b):pair<N, I?> => |x, y| a }
       #[inline] rule op -> u8 { "+" => 1, "-" => { 2 } }
       rule pair<A, B> -> (A, B) { "(" A B ("if" N+)* ")" => g::<A, B>() }"#,
    r#"#![split] #![conflicts(shift_reduce = 1)] impl P;
       tokens Tok<'src> { "if" = Tok::If, "else" = Tok::Else, #[insert(0)] N: i64 = Tok::N(mut n) => n, END = Tok::End(x) if x < 1 }
       pub(crate) rule s -> &str { "if" N s, "if" N s "else" s => "", #[prefer(reduce)] END x:tail => x }
       #[allow(unused)] rule tail { => (), END, #[cfg(all(a, not(b = "c")))] N } #[cfg(any())] left N;"#,
];

fn errors(grammar: TokenStream) -> Vec<String> {
    let written = lalr_syntax::Written::new(grammar, &[]);
    let (reports, parser) = generate(Ident::new("lalr", Span::call_site()).into(), written);
    let errors: Vec<_> =
        reports.iter().filter(|report| report.is_error()).map(|report| report.text()).collect();
    assert_eq!(
        errors.is_empty(),
        parser.is_some_and(|parser| parser.to_string().contains("const __LALR_TABLES"))
    );
    errors
}

fn mutated(stream: TokenStream, pool: &[TokenTree], rng: &mut Rng) -> TokenStream {
    let mut tokens: Vec<_> = stream.into_iter().collect();
    let groups: Vec<_> = (0..tokens.len())
        .filter(|&position| matches!(tokens[position], TokenTree::Group(_)))
        .collect();
    let position = rng.usize(..=tokens.len());
    let other = pool[rng.usize(..pool.len())].clone();
    match (rng.choice(groups).map(|at| (at, tokens[at].clone())), rng.usize(..8)) {
        (Some((at, TokenTree::Group(group))), 4..) => {
            tokens[at] = Group::new(group.delimiter(), mutated(group.stream(), pool, rng)).into()
        }
        (_, 0 | 4) if position < tokens.len() => drop(tokens.remove(position)),
        (_, 1 | 5) if position < tokens.len() => tokens[position] = other,
        (_, 2) => tokens.truncate(position),
        _ => tokens.insert(position, other),
    }
    tokens.into_iter().collect()
}

#[test]
fn mutated_grammars() {
    let rng = &mut Rng::with_seed(1);
    let mut still_right = 0;
    for text in GRAMMARS {
        let grammar: TokenStream = text.parse().unwrap();
        let mut pool = Vec::new();
        assert_eq!(errors(grammar.clone()), [""; 0]);
        lalr_syntax::visit_tokens(&grammar, |token, _| pool.push(token.clone()));
        for _ in 0..1_500 {
            let damaged = (0..rng.usize(1..4))
                .fold(grammar.clone(), |grammar, _| mutated(grammar, &pool, rng));
            let outcome =
                std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| errors(damaged.clone())));
            still_right += usize::from(outcome.unwrap_or_else(|_| panic!("{damaged}")).is_empty());
        }
    }
    assert!((20..1_500).contains(&still_right), "{still_right}");
}

#[test]
fn mutated_grammars_in_the_editor() {
    let rng = &mut Rng::with_seed(2);
    for text in GRAMMARS {
        let grammar: TokenStream = text.parse().unwrap();
        let mut pool = Vec::new();
        lalr_syntax::visit_tokens(&grammar, |token, _| pool.push(token.clone()));
        for _ in 0..300 {
            let damaged = mutated(grammar.clone(), &pool, rng);
            let root = Ident::new("lalr", Span::call_site()).into();
            let written = lalr_syntax::Written::new(damaged.clone(), &[]);
            let (reports, _) = crate::editor::generate(root, written, damaged.clone());
            let texts: Vec<_> = reports.iter().map(|report| report.text()).collect();
            assert_eq!(texts, errors(damaged));
        }
    }
}

#[test]
fn grammars_past_a_limit_are_refused() {
    let chain = |rule: &dyn Fn(usize) -> String| (0..200).map(rule).collect::<String>();
    let cases = [
        (
            format!("pub rule top {{ {}\"x\"{} }}", "(".repeat(5_000), ")".repeat(5_000)),
            "nest more than",
        ),
        (format!("pub rule top {{ \"x\"{} }}", "?".repeat(5_000)), "nest more than"),
        (format!("pub rule top -> {} {{ \"x\" }}", "A<u8, ".repeat(5_000)), "too long"),
        (format!("pub rule top {{ {} }}", "(\"a\"? | \"b\"?) ".repeat(30)), "too many cases"),
        (format!("pub rule top -> {}u8 {{ \"x\" }}", "&".repeat(5_000)), "too long"),
        (
            format!(
                "token X = \"{}x{}\"; pub rule top {{ X }}",
                "(".repeat(5_000),
                ")".repeat(5_000)
            ),
            "not a valid",
        ),
        (
            chain(&|n| format!("#[inline] rule r{n} {{ r{} }}", n + 1))
                + "rule r200 { \"x\" } pub rule top { r0 }",
            "too deep",
        ),
        (
            chain(&|n| format!("#[inline] rule r{} {{ r{n} r{n} }}", n + 1))
                + "rule r0 { \"x\" } pub rule top { r50 }",
            "too many cases",
        ),
        (
            chain(&|n| {
                format!(
                    "rule r{n}<T> -> (T, T) {{ r{}<r{n}x<T>> }} rule r{n}x<T> -> (T, T) {{ T T }}",
                    n + 1
                )
            }) + "pub rule top { r0<\"x\"> }",
            "too deeply",
        ),
        (
            chain(&|n| format!("rule r{n}<T> {{ r{0}<(T \"a\")>, r{0}<(T \"b\")> }}", n + 1))
                + "pub rule top { r0<\"x\"> }",
            "too many instances",
        ),
    ];
    for (rules, complaint) in cases {
        let errors = errors(format!("impl P; {rules}").parse().unwrap());
        assert!(errors.iter().any(|error| error.contains(complaint)), "{complaint}: {errors:?}");
    }
}

#[test]
fn a_type_may_be_wide_and_hold_any_expression() {
    let fields = "Option<Vec<u8>>, ".repeat(200);
    let length = format!("{}1{}", "(".repeat(500), ")".repeat(500));
    let grammar = format!("impl P; pub rule top -> ({fields} [u8; {length}]) {{ => todo!() }}");
    assert_eq!(errors(grammar.parse().unwrap()), [""; 0]);
}

#[test]
fn an_action_may_nest_to_any_depth() {
    let action = format!("{}{}1{}", "-".repeat(20_000), "(".repeat(500), ")".repeat(500));
    assert_eq!(
        errors(format!("impl P; pub rule top -> i8 {{ => {action} }}").parse().unwrap()),
        [""; 0]
    );
}
