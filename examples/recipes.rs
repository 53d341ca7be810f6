//! A language that needs two tokens of lookahead: `cargo run --example recipes -- [FILE]`.
//!
//! Nothing ends a recipe. A word is one more ingredient, unless a `:` follows and makes it the name
//! of the next dish.

use std::process::ExitCode;

const SAMPLE: &str = "
    tea:   leaves, 2 cups water
    toast: 2 slices bread, butter
    feast: tea, toast
";

#[derive(Debug, PartialEq)]
struct Recipe<'src> {
    dish: &'src str,
    ingredients: Vec<(u32, Vec<&'src str>)>,
}

struct Cookbook;

lalr::grammar! {
    #![lookahead(2)]
    #![hints]
    impl Cookbook;

    skip r"\s+";
    #[label("a word")]
    token WORD = r"\p{Alphabetic}+";
    #[label("an amount")]
    token AMOUNT = r"[0-9]+";

    pub rule book -> Vec<Recipe<'src>> { recipe* }

    rule recipe -> Recipe<'src> {
        dish:WORD ":" ingredients:separated1<ingredient, ","> => Recipe { dish, ingredients },
    }

    #[label("an ingredient")]
    rule ingredient -> (u32, Vec<&'src str>) {
        amount:AMOUNT? words:WORD+ => (amount.map_or(Ok(1), str::parse)?, words),
    }
}

fn run() -> Result<(), String> {
    let (name, text) = match std::env::args().nth(1) {
        Some(path) => (
            path.clone(),
            std::fs::read_to_string(&path).map_err(|error| format!("error: {path}: {error}"))?,
        ),
        None => ("sample".into(), SAMPLE.into()),
    };
    for Recipe { dish, ingredients } in
        Cookbook.book(&text).map_err(|error| error.report(&name, &text).to_string())?
    {
        println!("{dish}");
        ingredients.iter().for_each(|(amount, words)| println!("  {amount} x {}", words.join(" ")));
    }
    Ok(())
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("{error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

#[test]
fn a_word_before_a_colon_begins_the_next_recipe() {
    let book = Cookbook.book(SAMPLE).unwrap();
    assert_eq!(
        book[0],
        Recipe { dish: "tea", ingredients: vec![(1, vec!["leaves"]), (2, vec!["cups", "water"])] }
    );
    assert_eq!(
        book.iter().map(|recipe| recipe.dish).collect::<Vec<_>>(),
        ["tea", "toast", "feast"]
    );
}
