// One answer on the screen. Cards, map, itinerary and chart all follow, and set, the same selection.
import { $, $$ } from "./page.js";

const holder = $("#answer");
let reply = {};
let selected = null;
let onChoice;
let drawing;

export function start(chosen) {
  onChoice = chosen;
  holder.addEventListener("click", ({ target }) => {
    const route = target.closest("[data-route]")?.dataset.route;
    if (route && !target.closest(".tick")) choose(route);
  });
  holder.addEventListener("change", () => {
    letter();
    onChoice({ offer: offered().ticked.join(",") });
  });
  holder.addEventListener("keydown", (event) => {
    const step = { ArrowDown: "nextElementSibling", ArrowUp: "previousElementSibling" }[event.key];
    const next = step && event.target.closest(".option")?.[step];
    if (!next) return;
    event.preventDefault();
    $(event.target.matches("input") ? "input" : "button", next).focus();
    choose(next.dataset.route);
  });
  addEventListener("resize", drawSoon);
  // It is large, and nothing but the charts waits for it.
  document.head.append(Object.assign(document.createElement("script"), { src: "/static/plotly.js", onload: drawSoon }));
}

export const offered = () => ({ ticked: $$("input:checked", holder).map((box) => box.value), most: reply.most_offered });

// By route, in the order of the offer: its recommended option, the other ticked ones, and then the rest.
export function letters() {
  const { ticked } = offered();
  const first = reply.precedence?.filter((name) => ticked.includes(name)).slice(0, 1) ?? [];
  const names = new Set([...first, ...ticked, ...(reply.options ?? []).map(({ name }) => name)]);
  return new Map([...names].map((name, at) => [name, String.fromCharCode(65 + at)]));
}

function letter() {
  const byRoute = letters();
  for (const place of $$("[data-letter]", holder)) place.textContent = byRoute.get(place.dataset.letter);
}

export function show(next, { route, offer }) {
  // Moving the charts into the new answer spares plotly its set-up, and the eye a blink.
  const charts = $$(".js-plotly-plot", holder);
  reply = next;
  holder.innerHTML = reply.html ?? "";
  for (const chart of charts) {
    const place = document.getElementById(chart.id);
    if (place) place.replaceWith(chart);
    else Plotly.purge(chart);
  }
  if (!reply.options) return;
  const ticked = offer?.split(",") ?? reply.offered;
  for (const box of $$("input", holder)) box.checked = ticked.includes(box.value);
  letter();
  $$(".way", holder).forEach((way, at) => {
    way.dataset.route = reply.ways[at];
    const target = way.cloneNode();  // A line is too thin to hit.
    target.setAttribute("class", "target");
    way.parentNode.prepend(target);
  });
  select(reply.options.some(({ name }) => name === route) ? route : reply.options[0].name);
}

function choose(route) {
  select(route);
  onChoice({ route });
}

function select(route) {
  selected = route;
  for (const part of $$("[data-route]", holder)) part.classList.toggle("selected", part.dataset.route === route);
  for (const card of $$(".option", holder)) $("button", card).ariaPressed = String(card.dataset.route === route);
  for (const part of $$("[data-itinerary]", holder)) part.hidden = part.dataset.itinerary !== route;
  const way = $(".way.selected", holder);
  way?.parentNode.append(way);
  drawSoon();
}

// After the next paint, so that the prices do not wait for the charts.
function drawSoon() {
  cancelAnimationFrame(drawing);
  drawing = requestAnimationFrame(() => setTimeout(draw));
}

function draw() {
  if (!window.Plotly || !reply.options || !holder.clientWidth) return;
  const at = reply.options.findIndex(({ name }) => name === selected);
  const { data, layout } = structuredClone(reply.chart);
  const options = data.at(-1);
  options.marker = {
    color: reply.options.map(({ colour }) => colour),
    size: reply.options.map((_, place) => (place === at ? 22 : 13)),
    opacity: 1,
    line: { color: reply.options.map((_, place) => (place === at ? "#1c2733" : "#fff")), width: 2 },
  };
  const small = { height: 280, showlegend: false, margin: { ...layout.margin, t: 8 } };
  plot($("#chart"), data, { ...layout, ...small }, ({ x, y }) => options.x.findIndex((cost, place) => cost === x && options.y[place] === y));
  if (reply.schematic) {
    const figure = structuredClone(reply.schematic);
    const band = { type: "rect", layer: "below", xref: "paper", x0: 0, x1: 1, y0: at - 0.45, y1: at + 0.45, fillcolor: "#eaf1f7", line: { width: 0 } };
    plot($("#schematic"), figure.data, { ...figure.layout, shapes: [band] }, ({ y }) => y);
  }
}

function plot(chart, data, layout, optionAt) {
  Plotly.react(chart, data, { ...layout, width: chart.clientWidth }, { displayModeBar: false });
  chart.removeAllListeners("plotly_click");
  chart.on("plotly_click", ({ points }) => {
    const option = reply.options[optionAt(points[0])];
    if (option) choose(option.name);
  });
}
