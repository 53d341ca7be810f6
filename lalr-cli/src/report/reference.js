// The tab "Rules": the grammar as a language's reference.
const { rules, tokens, pieces, skips, levels } = data.reference;
const declarations = new Map([...tokens, ...rules].map(declaration => [declaration.name, declaration]));
// A piece goes by its name in braces, since a token may have the same name.
const pieceKey = name => `{${name}}`;
const pieceDeclarations = pieces.map(piece => ({ ...piece, name: pieceKey(piece.name), isPiece: true }));
for (const piece of pieceDeclarations) declarations.set(piece.name, piece);
const narrowScreen = matchMedia("(max-width: 700px)");

// A grammar with more bytes of diagrams than this is shown a part at a time.
const MAX_BYTES_AT_ONCE = 600_000;
// A diagram shrinks to fit, but scrolls before its text gets too small to read.
const SMALLEST_SCALE = 0.7;
const MAX_DOC_DEPTH = 32;

const addressOf = name => `#rule/${encodeURIComponent(name)}`;
const nameLink = name => declarations.has(name) ? html("a", { href: addressOf(name) }, name) : name;
const joined = (parts, separator) => parts.flatMap((part, index) => index ? [separator, part] : [part]);
const usersOf = name => rules.filter(rule => rule.uses.includes(name));

// Builds a doc comment from the steps that `markdown.rs` describes.
function docView(events) {
  const open = [html("div", { class: "docs" })];
  for (const event of events) {
    if (event === null) open.pop();
    else if (typeof event === "string") open.at(-1).append(event);
    else if (open.length > MAX_DOC_DEPTH) open.push(open.at(-1));
    else open.push(open.at(-1).appendChild(docElement(event)));
  }
  return open[0];
}

function docElement({ open, to }) {
  if (open !== "a") return html(open, {});
  if (declarations.has(to)) return html("a", { href: addressOf(to) });
  return /^https?:\/\//.test(to) ? html("a", { href: to }) : html("span", {});
}

// A link in a diagram. Pointing at it shows the first paragraph of the doc comment.
function diagramLink(name, ...content) {
  const { docs, label } = declarations.get(name);
  const hint = docView(docs).firstChild?.textContent ?? label;
  return svg("a", { href: addressOf(name) }, hint ? svg("title", {}, hint) : [], content);
}

// A box that is one name becomes a link. In one such as `list<expr>`, each name does.
function linkNames(box, parameters) {
  const text = box.querySelector("text");
  const isLinked = name => declarations.has(name) && !parameters.includes(name);
  if (isLinked(text.textContent)) {
    box.replaceChildren(diagramLink(text.textContent, ...box.children));
  } else if (box.matches(".nonterminal")) {
    const pieces = text.textContent.split(/("(?:\\.|[^"\\])*"|\p{XID_Continue}+)/u);
    text.replaceChildren(...pieces.map(piece => isLinked(piece) ? diagramLink(piece, piece) : piece));
  }
}

function diagramView(rule) {
  const source = (narrowScreen.matches && rule.narrow) || rule.wide;
  const picture = document.adoptNode(new DOMParser().parseFromString(source, "image/svg+xml").documentElement);
  const width = picture.viewBox.baseVal.width;
  picture.style.width = `clamp(${width * SMALLEST_SCALE}px, 100%, ${width}px)`;
  for (const box of picture.querySelectorAll(".terminal, .nonterminal")) {
    box.querySelector("text").textContent = box.querySelector("text").textContent.trim();
    linkNames(box, rule.parameters);
  }
  return html("div", { class: "diagram" }, picture);
}

function usersView(name) {
  const links = usersOf(name).map(rule => nameLink(rule.name));
  return links.length ? html("p", { class: "users" }, "Used by ", joined(links, ", ")) : "";
}

const remark = (...content) => html("p", { class: "remark" }, content);

function ruleSkipsView({ hasUsual, tokens }) {
  const skipped = [...(hasUsual && skips.length ? ["what is usually skipped"] : []), ...tokens.map(nameLink)];
  if (!skipped.length) return remark("Nothing is skipped between its tokens.");
  return remark("Between its tokens may stand: ", ...joined(skipped, ", "), ".");
}

// A pattern, in which each piece links to its own.
function patternView(pattern) {
  return html("pre", {}, pattern.split(/((?<!\\[pPxuUb])\{\p{XID_Continue}+\})/u).map((part, index) => index % 2 ? nameLink(part) : part));
}

function ruleCard(rule) {
  const parameters = rule.parameters.length ? `<${rule.parameters.join(", ")}>` : "";
  // An inline rule leaves no symbol in the machine.
  const hasStates = data.symbols.some(symbol => symbol === rule.name || symbol.startsWith(`${rule.name}<`));
  const states = html("a", { href: `#states/${encodeURIComponent(rule.name + (parameters && "<"))}` }, "its states");
  const title = html("h2", {}, nameLink(rule.name), parameters, rule.isEntry ? html("small", {}, "entry point") : "", hasStates ? html("small", {}, states) : "");
  return html("section", { "data-rule": rule.name }, title, docView(rule.docs), diagramView(rule), rule.skips ? ruleSkipsView(rule.skips) : "", usersView(rule.name));
}

function tokenCard(token) {
  const title = html("h2", {}, nameLink(token.name), html("small", {}, token.label ? `token: ${token.label}` : "token"));
  const pattern = token.pattern === null ? "" : patternView(token.pattern);
  const rest = token.isScanned ? remark("This is how it begins. A function finds its end.") : "";
  const layout = token.layout ? remark(token.layout) : "";
  const soft = token.soft.length ? remark(`These keywords may stand for it too: ${token.soft.join(", ")}.`) : "";
  return html("section", { "data-token": token.name }, title, docView(token.docs), pattern, rest, layout, soft, usersView(token.name));
}

function pieceCard(piece) {
  const title = html("h2", {}, nameLink(piece.name), html("small", {}, "piece of patterns"));
  return html("section", { "data-piece": piece.name }, title, docView(piece.docs), patternView(piece.pattern));
}

function declarationCard(declaration) {
  if (declaration.isPiece) return pieceCard(declaration);
  return "uses" in declaration ? ruleCard(declaration) : tokenCard(declaration);
}

function contentsCard() {
  const names = declared => paged("span", declared, 100, ({ name }) => html("span", {}, nameLink(name)));
  const rows = [["rules", rules], ["tokens", tokens], ["pieces", pieceDeclarations]].filter(([, declared]) => declared.length);
  return html("section", {}, html("dl", {}, rows.map(([title, declared]) => [html("dt", {}, title), html("dd", {}, names(declared))])));
}

function skipsCard() {
  if (!skips.length) return "";
  return html("section", {}, html("h2", {}, "Skipped between tokens"), skips.map(patternView));
}

function precedenceCard() {
  if (!levels.length) return "";
  const row = level => [html("dt", {}, level.associativity), html("dd", {}, joined(level.members.map(nameLink), " "))];
  return html("section", { id: "precedence" }, html("h2", {}, "Precedence", html("small", {}, "loosest first")), html("dl", {}, levels.map(row)));
}

function wholeReference() {
  const all = [...rules, ...tokens, ...pieceDeclarations];
  const bytes = rules.reduce((sum, rule) => sum + rule.wide.length, 0);
  const atOnce = bytes > MAX_BYTES_AT_ONCE ? CARDS_AT_ONCE : all.length;
  return html("div", {}, contentsCard(), paged("div", all, atOnce, declarationCard), skipsCard(), precedenceCard());
}

// The declarations with these names, and then the rules that use them.
function declarationsView(names) {
  const wanted = new Set(names);
  const declared = names.flatMap(name => declarations.get(name) ?? []);
  const users = rules.filter(rule => rule.uses.some(name => wanted.has(name)));
  return cards([...new Set([...declared, ...users])], declarationCard, "No rule matches.");
}

function rulesView(query) {
  if (!query) return wholeReference();
  const names = [...new Set([...declarations.keys(), ...rules.flatMap(rule => rule.uses)])];
  return declarationsView(matching(names, query).map(index => names[index]));
}
