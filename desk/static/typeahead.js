// A combobox whose suggestions come from the server. Enter and Tab take the one that is marked.
import { element } from "./page.js";
import { ask } from "./server.js";

// `settled(byEnter)` is called once the field holds what the operator meant.
export function typeahead(input, path, settled) {
  const list = document.getElementById(input.getAttribute("aria-controls"));
  let found = [];
  let marked = -1;
  let isTyping = false;
  let lookup = null;

  function mark(at) {
    marked = at;
    [...list.children].forEach((item, place) => { item.ariaSelected = String(place === at); });
    if (at < 0) return input.removeAttribute("aria-activedescendant");
    input.setAttribute("aria-activedescendant", list.children[at].id);
    list.children[at].scrollIntoView({ block: "nearest" });
  }

  function close() {
    [lookup, found, list.hidden, input.ariaExpanded] = [null, [], true, "false"];
    mark(-1);
  }

  function open(text) {
    const mine = ask(`${path}?${new URLSearchParams({ text })}`).then((reply) => {
      if (lookup !== mine) return;
      [lookup, found] = [null, reply.found ?? []];
      list.replaceChildren(...found.map(({ name, about }, at) => {
        const item = Object.assign(element("li", name), { id: `${list.id}-${at}`, role: "option" });
        if (about) item.append(" ", element("small", about));
        item.addEventListener("click", () => { marked = at; take(true); });
        return item;
      }));
      list.hidden = !found.length || document.activeElement !== input;
      input.ariaExpanded = String(!list.hidden);
      mark(text.trim() && found.length && !found[0].is_guess ? 0 : -1);
    });
    lookup = mine;
  }

  function take(byEnter) {
    if (marked >= 0) input.value = found[marked].value;
    isTyping = false;
    close();
    settled(byEnter);
  }

  input.addEventListener("input", () => { isTyping = true; open(input.value); });
  input.addEventListener("click", () => { if (list.hidden) { input.select(); open(""); } });
  list.addEventListener("mousedown", (event) => event.preventDefault());  // The field keeps the focus.
  input.addEventListener("blur", async () => {
    if (!isTyping && marked < 0) return close();
    const wasSeen = !lookup;
    while (lookup) await lookup;
    // A quick typist has left before the list came. Then only a suggestion without rivals is safe to take.
    if (!wasSeen && found.filter((one) => !one.is_guess).length > 1) marked = -1;
    take(false);
  });
  input.addEventListener("keydown", async (event) => {
    if (event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (list.hidden) open(isTyping ? input.value : "");
      else mark(event.key === "ArrowDown" ? (marked + 1) % found.length : (marked < 1 ? found.length : marked) - 1);
    } else if (event.key === "Escape") {
      close();
    } else if (event.key === "Enter") {
      event.preventDefault();
      while (lookup) await lookup;
      take(true);
    }
  });
  return { isTyping: () => isTyping };
}
