//! What rustc prints for each misuse. After changing a message, run with `TRYBUILD=overwrite`, and
//! read the difference as a new user would.

#[test]
fn messages() {
    trybuild::TestCases::new().compile_fail("tests/ui/**/*.rs");
}

#[test]
fn conflicts_fit_100_columns() {
    let files = std::fs::read_dir("tests/ui/conflicts").unwrap().map(|entry| entry.unwrap().path());
    let texts: Vec<_> = files.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    assert!(texts.len() > 20);
    let too_long =
        texts.iter().flat_map(|text| text.lines()).find(|line| line.chars().count() > 100);
    assert_eq!(too_long, None);
}
