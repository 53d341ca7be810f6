"use strict";
// What all tabs share.
const data = JSON.parse(document.getElementById("data").textContent);
const view = document.getElementById("view");
const search = document.getElementById("search");

const CARDS_AT_ONCE = 30;

// Strings among the children become text nodes, so nothing from the grammar is read as markup.
function make(namespace, tag, attributes, children) {
  const element = document.createElementNS(namespace, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(3)) element.append(child);
  return element;
}
const html = (tag, attributes, ...children) => make("http://www.w3.org/1999/xhtml", tag, attributes, children);
const svg = (tag, attributes, ...children) => make("http://www.w3.org/2000/svg", tag, attributes, children);

// Shows the first few of `entries`, and a button for the next ones.
function paged(tag, entries, atOnce, render) {
  const box = html(tag, {});
  const show = from => {
    const usual = from + (from ? 10 * atOnce : atOnce);
    // A few more are not worth a button.
    const to = entries.length - usual <= atOnce / 10 ? entries.length : usual;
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

// The indices of the names that a query means: those spelt just so, or else all that contain it.
function matching(names, query) {
  const bare = name => name.replace(/^(["'])(.*)\1$/, "$2");
  const indices = fits => names.flatMap((name, index) => fits(name) ? [index] : []);
  const exact = indices(name => name === query || bare(name) === query);
  return exact.length ? exact : indices(name => name.toLowerCase().includes(query.toLowerCase()));
}
