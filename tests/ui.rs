//! What rustc prints for each misuse. After changing a message, run with `TRYBUILD=overwrite`, and
//! read the difference as a new user would.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/**/*.rs");
}

fn conflict_files() -> Vec<String> {
    let files = std::fs::read_dir("tests/ui/conflicts").unwrap().map(|entry| entry.unwrap().path());
    files.map(|path| std::fs::read_to_string(path).unwrap()).collect()
}

#[test]
fn conflicts_fit_100_columns() {
    let texts = conflict_files();
    assert!(texts.len() > 20);
    let too_long =
        texts.iter().flat_map(|text| text.lines()).find(|line| line.chars().count() > 100);
    assert_eq!(too_long, None);
}

#[test]
fn the_manual_quotes_real_messages() {
    let trimmed = |text: &str| text.lines().map(str::trim_end).collect::<Vec<_>>().join("\n");
    let snapshots = trimmed(&conflict_files().concat());
    for page in [include_str!("../README.md"), include_str!("../docs/conflicts.md")] {
        let quotes: Vec<_> = page.split("```text").skip(1).collect();
        assert!(!quotes.is_empty());
        for quote in quotes.iter().map(|rest| trimmed(rest.split_once("```").unwrap().0)) {
            assert!(snapshots.contains(quote.trim()), "{quote}");
        }
    }
}
