"use strict";
const data = JSON.parse(document.getElementById("data").textContent);
const view = document.getElementById("view");
const search = document.getElementById("search");

const CARDS_AT_ONCE = 30;
const ENTRIES_AT_ONCE = 24;
const MAX_STATES_DRAWN = 60;
const CHARACTER_WIDTH = 7.9;

// Strings among the children become text nodes, so nothing from the grammar is read as markup.
function make(namespace, tag, attributes, children) {
  const element = document.createElementNS(namespace, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(3)) element.append(child);
  return element;
}
const html = (tag, attributes, ...children) => make("http://www.w3.org/1999/xhtml", tag, attributes, children);
const svg = (tag, attributes, ...children) => make("http://www.w3.org/2000/svg", tag, attributes, children);

const rules = new Map(data.rules.map(rule => [rule.symbol, rule]));
const stateLink = (id, text = String(id)) => html("a", { href: `#state/${id}` }, text);
const symbolLink = id => rules.has(id) ? html("a", { href: `#rule/${id}` }, data.symbols[id]) : data.symbols[id];
const hasConflict = state => state.contests.some(contest => contest[2]);

function itemView(production, dot) {
  const [lhs, rhs] = data.productions[production];
  const parts = rhs.map(symbolLink);
  if (dot !== undefined) parts.splice(dot, 0, html("span", { class: "dot" }, "•"));
  return [symbolLink(lhs), " =", parts.length ? parts.map(part => [" ", part]) : " ε"];
}

// Shows the first few of `entries`, and a button for the next ones.
function paged(tag, entries, atOnce, render) {
  const box = html(tag, {});
  const show = from => {
    const to = from + (from ? 10 * atOnce : atOnce);
    entries.slice(from, to).forEach(entry => box.append(render(entry)));
    if (to >= entries.length) return;
    const more = html("button", {}, `${entries.length - to} more`);
    more.onclick = () => { more.remove(); show(to); };
    box.append(more);
  };
  show(0);
  return box;
}

function cards(entries, render, otherwise) {
  return entries.length ? paged("div", entries, CARDS_AT_ONCE, render) : html("p", {}, otherwise);
}

function ruleCard(rule) {
  const picture = new DOMParser().parseFromString(rule.svg, "image/svg+xml").documentElement;
  picture.setAttribute("width", picture.viewBox.baseVal.width);
  const states = html("a", { href: `#states/${encodeURIComponent(data.symbols[rule.symbol])}` }, "its states");
  return html("section", {}, html("h2", {}, data.symbols[rule.symbol], html("small", {}, states)), picture);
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

function box(x, y, text, kind) {
  const width = [...text].length * CHARACTER_WIDTH + 14;
  const shape = svg("rect", { x: x - width / 2, y: y - 11, width, height: 22, rx: kind === "terminal" ? 11 : 3 });
  return svg("g", { class: kind }, shape, svg("text", { x, y: y + 4.5 }, text));
}

// Tokens stand in a row at the bottom, and each rule over the middle of its children.
function treeView(tree, number) {
  const stack = [];
  for (const [production, start, , decisive] of tree.nodes) {
    const [lhs, rhs] = data.productions[production];
    const inner = stack.splice(stack.length - rhs.filter(symbol => rules.has(symbol)).length);
    const children = rhs.map(symbol => rules.has(symbol) ? inner.shift() : { text: data.symbols[symbol], kind: "terminal", children: [] });
    stack.push({ text: data.symbols[lhs], kind: decisive ? "decisive" : "", children, start });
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
    node.width = Math.max([...node.text].length * CHARACTER_WIDTH + 22, node.inside);
    node.height = node.children.reduce((most, child) => Math.max(most, child.height + 1), 0);
  };
  const root = stack[0], edges = [], boxes = [];
  measure(root);
  const place = (node, left, depth) => {
    const x = left + node.width / 2, y = 14 + 42 * (node.kind === "terminal" ? root.height : depth);
    let next = left + (node.width - node.inside) / 2;
    for (const child of node.children) {
      const [childX, childY] = place(child, next, depth + 1);
      const d = `M${x} ${y + 11}L${childX} ${y + 31}V${childY - 11}`;
      edges.push(svg("path", { d, "stroke-dasharray": node.elided ? "3 3" : "none" }));
      next += child.width;
    }
    boxes.push(box(x, y, node.text + (node.kind !== "terminal" && !node.children.length ? " = ε" : ""), node.kind));
    return [x, y];
  };
  place(root, 16, 0);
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
  const half = id => ([...label(id)].length * CHARACTER_WIDTH + 14) / 2;
  const pitch = 2 * Math.max(...data.states.map((_, id) => half(id))) + 110;
  const height = 72 * Math.max(...columns.map(column => column.length)) + 30;
  const at = [];
  columns.forEach((column, x) => column.forEach((id, y) => at[id] = [pitch * (x + 0.5), 15 + (height - 30) * (y + 0.5) / column.length]));
  const edges = data.states.flatMap((_, from) => successors(from).map(to => {
    const [[x1, y1], [x2, y2]] = [at[from], at[to]];
    const forward = x2 > x1, start = x1 + (forward ? half(from) : -half(from)), end = x2 + (x2 < x1 ? half(to) : -half(to));
    const [out, back] = forward ? [60, -60] : [-55, x2 < x1 ? 55 : -55];
    const d = from === to ? `M${x1 + 8} ${y1 - 11}c16 -28 -32 -28 -16 0` : `M${start} ${y1}C${start + out} ${y1} ${end + back} ${y2} ${end} ${y2}`;
    const path = svg("path", { class: "edge", d, "marker-end": "url(#arrow)", "stroke-dasharray": forward || from === to ? "none" : "4 3" });
    return { from, to, path };
  }));
  const nodes = data.states.map((state, id) => {
    const kind = hasConflict(state) ? "decisive" : state.on === null || rules.has(state.on) ? "" : "terminal";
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

// The symbols that a query names: the one with just that name, or else all that contain it.
function matching(query) {
  const bare = name => name.replace(/^(["'])(.*)\1$/, "$2");
  const exact = data.symbols.flatMap((name, id) => name === query || bare(name) === query ? [id] : []);
  return new Set(exact.length ? exact : data.symbols.flatMap((name, id) => name.toLowerCase().includes(query.toLowerCase()) ? [id] : []));
}

function rulesView(query) {
  const symbols = matching(query);
  const users = data.productions.filter(([, rhs]) => rhs.some(symbol => symbols.has(symbol))).map(([lhs]) => lhs);
  const found = [...new Set([...symbols, ...users])].filter(symbol => rules.has(symbol));
  return cards(found.map(symbol => rules.get(symbol)), ruleCard, "No rule matches.");
}

function statesView(query) {
  const symbols = matching(query);
  const mentions = ([production]) => data.productions[production].flat().some(symbol => symbols.has(symbol));
  const fits = (state, id) => /^\d+$/.test(query) ? id === Number(query) : state.kernel.some(mentions);
  const found = data.states.flatMap((state, id) => fits(state, id) ? [id] : []);
  // The states that the symbol leads into come first.
  const rank = id => query && symbols.has(data.states[id].on) ? 0 : 1;
  return cards(found.sort((a, b) => rank(a) - rank(b)), stateCard, "No state matches.");
}

// The address is `#view` or `#view/argument`, so the browser's history follows links.
function show() {
  const [name, ...rest] = (location.hash.slice(1) || (data.conflicts.some(c => c.trees.length) ? "conflicts" : "rules")).split("/");
  const argument = decodeURIComponent(rest.join("/"));
  const views = {
    rules: () => rulesView(argument),
    rule: () => rulesView(data.symbols[argument] ?? ""),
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
show();
