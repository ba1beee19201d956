// The Quote screen: asks whenever the question changes, and keeps it in the address.
import * as answer from "./answer.js";
import * as doors from "./doors.js";
import * as form from "./form.js";
import { $, $$, announce, element } from "./page.js";
import { download, post } from "./server.js";
import { typeahead } from "./typeahead.js";

const REFINEMENTS = ["weights", "budget", "emission_cap", "on_time", "customer"];  // These make no step for Back.
let desk;
let edition = null;
let question = {};  // The latest that was asked.
let choice = {};  // Which option is selected and which are ticked, where the operator has said.
let quoteKey = null;
let isAsking = false;
let waiting = null;
let timer;
let keptAs = null;
let suggesters = [];

const text = (object) => new URLSearchParams(object).toString();
const same = (one, other) => text(Object.entries(one).sort()) === text(Object.entries(other).sort());
const without = (object, names) => Object.fromEntries(Object.entries(object).filter(([name]) => !names.includes(name)));
const isBlank = (asked) => !Object.keys(asked).length;

export const address = () => `/quote${isBlank(question) ? "" : `?${text({ ...question, ...choice })}`}`;

// Safari allows a page only so many changes of its address a minute, and a slider makes more.
let remembering;
function remember() {
  clearTimeout(remembering);
  const write = () => $("#quote").hidden || history.replaceState(null, "", address());
  if (document.activeElement.type === "range") remembering = setTimeout(write, 150);
  else write();
}

// Prices on the screen that do not answer the form beside them are greyed, and no file can be made from them.
function markCurrent() {
  const isCurrent = !isAsking && (isBlank(question) || (same(form.read(), question) && !form.halfTyped()));
  $("#result").ariaBusy = String(!isCurrent);
  const { ticked, most } = answer.offered();
  const isOffer = ticked.length > 0 && ticked.length <= most;
  const kept = keptAs?.path === fileAddress("keep") ? `. Kept as ${keptAs.reference}.` : "";
  const named = [...answer.letters()].slice(0, ticked.length).map(([name, letter]) => `${letter} (${name})`);
  if ($("#confidence").value) $("#caution").open = true;  // What narrows the answer must not be out of sight.
  $("#offer-bar").hidden = !quoteKey;
  $("#offered").className = isOffer ? "" : "late";
  $("#offered").textContent = isOffer ? `On the offer: ${named.join(", ")}${kept}`
    : ticked.length ? `An offer holds ${most} options at most. Untick ${ticked.length - most}.` : "Tick the options to offer.";
  for (const button of $$("#offer-bar button")) button.ariaDisabled = String(!isCurrent || !isOffer);
}

// One request is under way at a time, and only the latest question waits behind it.
async function request({ fills = false, scrolls = false } = {}) {
  waiting = { fills: fills || waiting?.fills, scrolls };
  if (isAsking) return;
  isAsking = true;
  markCurrent();
  while (waiting) {
    const mine = waiting;
    waiting = null;
    const reply = isBlank(question) ? { html: "" } : await post("/desk/quote", question);
    if (waiting) waiting.fills ||= mine.fills;
    else show(reply, mine);
  }
  isAsking = false;
  markCurrent();
}

function show(reply, { fills, scrolls }) {
  // Whatever was typed while the answer was on its way stays.
  if (fills && question.order) form.showOrder(reply.order ?? {}, { ...question, ...form.read() });
  // An address may say the same in other words than the form. Making that a step would trap Back.
  if (fills && !isBlank(question)) soon(0, { replaces: true });
  quoteKey = reply.key ?? null;
  $("#welcome").hidden = !isBlank(question);
  $("#wishes").hidden = isBlank(question);
  $("#on-time-field").hidden = !reply.has_delays && !question.on_time;
  answer.show(reply, choice);
  if (reply.language) $("#language").options[0].text = `${reply.language} (usual)`;
  doors.showMap(!quoteKey);
  if (reply.error) $("#answer").append(element("p", reply.error, "warning grave"));
  if (reply.weights) form.showStudyWeights(reply.weights);
  const heading = $("#answer h1")?.textContent;
  if (!$("#quote").hidden) document.title = `${heading ?? "Quote"} – freightfront desk`;
  announce(quoteKey ? `${heading}: ${reply.options.length} options, the first at ${$("#answer .price").textContent}` : $("#answer").textContent);
  if (scrolls && $("#result").getBoundingClientRect().top > innerHeight / 2) $("#result").scrollIntoView();
  if (reply.edition && reply.edition !== edition) desk.refresh();
}

function ask(next, options = {}) {
  clearTimeout(timer);
  const isAnother = !same(without(next, REFINEMENTS), without(question, REFINEMENTS));
  // The name is often asked for last, and changes no route.
  if (!same(without(next, ["customer"]), without(question, ["customer"]))) choice = {};
  question = next;
  if (isAnother && !options.replaces && !$("#quote").hidden) history.pushState(null, "", address());
  else remember();
  request(options);
}

// Asks by itself once the form is whole.
function soon(delay, options) {
  clearTimeout(timer);
  markCurrent();
  timer = setTimeout(() => {
    const next = form.read();
    if (form.firstEmpty() || form.halfTyped() || suggesters.some((one) => one.isTyping()) || same(next, question)) return;
    ask(next, options);
  }, delay);
}

function submit(scrolls) {
  const unfinished = form.halfTyped() ?? (form.read().order ? null : form.firstEmpty());
  if (!unfinished) return ask(form.read(), { scrolls });
  unfinished.focus();
  unfinished.reportValidity();
}

function startOver(next) {
  $("#language").value = "";  // The next customer may read another.
  form.write(next);
  ask(next, { fills: true });
}

function orderSettled() {
  const order = $("#order").value.trim();
  if (order === (form.read().order ?? "").trim()) return;
  if (order) return startOver({ order });
  form.dropOrder();
  soon(0);
}

const fileAddress = (name) => `/desk/quotes/${quoteKey}/${name}?${text({ options: answer.offered().ticked, language: $("#language").value })}`;

async function save(button) {
  if (button.ariaDisabled === "true" || button.ariaBusy) return;
  button.ariaBusy = "true";
  const refusal = await download(fileAddress(button.dataset.file));
  button.ariaBusy = null;
  desk.tell(refusal);
  if (refusal) request({ fills: true });
}

async function keep(button) {
  if (button.ariaDisabled === "true" || button.ariaBusy) return;
  const path = fileAddress("keep");
  button.ariaBusy = "true";
  const reply = await post(path);
  button.ariaBusy = null;
  desk.tell(reply.error ?? "");
  if (reply.reference) keptAs = { path, reference: reply.reference };
  markCurrent();
}

export function start(frame) {
  desk = frame;
  suggesters = [
    typeahead($("#order"), "/desk/orders", orderSettled),
    ...["#origin", "#destination"].map((id) => typeahead($(id), "/desk/places", (byEnter) => (byEnter ? submit() : soon(0)))),
  ];
  $("#question").addEventListener("submit", (event) => { event.preventDefault(); submit(true); });
  $("#question").addEventListener("input", ({ target }) => {
    if (target.type === "date" || target.id === "customer") soon(400);
    else if (target.type === "text") markCurrent();  // Half of "40HC" is no question yet.
    else soon(0);
  });
  $("#question").addEventListener("change", ({ target }) => target.type === "text" && soon(0));
  $("#new-quote").addEventListener("click", () => { startOver({}); $("#origin").focus(); });
  $("#wishes").addEventListener("input", ({ target }) => {
    if (target.type === "range") form.takeSliders();
    if (target.id === "avoid") markCurrent();  // Half a name is no question yet.
    else soon(target.type === "text" ? 350 : 0);
  });
  $("#avoid").addEventListener("change", () => soon(0));
  doors.start(() => (form.firstEmpty() ? form.firstEmpty().focus() : soon(0)));
  $("#own-weights").addEventListener("click", () => { form.dropWeights(); $("#weight-cost").focus(); soon(0); });
  for (const button of $$("#offer-bar [data-file]")) button.addEventListener("click", () => save(button));
  $("#language").addEventListener("change", markCurrent);
  $("#keep").addEventListener("click", ({ target }) => keep(target));
  $("#preview").addEventListener("click", ({ target }) => {
    if (target.ariaDisabled !== "true") open(`${fileAddress("offer.html")}&view=true`, "_blank", "noopener");
  });
  answer.start((changed) => { Object.assign(choice, changed); remember(); markCurrent(); });
  form.write({});
}

export function enter() {
  const { route, offer, ...next } = Object.fromEntries(new URLSearchParams(location.search));
  if (!same(next, question)) form.write(next);
  question = next;
  choice = Object.fromEntries(Object.entries({ route, offer }).filter(([, value]) => value !== undefined));
  request({ fills: true });
  if (isBlank(question)) $("#origin").focus();
}

export function update({ study }) {
  if (study?.key === edition) return;
  const before = edition;
  edition = study?.key;
  // Nothing from the rates before stays on the page, and routes may now go by other names.
  [quoteKey, choice] = [null, {}];
  answer.show({}, {});
  markCurrent();
  doors.update(study);
  if (!study?.usable) return;
  $("#order-field").hidden = !study.orders;
  $("#confidence").placeholder = study.confidence;
  $("#currency").textContent = study.currency ? ` (${study.currency})` : "";
  for (const note of $$(".utc")) note.hidden = !study.in_utc;
  if (before && !$("#quote").hidden) {
    remember();
    request({ fills: true });
  }
}
