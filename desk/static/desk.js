// The frame: which screen shows, and the state of the study, which is asked for every second.
import * as book from "./book.js";
import * as offers from "./offers.js";
import { $, $$, counted, setLines } from "./page.js";
import * as quote from "./quote.js";
import { showScenarios } from "./scenarios.js";
import { ask } from "./server.js";
import * as study from "./study.js";

const screens = { quote, offers, study, book };
let state = null;
let trouble = "";
let notice = "";
let asked = 0;
let heard = 0;

function currentScreen() {
  const name = location.pathname.slice(1);
  return state?.study?.usable ? (name in screens ? name : "quote") : "study";
}

// Without a usable study the address stays as it is, so that the question comes back once there is one.
function show(navigated) {
  const name = currentScreen();
  const appears = $(`#${name}`).hidden;
  for (const other of Object.keys(screens)) $(`#${other}`).hidden = other !== name;
  for (const link of $$("nav a")) {
    link.ariaCurrent = link.dataset.screen === name ? "page" : null;
    link.ariaDisabled = link.dataset.screen !== "study" && !state?.study?.usable ? "true" : null;
  }
  if (name !== "quote") document.title = `${$(`nav [data-screen=${name}]`).textContent} – freightfront desk`;
  if (appears || navigated) screens[name].enter?.();
}

function go(name) {
  const address = name === "quote" ? quote.address() : `/${name}`;
  if (address !== location.pathname + location.search) history.pushState(null, "", address);
  tell("");
  show(true);
}

function tell(text) {
  notice = text;
  const faulty = state?.study && !state.study.usable;
  const refusal = faulty && `${state.study.name} has ${counted(state.study.faults, "fault")}, so nothing is quoted: neither from it, nor from the rates before.`;
  setLines($("#banner"), [trouble, notice, refusal].filter(Boolean), "warning grave");
}

function showStatus() {
  const { name, read_at, source, faults, warnings, usable, operator, accent } = state.study ?? {};
  const doubts = [faults && counted(faults, "fault"), warnings && counted(warnings, "warning")];
  const when = source === "example" ? "illustrative" : `${source === "upload" ? "copied" : "read"} ${read_at}`;
  $("#status").textContent = name ? [name, when, ...doubts].filter(Boolean).join(" · ") : "No study";
  $("#status").className = !name ? "" : !usable ? "bad" : faults || warnings ? "doubtful" : "good";
  $("#operator").textContent = operator || "freightfront";
  for (const colour of ["--accent", "--accent-text"]) document.documentElement.style.setProperty(colour, accent ?? "");
}

async function refresh() {
  const turn = ++asked;
  const reply = await ask("/desk/state");
  if (turn < heard) return;
  heard = turn;
  trouble = reply.locked
    ? "The desk was started again. Open the new address that it printed, and this page goes on."
    : reply.lost ? "The desk has been closed, so what you see here may be out of date. Start it again to go on." : reply.error;
  $("main").inert = Boolean(trouble);
  if (!trouble) {
    state = reply;
    showStatus();
    showScenarios(state.study);
    for (const screen of Object.values(screens)) screen.update(state);
    show(false);
  }
  tell(notice);
}

async function poll() {
  await refresh();
  const busy = Object.values(state?.runs ?? {}).some((run) => run.state === "running");
  setTimeout(poll, trouble ? 3000 : busy ? 300 : 1000);
}

// The cookie has taken the token's place, so that it gets into no bookmark.
const opened = new URL(location);
opened.searchParams.delete("token");
history.replaceState(null, "", opened);

for (const link of $$("a[data-screen]")) {
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    if (!link.ariaDisabled) go(link.dataset.screen);
  });
}
addEventListener("popstate", () => show(true));
addEventListener("focus", refresh);
document.addEventListener("visibilitychange", () => document.hidden || refresh());
for (const screen of Object.values(screens)) screen.start({ refresh, go, tell });
poll();
