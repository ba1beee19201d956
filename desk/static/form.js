// The Quote screen's fields, to and from a question: an object of texts, as the address holds it.
// With an order of the study, a question holds only what differs from that order.
import { $, $$ } from "./page.js";
import { setScenario } from "./scenarios.js";

const MOMENTS = ["departure", "window_start", "window_end"];
const OF_AN_ORDER = ["origin", "destination", "boxes", ...MOMENTS, "customer"];
const OTHERS = ["confidence", "budget", "emission_cap", "avoid", "on_time"];
export const NEEDED = ["origin", "destination", "boxes", "departure"];

const sliders = $$("[data-criterion]");
const strict = $("[name=strict]");
let order = "";
let orderFields = {};
let weights = "";

// On the phone one types 7, 730 or 7.30.
function clockTime(text) {
  const parts = text.match(/^(\d{1,2}?)(?:[:.h ]?(\d\d))?$/);
  return parts ? `${parts[1].padStart(2, "0")}:${parts[2] ?? "00"}` : text;
}

function valueOf(name) {
  const text = $(`#${name}`).value.trim();
  return MOMENTS.includes(name) && text ? `${text} ${clockTime($(`#${name}_time`).value.trim())}`.trim() : text;
}

function setValue(name, text) {
  if (!MOMENTS.includes(name)) {
    $(`#${name}`).value = text;
  } else {
    [$(`#${name}`).value, $(`#${name}_time`).value] = [text.slice(0, 10), text.slice(11)];
  }
}

// What a field shows of an order need not be what it was given: it drops line breaks, for one.
function showOrderField(name, text, changed) {
  setValue(name, text);
  orderFields[name] = valueOf(name);
  if (changed !== undefined) setValue(name, changed);
}

function tomorrow() {
  const day = new Date();
  day.setDate(day.getDate() + 1);
  return `${day.getFullYear()}-${[day.getMonth() + 1, day.getDate()].map((part) => String(part).padStart(2, "0")).join("-")}`;
}

export function read() {
  const question = order ? { order } : {};
  for (const name of OF_AN_ORDER) if (valueOf(name) !== (orderFields[name] ?? "")) question[name] = valueOf(name);
  if (strict.checked) question.strict = "yes";
  for (const name of OTHERS) if (valueOf(name)) question[name] = valueOf(name);
  if ($("#scenario").value) question.scenario = $("#scenario").value;
  return weights ? { ...question, weights } : question;
}

export function write(question) {
  [order, weights] = [question.order ?? "", question.weights ?? ""];
  $("#order").value = order;
  strict.checked = Boolean(question.strict);
  for (const name of OTHERS) setValue(name, question[name] ?? "");
  setScenario($("#scenario"), question.scenario ?? "");
  showOrder({}, question);
  if (!order && !question.departure) setValue("departure", `${tomorrow()} 08:00`);
  showWeights(Object.fromEntries(weights.split(",").map((pair) => pair.split(":"))), 1);
}

export function showOrder(fields, question) {
  orderFields = {};
  for (const name of OF_AN_ORDER) showOrderField(name, fields[name] ?? "", question[name]);
}

// The fields stay as they are, and now describe an order of their own.
export function dropOrder() {
  [order, orderFields] = ["", {}];
}

export const firstEmpty = () => NEEDED.map((name) => $(`#${name}`)).find((field) => !field.value.trim());

// A date that is half typed reads as empty, and must not pass for one that was left out.
export const halfTyped = () => MOMENTS.map((name) => $(`#${name}`)).find((field) => !field.validity.valid);

function showWeights(given, scale) {
  for (const slider of sliders) {
    slider.value = Math.round(scale * (given[slider.dataset.criterion] ?? 0));
    const row = slider.parentElement;
    if ("rare" in row.dataset) row.hidden = !(slider.dataset.criterion in given);
  }
  showShares();
}

function showShares() {
  const total = sliders.reduce((sum, slider) => sum + slider.valueAsNumber, 0);
  for (const slider of sliders) {
    slider.ariaValueText = slider.nextElementSibling.textContent = `${Math.round((100 * slider.value) / (total || 1))}%`;
  }
  $("#own-weights").hidden = !weights;
}

// The study's weights hold, unrounded, until a slider is moved.
export function showStudyWeights(shares) {
  if (!weights) showWeights(shares, 100);
}

export function takeSliders() {
  const shown = sliders.filter((slider) => !slider.parentElement.hidden);
  weights = shown.map((slider) => `${slider.dataset.criterion}:${slider.value}`).join(",");
  showShares();
}

export function dropWeights() {
  weights = "";
}
