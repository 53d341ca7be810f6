//! Just enough of a client of the Language Server Protocol, for a crate of one ASCII file.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

/// Only so that a server that hangs fails the test.
const PATIENCE: Duration = Duration::from_secs(900);
/// The codes with which a server asks for a request to be sent again.
const TRY_AGAIN: [i64; 2] = [-32801, -32802];

pub struct Editor {
    server: Child,
    messages: Receiver<Value>,
    folder: PathBuf,
    uri: String,
    /// Numbers both the requests and the versions of the file.
    counter: u64,
    pub text: String,
}

impl Editor {
    /// Opens a new crate that depends on this one, and waits until the server has loaded it.
    pub fn start(text: &str) -> Self {
        let folder = new_crate(text);
        let mut server = Command::new("/usr/bin/rust-analyzer")
            .current_dir(&folder)
            .env("RUST_SRC_PATH", standard_library())
            .env("CARGO_TARGET_DIR", folder.join("target"))
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("Debian's rust-web-analyzer is installed");
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, messages) = channel();
        std::thread::spawn(move || {
            while read_message(&mut output).is_some_and(|message| sender.send(message).is_ok()) {}
        });
        let root = format!("file://{}", folder.display());
        let uri = format!("{root}/src/lib.rs");
        let mut editor = Self { server, messages, folder, uri, counter: 0, text: text.into() };
        let capabilities = json!({
            "experimental": { "serverStatusNotification": true },
            "textDocument": { "diagnostic": {} },
            "workspace": { "workspaceEdit": { "documentChanges": true } },
        });
        let options = json!({
            "checkOnSave": false,
            "cachePriming": { "enable": false },
            "cargo": { "allTargets": false },
        });
        editor.request(
            "initialize",
            &json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options }),
        );
        editor.send(json!({ "method": "initialized", "params": {} }));
        let status = editor.wait_for(|message| message["params"]["quiescent"] == true);
        assert_eq!(status["params"]["health"], "ok", "{status}");
        let document =
            json!({ "uri": editor.uri, "languageId": "rust", "version": 0, "text": text });
        editor.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        editor
    }

    pub fn show(&mut self, text: &str) {
        self.text = text.into();
        self.counter += 1;
        let params = json!({
            "textDocument": { "uri": self.uri, "version": self.counter },
            "contentChanges": [{ "text": text }],
        });
        self.send(json!({ "method": "textDocument/didChange", "params": params }));
    }

    pub fn definitions(&mut self, offset: usize) -> Vec<Range<usize>> {
        let locations = self.ask("definition", offset, json!({}));
        self.ranges(&locations)
    }

    /// With the declaration.
    pub fn references(&mut self, offset: usize) -> Vec<Range<usize>> {
        let context = json!({ "context": { "includeDeclaration": true } });
        let locations = self.ask("references", offset, context);
        self.ranges(&locations)
    }

    pub fn hover(&mut self, offset: usize) -> String {
        self.ask("hover", offset, json!({}))["contents"]["value"].as_str().unwrap_or("").into()
    }

    pub fn completions(&mut self, offset: usize) -> Vec<String> {
        let list = self.ask("completion", offset, json!({}));
        let names =
            elements(&list["items"]).iter().map(|item| item["filterText"].as_str().unwrap());
        let mut names: Vec<_> = names.map(String::from).collect();
        names.sort();
        names
    }

    /// The text as it would be after the rename.
    pub fn renamed(&mut self, offset: usize, name: &str) -> String {
        let change = self.ask("rename", offset, json!({ "newName": name }));
        let [document] = elements(&change["documentChanges"]) else { panic!("{change}") };
        assert_eq!(document["textDocument"]["uri"], *self.uri);
        let edits = elements(&document["edits"]).iter();
        let mut edits: Vec<_> = edits.map(|edit| (self.range(edit), &edit["newText"])).collect();
        edits.sort_by_key(|(range, _)| range.start);
        let mut text = self.text.clone();
        for (range, new) in edits.into_iter().rev() {
            text.replace_range(range, new.as_str().unwrap());
        }
        text
    }

    /// The server's own errors and warnings, each with the text that it marks.
    pub fn diagnostics(&mut self) -> Vec<(String, String)> {
        let params = json!({ "textDocument": { "uri": self.uri } });
        let report = self.request("textDocument/diagnostic", &params);
        let serious =
            elements(&report["items"]).iter().filter(|item| item["severity"].as_u64() <= Some(2));
        let describe = |item: &Value| {
            (self.text[self.range(item)].to_owned(), item["message"].as_str().unwrap().to_owned())
        };
        serious.map(describe).collect()
    }

    /// Runs a command of Cargo on the crate with this text. It must succeed.
    pub fn cargo(&self, arguments: &[&str], text: &str) {
        std::fs::write(self.folder.join("src/lib.rs"), text).unwrap();
        let mut cargo = Command::new(env!("CARGO"));
        cargo.args(arguments).current_dir(&self.folder).env("CARGO_TARGET_DIR", self.target());
        let output = cargo.output().unwrap();
        assert!(output.status.success(), "{text}\n{}", String::from_utf8_lossy(&output.stderr));
    }

    pub fn target(&self) -> PathBuf {
        self.folder.join("target")
    }

    fn ask(&mut self, what: &str, offset: usize, mut params: Value) -> Value {
        let before = &self.text[..offset];
        let column = offset - before.rfind('\n').map_or(0, |end| end + 1);
        params["textDocument"] = json!({ "uri": self.uri });
        params["position"] = json!({ "line": before.matches('\n').count(), "character": column });
        self.request(&format!("textDocument/{what}"), &params)
    }

    /// Sorted, and each once. They must all be in the file.
    fn ranges(&self, locations: &Value) -> Vec<Range<usize>> {
        assert!(elements(locations).iter().all(|found| found["uri"] == *self.uri), "{locations}");
        let mut ranges: Vec<_> =
            elements(locations).iter().map(|found| self.range(found)).collect();
        ranges.sort_by_key(|range| range.start);
        ranges.dedup();
        ranges
    }

    fn range(&self, item: &Value) -> Range<usize> {
        let offset = |position: &Value| {
            let number = |key: &str| position[key].as_u64().unwrap() as usize;
            let lines = self.text.split_inclusive('\n').take(number("line"));
            lines.map(str::len).sum::<usize>() + number("character")
        };
        offset(&item["range"]["start"])..offset(&item["range"]["end"])
    }

    fn request(&mut self, method: &str, params: &Value) -> Value {
        loop {
            self.counter += 1;
            let id = self.counter;
            self.send(json!({ "id": id, "method": method, "params": params }));
            let mut answer =
                self.wait_for(|message| message["id"] == id && message["method"].is_null());
            match answer["error"]["code"].as_i64() {
                None => return answer["result"].take(),
                Some(code) => assert!(TRY_AGAIN.contains(&code), "{method} {params}: {answer}"),
            }
        }
    }

    fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(PATIENCE).expect("the server answers");
            if is_wanted(&message) {
                return message;
            }
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let input = self.server.stdin.as_mut().unwrap();
        input
            .write_all(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes())
            .unwrap();
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

fn elements(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn read_message(output: &mut impl BufRead) -> Option<Value> {
    let mut length = None;
    for line in output.lines().map_while(Result::ok).take_while(|line| !line.is_empty()) {
        length = length.or(line.strip_prefix("Content-Length: ").and_then(|n| n.parse().ok()));
    }
    serde_json::from_reader(output.take(length?)).ok()
}

fn new_crate(text: &str) -> PathBuf {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR"));
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor");
    let manifest = format!(
        "[package]\nname = \"edited\"\nedition = \"2024\"\n[workspace]\n[features]\nextra = []\n\
         [dependencies]\nlalr-grammar = {{ path = {repository:?} }}\n"
    );
    std::fs::create_dir_all(folder.join("src")).unwrap();
    std::fs::write(folder.join("Cargo.toml"), manifest).unwrap();
    std::fs::copy(repository.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    std::fs::write(folder.join("src/lib.rs"), text).unwrap();
    folder
}

fn standard_library() -> String {
    let files = Command::new("dpkg").args(["--listfiles", "rust-web-src"]).output().unwrap().stdout;
    let files = String::from_utf8(files).unwrap();
    let folders = files.lines().filter(|path| path.ends_with("/library"));
    folders.min_by_key(|path| path.len()).expect("Debian's rust-web-src is installed").into()
}
