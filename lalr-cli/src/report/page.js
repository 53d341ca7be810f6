// The tabs about the machine and its conflicts, and the way from one tab to another.
const ENTRIES_AT_ONCE = 24;
const MAX_STATES_DRAWN = 60;

const isNonterminal = symbol => symbol >= data.terminals;
const stateLink = (id, text = String(id)) => html("a", { href: `#state/${id}` }, text);
// An instance such as `list<expr>` leads to the rule that it is an instance of.
function symbolLink(id) {
  const name = data.symbols[id].split("<")[0];
  return isNonterminal(id) && declarations.has(name) ? html("a", { href: addressOf(name) }, data.symbols[id]) : data.symbols[id];
}
const hasConflict = state => state.contests.some(contest => contest[2]);

function itemView(production, dot) {
  const [lhs, rhs] = data.productions[production];
  const parts = rhs.map(symbolLink);
  if (dot !== undefined) parts.splice(dot, 0, html("span", { class: "dot" }, "•"));
  return [symbolLink(lhs), " =", parts.length ? parts.map(part => [" ", part]) : " ε"];
}

function stateCard(id) {
  const state = data.states[id];
  const rows = [];
  const row = (title, ...content) => rows.push(html("dt", {}, title), html("dd", {}, content));
  const list = (number, render) => paged("span", data.lists[number], ENTRIES_AT_ONCE, render);
  const transition = to => stateLink(to, `${data.symbols[data.states[to].on]} → ${to}`);
  if (data.lists[state.shifts].length) row("shifts", list(state.shifts, transition));
  if (data.lists[state.gotos].length) row("gotos", list(state.gotos, transition));
  for (const [production, lookahead] of state.reductions) {
    if (!data.lists[lookahead].length) { row("accepts"); continue; }
    row("reduces", itemView(production));
    row("lookahead", list(lookahead, token => html("span", {}, data.symbols[token])));
  }
  for (const open of [true, false]) {
    const contests = state.contests.filter(contest => contest[2] === open);
    const line = ([token, action]) =>
      html("div", { class: open ? "conflict" : "" }, `on ${data.symbols[token]}: ${open ? "yacc would " : ""}${action}`);
    if (contests.length) row(open ? "conflicts" : "settled", paged("div", contests, 6, line));
  }
  if (data.lists[state.from].length) row("reached from", list(state.from, from => stateLink(from)));
  const items = paged("div", state.kernel, ENTRIES_AT_ONCE, item => html("div", { class: "items" }, itemView(...item)));
  const title = html("h2", {}, stateLink(id, `State ${id}`), hasConflict(state) ? html("small", { class: "conflict" }, "conflict") : "");
  return html("section", { "data-state": id }, title, items, html("dl", {}, rows));
}

// Text is measured, since fonts differ and some characters take two columns.
const ruler = document.createElement("canvas").getContext("2d");
ruler.font = getComputedStyle(document.body).getPropertyValue("--mono");
const boxWidth = text => ruler.measureText(text).width + 14;

function box(x, y, text, kind) {
  const width = boxWidth(text);
  const shape = svg("rect", { x: x - width / 2, y: y - 11, width, height: 22, rx: kind === "terminal" ? 11 : 3 });
  return svg("g", { class: kind }, shape, svg("text", { x, y: y + 4.5 }, text));
}

// Tokens stand in a row at the bottom, and each rule over the middle of its children.
function treeView(tree, number) {
  const stack = [];
  for (const [production, decisive] of tree.nodes) {
    const [lhs, rhs] = data.productions[production];
    const inner = stack.splice(stack.length - rhs.filter(symbol => isNonterminal(symbol)).length);
    const children = rhs.map(symbol => isNonterminal(symbol) ? inner.shift() : { text: data.symbols[symbol], kind: "terminal", children: [] });
    const text = data.symbols[lhs] + (rhs.length ? "" : " = ε");
    stack.push({ text, kind: decisive ? "decisive" : "", children });
  }
  const measure = node => {
    // A long chain of rules with one child each says little; its ends are kept.
    const isLink = child => child.children.length === 1 && child.kind === "" && child.children[0].kind !== "terminal";
    while (node.children.length === 1 && isLink(node.children[0])) {
      node.children = node.children[0].children;
      node.elided = true;
    }
    node.children.forEach(measure);
    node.inside = node.children.reduce((sum, child) => sum + child.width, 0);
    node.width = Math.max(boxWidth(node.text) + 8, node.inside);
    node.height = node.children.reduce((most, child) => Math.max(most, child.height + 1), 0);
  };
  const root = stack[0];
  const edges = [];
  const boxes = [];
  measure(root);
  const draw = (node, left, depth) => {
    const x = left + node.width / 2;
    const y = 14 + 42 * (node.kind === "terminal" ? root.height : depth);
    let next = left + (node.width - node.inside) / 2;
    for (const child of node.children) {
      const [childX, childY] = draw(child, next, depth + 1);
      const d = `M${x} ${y + 11}L${childX} ${y + 31}V${childY - 11}`;
      edges.push(svg("path", { d, "stroke-dasharray": node.elided ? "3 3" : "none" }));
      next += child.width;
    }
    boxes.push(box(x, y, node.text, node.kind));
    return [x, y];
  };
  draw(root, 16, 0);
  const sentence = tree.words.toSpliced(tree.point, 0, "•").join(" ");
  const picture = svg("svg", { class: "tree", width: root.width + 32, height: 42 * root.height + 30 }, edges, boxes);
  return html("figure", {}, html("figcaption", {}, `reading ${number + 1}: ${sentence}`), picture);
}

function conflictCard(conflict) {
  const where = html("small", {}, `line ${conflict.line}`, conflict.state === null ? "" : [", ", stateLink(conflict.state, `state ${conflict.state}`)]);
  const remarks = conflict.notes.filter(note => !conflict.trees.length || /^(note|help): /.test(note));
  const trees = html("div", { class: "trees" }, conflict.trees.map(treeView));
  return html("section", {}, html("h2", {}, conflict.message, where), trees, html("pre", {}, remarks.join("\n")));
}

// A column for each distance from the start. Pointing at a state dims the edges that are not its.
function machineView() {
  if (data.states.length > MAX_STATES_DRAWN) {
    return html("p", {}, `The picture is drawn for up to ${MAX_STATES_DRAWN} states. Follow the links from `, stateLink(0, "state 0"), ".");
  }
  const successors = id => [data.states[id].shifts, data.states[id].gotos].flatMap(list => data.lists[list]);
  const columns = [data.states.flatMap((state, id) => state.on === null ? [id] : [])];
  const seen = new Set(columns[0]);
  for (const column of columns) {
    const next = column.flatMap(successors).filter(id => !seen.has(id) && seen.add(id));
    if (next.length) columns.push(next);
  }
  const label = id => `${id}: ${data.states[id].on === null ? "start" : data.symbols[data.states[id].on]}`;
  const half = id => boxWidth(label(id)) / 2;
  const pitch = 2 * Math.max(...data.states.map((_, id) => half(id))) + 110;
  const height = 72 * Math.max(...columns.map(column => column.length)) + 30;
  const at = [];
  columns.forEach((column, x) => column.forEach((id, y) => at[id] = [pitch * (x + 0.5), 15 + (height - 30) * (y + 0.5) / column.length]));
  const edges = data.states.flatMap((_, from) => successors(from).map(to => {
    const [[x1, y1], [x2, y2]] = [at[from], at[to]];
    const forward = x2 > x1;
    const start = x1 + (forward ? half(from) : -half(from));
    const end = x2 + (x2 < x1 ? half(to) : -half(to));
    const [out, back] = forward ? [60, -60] : [-55, x2 < x1 ? 55 : -55];
    const d = from === to ? `M${x1 + 8} ${y1 - 11}c16 -28 -32 -28 -16 0` : `M${start} ${y1}C${start + out} ${y1} ${end + back} ${y2} ${end} ${y2}`;
    const path = svg("path", { class: "edge", d, "marker-end": "url(#arrow)", "stroke-dasharray": forward || from === to ? "none" : "4 3" });
    return { from, to, path };
  }));
  const nodes = data.states.map((state, id) => {
    const kind = hasConflict(state) ? "decisive" : state.on === null || isNonterminal(state.on) ? "" : "terminal";
    const items = state.kernel.map(item => html("span", {}, itemView(...item)).textContent).join("\n");
    const link = svg("a", { href: `#state/${id}` }, svg("title", {}, items), box(...at[id], label(id), kind));
    link.onmouseenter = () => edges.forEach(edge => edge.path.classList.toggle("dim", edge.from !== id && edge.to !== id));
    link.onmouseleave = () => edges.forEach(edge => edge.path.classList.remove("dim"));
    return link;
  });
  const arrow = svg("marker", { id: "arrow", viewBox: "0 0 8 8", refX: 8, refY: 4, markerWidth: 6, markerHeight: 6, orient: "auto" }, svg("path", { d: "M0 0L8 4L0 8z" }));
  const help = "Each state shows the symbol that leads into it. Dashed edges lead back. Point at a state to pick out its edges.";
  return html("section", {}, html("p", {}, help), svg("svg", { class: "machine", width: pitch * columns.length, height }, arrow, edges.map(edge => edge.path), nodes));
}

function statesView(query) {
  const symbols = new Set(matching(data.symbols, query));
  const mentions = ([production]) => data.productions[production].flat().some(symbol => symbols.has(symbol));
  const fits = (state, id) => /^\d+$/.test(query) ? id === Number(query) : state.kernel.some(mentions);
  const found = data.states.flatMap((state, id) => fits(state, id) ? [id] : []);
  // The states that the symbol leads into come first.
  const rank = id => query && symbols.has(data.states[id].on) ? 0 : 1;
  return cards(found.sort((a, b) => rank(a) - rank(b)), stateCard, "No state matches.");
}

// The address is `#view` or `#view/argument`, so the browser's history follows links.
function show() {
  const firstTab = !data.isFinished && data.conflicts.some(conflict => conflict.trees.length) ? "conflicts" : "rules";
  const [name, ...rest] = (location.hash.slice(1) || firstTab).split("/");
  const argument = decodeURIComponent(rest.join("/"));
  const views = {
    rules: () => rulesView(argument),
    rule: () => declarationsView([argument]),
    states: () => statesView(argument),
    state: () => statesView(argument),
    conflicts: () => cards(data.conflicts, conflictCard, "There are no conflicts."),
    machine: machineView,
  };
  const tabs = [["rules", "Rules"], ["states", "States"], ["conflicts", `Conflicts (${data.conflicts.filter(c => c.state !== null).length})`], ["machine", "Machine"]];
  const links = tabs.map(([tab, title]) => html("a", { href: `#${tab}`, class: tab.startsWith(name) ? "current" : "" }, title));
  document.getElementById("tabs").replaceChildren(...links);
  if (document.activeElement !== search) search.value = name === "rules" || name === "states" ? argument : "";
  view.replaceChildren((Object.hasOwn(views, name) ? views[name] : views.rules)());
  scrollTo(0, 0);
}

search.oninput = () => {
  const query = search.value.trim();
  const tab = location.hash.startsWith("#state") || /^\d+$/.test(query) ? "states" : "rules";
  location.replace(`#${tab}/${encodeURIComponent(query)}`);
};
document.title = `${data.name}: grammar report`;
document.getElementById("name").textContent = data.name;
document.getElementById("summary").textContent = `${data.class} · ${data.summary}`;
addEventListener("hashchange", show);
narrowScreen.addEventListener("change", show);
show();
