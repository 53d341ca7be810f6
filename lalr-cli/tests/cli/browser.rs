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
const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
(async () => { STEPS })().catch(String).then(result => document.body.setAttribute("data-result", encodeURIComponent(JSON.stringify(result))));
</script>"#;

fn browse(scratch: &Scratch, grammar: &str, steps: &str) -> Value {
    browse_at(1200, scratch, grammar, steps)
}

/// In a window of this width, in pixels.
fn browse_at(width: u32, scratch: &Scratch, grammar: &str, steps: &str) -> Value {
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
    chromium.arg(format!("--window-size={width},900"));
    // Its sandbox does not start for root.
    if succeed(scratch.command("id").arg("-u")) == "0\n" {
        chromium.arg("--no-sandbox");
    }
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

const DOCUMENTED: &str = r#"lalr::grammar! {
    impl P;
    /// Letters only.
    #[label("a name")]
    token ID = "[a-z]+";

    /// A *whole* file, of [`item`]s.
    ///
    /// <b>Markup</b> is [text](javascript:void(0)), and so is a[i].
    pub rule file { "a"? item* ("b" | "c" ID)+ }
    /**
     * One item.
     */
    rule item { "(" separated<spanned<ID>, ("," ";")> ")", "[" punctuated<pair<ID, unit>, ","> "]" }
    #[inline]
    rule pair<item, B> { item ":" B }
    rule unit { "u" }
}"#;

#[test]
#[ignore = "needs Chromium"]
fn rules_are_drawn_as_they_were_written() {
    // Reads a diagram back: each group that the drawing library marks, and its boxes in order.
    let steps = r#"
        const read = node => {
            if (node.matches(".terminal, .nonterminal")) {
                const text = node.querySelector("text").cloneNode(true);
                text.querySelectorAll("title").forEach(title => title.remove());
                return [text.textContent];
            }
            const inner = [...node.children].flatMap(read);
            const kind = ["optional", "repeat", "choice"].find(kind => node.classList.contains(kind));
            return kind ? [`${kind}(${inner.sort().join(" ")})`] : inner;
        };
        return all("[data-rule]").map(card => `${card.dataset.rule}: ${read(card.querySelector("svg")).join(" ")}`);"#;
    let expected = [
        r#"file: optional("a") optional(repeat(item)) repeat(choice("b" "c" ID))"#,
        r#"item: choice("(" ")" "[" "]" optional(optional(",") repeat("," pair<ID, unit>)) optional(repeat("," ";" ID)))"#,
        r#"pair: item ":" B"#,
        r#"unit: "u""#,
    ];
    assert_eq!(browse(&Scratch::with("g.rs", DOCUMENTED), "g.rs", steps), json!(expected));
}

#[test]
#[ignore = "needs Chromium"]
fn a_yacc_list_is_a_loop_without_its_actions() {
    let grammar = "%left '+' '-'\n%right '^'\n%%\nlist: 'x' | list ',' { a(); } 'x';";
    let steps = r#"return [texts("[data-rule] h2 > a"), texts(".repeat text").sort(), texts("section#precedence dl > *")];"#;
    assert_eq!(
        browse(&Scratch::with("g.y", grammar), "g.y", steps),
        json!([["list"], ["','", "'x'"], ["left", "'+' '-'", "right", "'^'"]])
    );
}

#[test]
#[ignore = "needs Chromium"]
fn a_separator_is_read_along_the_way_back() {
    let steps = r#"
        const left = token => all(".terminal").find(box => box.textContent.trim() === token).getBBox().x;
        return left('";"') < left('","');"#;
    assert_eq!(browse(&Scratch::with("g.rs", DOCUMENTED), "g.rs", steps), json!(true));
}

#[test]
#[ignore = "needs Chromium"]
fn names_lead_to_their_rules_and_doc_comments() {
    let steps = r#"
        const targets = rule => all(`[data-rule=${rule}] svg a`).map(link => link.getAttribute("href")).sort();
        const links = ["item", "pair"].map(targets);
        const docs = all(".docs")[0].innerHTML;
        await click("[data-rule=file] svg a", "One item.");
        const item = [all("section")[0].dataset.rule, texts(".docs")[0], texts(".users")[0]];
        await click("svg a", "Letters only.");
        return [links, docs, item, texts("[data-token=ID] :is(.docs, pre)")];"#;
    let links = json!([["#rule/ID", "#rule/ID", "#rule/pair", "#rule/unit"], []]);
    let docs = "<p>A <em>whole</em> file, of <a href=\"#rule/item\"><code>item</code></a>s.</p>\
        <p>&lt;b&gt;Markup&lt;/b&gt; is <span>text</span>, and so is a[i].</p>";
    assert_eq!(
        browse(&Scratch::with("g.rs", DOCUMENTED), "g.rs", steps),
        json!([links, docs, ["item", "One item.", "Used by file"], ["Letters only.", "[a-z]+"]])
    );
}

#[test]
#[ignore = "needs Chromium"]
fn lua_fits_a_wide_window_and_a_narrow_one() {
    let steps = r#"
        const scrolls = element => element.scrollWidth > element.clientWidth;
        return [all(".diagram").length > 10, all("html, .diagram").filter(scrolls).length];"#;
    for width in [1200, 500] {
        let seen = browse_at(width, &Scratch::new(), &example("lua/grammar.rs"), steps);
        assert_eq!(seen, json!([true, 0]), "{width}");
    }
}

#[test]
#[ignore = "needs Chromium"]
fn labels_in_trees_do_not_overlap() {
    let grammar = "%%\ns: a b s c d \"加加加加加加加加\" a b s | 'x';\na: ;\nb: ;\nc: ;\nd: ;";
    let steps = r#"
        const boxes = all(".tree g").map(box => box.getBoundingClientRect());
        const spills = box => box.lastChild.getBBox().width > box.firstChild.getBBox().width;
        const overlaps = boxes.filter(a => boxes.some(b => a !== b && overlap(a, b)));
        return [boxes.length > 10, overlaps.length, all(".tree g").filter(spills).length];"#;
    assert_eq!(browse(&Scratch::with("g.y", grammar), "g.y", steps), json!([true, 0, 0]));
}

#[test]
#[ignore = "needs Chromium"]
fn the_reference_has_layout_soft_keywords_pieces_and_skips() {
    let scratch = Scratch::with("g.rs", crate::lexing::BLOCKS);
    assert_eq!(
        browse(&scratch, "g.rs", r#"return texts(".remark");"#),
        json!([
            r#"It ends each line that has a token. Lines do not count between "(" and ")"."#,
            "It comes before a line that is indented further than its block.",
            "It ends a block, before a line that is indented less or at the end.",
            r#"These keywords may stand for it too: "match"."#,
        ])
    );
    let steps = r#"
        const remarks = texts(".remark");
        await click("[data-token=LOCAL_TIME] pre a", "{TIME}");
        return [remarks, texts("[data-piece] pre")];"#;
    assert_eq!(
        browse(&scratch, &example("toml/grammar.rs"), steps),
        json!([
            ["Between its tokens may stand: what is usually skipped, NEWLINE."],
            [r"[0-9]{2}:[0-9]{2}:[0-9]{2}(\.[0-9]+)?"],
        ])
    );
}
