//! The report, in headless Chromium.

use crate::{DANGLING_ELSE, Scratch, corpus, example, succeed};
use serde_json::{Value, json};

/// Runs after the page's own script, and leaves the result of `steps` in the document.
const DRIVER: &str = r#"<script>
const all = selector => [...document.querySelectorAll(selector)];
const texts = selector => all(selector).map(element => element.textContent.trim());
const navigation = act => new Promise(done => { addEventListener("hashchange", done, { once: true }); act(); });
const click = (selector, text) => navigation(() => all(selector).find(link => link.textContent.startsWith(text)).dispatchEvent(new MouseEvent("click", { bubbles: true })));
const type = text => navigation(() => { search.value = text; search.dispatchEvent(new Event("input")); });
(async () => { STEPS })().catch(String).then(result => document.body.setAttribute("data-result", encodeURIComponent(JSON.stringify(result))));
</script>"#;

fn browse(scratch: &Scratch, grammar: &str, steps: &str) -> Value {
    scratch.lalr(&["report", grammar, "-o", "report.html"]);
    let page = scratch.read("report.html");
    assert!(!page.contains(" src=") && !page.contains("<link") && !page.contains("@import"));
    scratch.write("driven.html", page.replace("</body>", &DRIVER.replace("STEPS", steps)));
    let mut chromium = scratch.command("chromium");
    chromium.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
    ]);
    chromium.args([
        "--disable-component-update",
        "--disable-sync",
        "--user-data-dir=profile",
        "--virtual-time-budget=20000",
    ]);
    // Its sandbox does not start for root.
    chromium.args((succeed(scratch.command("id").arg("-u")) == "0\n").then_some("--no-sandbox"));
    let document = succeed(chromium.arg("--dump-dom").arg(scratch.path("driven.html")));
    let encoded = document
        .split_once("<body data-result=\"")
        .expect("the steps ended")
        .1
        .split('"')
        .next()
        .unwrap();
    let mut pieces = encoded.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap());
    pieces.for_each(|piece| {
        bytes.extend(
            [u8::from_str_radix(&piece[..2], 16).unwrap()].into_iter().chain(piece[2..].bytes()),
        )
    });
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
#[ignore = "needs Chromium"]
fn the_calculator_has_a_diagram_linked_states_and_a_picture() {
    let steps = r#"
        const tokens = texts("svg .terminal text");
        await click("nav a", "Machine");
        const drawn = all(".machine a").length;
        await click("nav a", "States");
        await click("[data-state='0'] dd a", "NUM");
        return [tokens, drawn, texts(".items"), texts("dd span span")];"#;
    let tokens = ["\"+\"", "\"-\"", "\"*\"", "\"/\"", "\"-\"", "\"(\"", "\")\"", "NUM"];
    let lookahead = ["$end", "\"+\"", "\"-\"", "\"*\"", "\"/\"", "\")\""];
    assert_eq!(
        browse(&Scratch::new(), &example("calc.rs"), steps),
        json!([tokens, 17, ["expr = NUM •"], lookahead])
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_conflict_has_both_trees() {
    let steps = r#"return all(".tree").map(tree => [...tree.querySelectorAll(".terminal, .decisive")].map(node => node.textContent).join());"#;
    assert_eq!(
        browse(&Scratch::with("g.y", DANGLING_ELSE), "g.y", steps),
        json!(["c,c,s,e,s,C", "c,c,s,C = ε,e,s"])
    );
}

#[test]
#[ignore = "needs Chromium"]
fn tokens_stay_text() {
    let token = r#""</script><img src=x onerror='document.title=1'>&amp;]]>""#;
    let scratch =
        Scratch::with("g.y", format!("%%\ns: {token} | {token};").replace(" src=", "\tsrc="));
    let steps = r#"
        const seen = [];
        for (const tab of ["Rules", "States", "Machine", "Conflicts"]) {
            await click("nav a", tab);
            seen.push(view.textContent.includes("onerror='document.title=1'>&amp;]]>") && !all("img, parsererror").length);
        }
        return [seen, document.title];"#;
    assert_eq!(
        browse(&scratch, "g.y", steps),
        json!([[true, true, true, true], "g: grammar report"])
    );
}

#[test]
#[ignore = "needs Chromium and the corpus"]
fn postgresql_is_shown_a_part_at_a_time() {
    let steps = r#"
        const sizes = [all("*").length];
        await type("opt_timezone");
        const rules = all("h2").map(title => title.firstChild.textContent);
        await click("nav a", "States");
        sizes.push(all("*").length);
        await type("6457");
        return [sizes.every(size => size < 20000), rules, texts("h2")];"#;
    assert_eq!(
        browse(&Scratch::new(), &corpus("postgres.y"), steps),
        json!([true, ["opt_timezone", "ConstDatetime"], ["State 6457"]])
    );
}
