// What the screens share of the page. Users' text reaches it as text here, or in HTML that the server has escaped.

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];

export function element(tag, text = "", className = "") {
  return Object.assign(document.createElement(tag), { textContent: text, className });
}

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export function announce(text) {
  $("#spoken").textContent = text;
}

// Leaves a live region alone if it already says this, or a screen reader would repeat it at every poll.
export function setLines(holder, lines, className = "") {
  const key = JSON.stringify([lines, className]);
  if (holder.dataset.lines === key) return;
  holder.dataset.lines = key;
  holder.replaceChildren(...lines.map((line) => element("p", line, className)));
}
