// The Offers screen. The server renders each part; this asks for them again, since other desks book too.
import { $, $$, element, setLines } from "./page.js";
import { ask, download, post } from "./server.js";

const REFRESH_MS = 10_000;
const filters = $("#offer-filters");
const turns = new WeakMap();
const drawn = new WeakMap();
let desk;
let edition = null;
let page = 1;
let brokenKey = null;
let timer;

const query = (fields) => new URLSearchParams(Object.entries(fields).filter(([, value]) => value)).toString();
const asked = () => ({ ...Object.fromEntries(new FormData(filters)), page: page > 1 ? page : "" });
const opened = () => $$("#offer-list details[open]");

// Gives the reply, unless a later one is on its way. A part that has not changed is left alone, and keeps the focus.
async function fill(holder, path) {
  const turn = (turns.get(holder) ?? 0) + 1;
  turns.set(holder, turn);
  const reply = await ask(path);
  if (turns.get(holder) !== turn) return null;
  holder.ariaBusy = null;
  if (drawn.get(holder) !== (reply.html ?? reply.error)) {
    if (reply.error) holder.replaceChildren(element("p", reply.error, "warning grave"));
    else holder.innerHTML = reply.html;
  }
  drawn.set(holder, reply.html ?? reply.error);
  return reply;
}

const showDetails = (row) => fill($(".more", row), `/desk/offers/details?${query({ reference: row.dataset.reference })}`);

async function showList(...also) {
  const open = [...opened().map((row) => row.dataset.reference), ...also];
  const reply = await fill($("#offer-list"), `/desk/offers/list?${query(asked())}`);
  if (!reply) return;
  $("#ledger-name").textContent = reply.where ?? "";
  $("#older").hidden = !reply.more;
  $("#newer").hidden = page === 1;
  for (const row of $$("#offer-list details")) {
    if (row.open) showDetails(row);
    else row.open = open.includes(row.dataset.reference);
  }
}

async function showBroken() {
  const reply = await fill($("#broken"), "/desk/offers/broken");
  if (reply) brokenKey = reply.key;
}

function showLoading() {
  const day = $("#loading-day").value;
  if (day) fill($("#loading-lists"), `/desk/offers/loading?${query({ day })}`);
}

async function refresh(...toOpen) {
  clearTimeout(timer);
  if ($("#offers").hidden) return;
  if (!document.hidden) await Promise.all([showList(...toOpen), showBroken(), showLoading()]);
  clearTimeout(timer);
  timer = setTimeout(refresh, REFRESH_MS);
}

function filter(nextPage) {
  page = nextPage;
  history.replaceState(null, "", `/offers${query(asked()) && "?"}${query(asked())}`);
  showList();
}

async function act(button, path, body) {
  if (button.ariaBusy) return;
  // Neither can be undone.
  if (button.dataset.sure && button.textContent !== button.dataset.sure) {
    const before = button.textContent;
    button.textContent = button.dataset.sure;
    button.addEventListener("blur", () => { button.textContent = before; }, { once: true });
    return;
  }
  button.ariaBusy = "true";
  const reply = await post(path, body);
  button.ariaBusy = null;
  desk.tell(reply.error ?? "");
  setLines($("#offer-news"), reply.said ? [reply.said] : [], "sound");
  await refresh(body.reference);
  if (!button.isConnected) $("#offer-news").focus({ preventScroll: true });
}

export function start(frame) {
  desk = frame;
  filters.addEventListener("submit", (event) => event.preventDefault());
  filters.addEventListener("input", () => filter(1));
  $("#older").addEventListener("click", () => filter(page + 1));
  $("#newer").addEventListener("click", () => filter(page - 1));
  $("#loading-day").addEventListener("input", showLoading);
  $("#offer-list").addEventListener("toggle", ({ target }) => target.open && showDetails(target), true);
  $("#offers").addEventListener("click", async ({ target }) => {
    const reference = target.closest("[data-reference]")?.dataset.reference;
    const { change, route, rebook, report } = target.dataset;
    if (change) act(target, `/desk/offers/${change}`, { reference, route });
    if (rebook !== undefined) act(target, "/desk/offers/rebook", { key: brokenKey, reference });
    if (report && !target.ariaBusy) {
      target.ariaBusy = "true";
      desk.tell(await download(`/desk/offers/report/${report}`));
      target.ariaBusy = null;
    }
  });
}

export function enter() {
  const given = new URLSearchParams(location.search);
  for (const field of filters.elements) field.value = given.get(field.name) ?? "";
  page = Math.max(1, parseInt(given.get("page"), 10) || 1);
  setLines($("#offer-news"), []);
  refresh();
}

export function update({ study }) {
  if (study?.key === edition) return;
  edition = study?.key;
  if (study?.usable) refresh();
}
