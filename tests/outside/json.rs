use crate::{example, files_under};
use std::path::{Path, PathBuf};
use std::process::Command;

fn corpus(folder: &str, prefix: &str) -> Vec<PathBuf> {
    let corpus =
        std::env::var_os("LALR_CORPUS").expect("LALR_CORPUS names the folder of test data");
    let mut files = files_under(&Path::new(&corpus).join(folder));
    files.retain(|path| path.file_name().unwrap().to_string_lossy().starts_with(prefix));
    files
}

#[test]
#[ignore = "needs the corpus"]
fn the_example_passes_the_conformance_suite_and_reads_real_documents() {
    let json = example("json");
    for (folder, prefix, count, status) in
        [("json-suite", "y_", 95, 0), ("json-suite", "n_", 188, 1), ("json-documents", "", 3, 0)]
    {
        let files = corpus(folder, prefix);
        assert_eq!(files.len(), count);
        for path in files {
            let output = Command::new(&json).arg(&path).output().unwrap();
            assert_eq!(output.status.code(), Some(status), "{}", path.display());
            let complaint = String::from_utf8(output.stderr).unwrap();
            let place = complaint
                .split_once(".json:")
                .map(|(_, rest)| rest.split([':', '\n']).take(2).all(|n| n.parse::<u32>().is_ok()));
            assert_eq!(place, (status == 1).then_some(true), "{complaint}");
        }
    }
}
