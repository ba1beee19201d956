// The Book screen. The server has the table of jobs; nothing here knows one from another.
import { $, $$, element, setLines } from "./page.js";
import { setScenario } from "./scenarios.js";
import { post } from "./server.js";

const forms = $$("form.job");
const refusals = {};
let state = { runs: {} };
let shown = null;

const clock = (seconds) => `${Math.floor(seconds / 60)}:${String(seconds % 60).padStart(2, "0")}`;

function news(run) {
  if (run?.state === "running") return [[`${run.task} · ${clock(run.seconds)}`], ""];
  if (run?.state === "failed") return [run.messages, "warning grave"];
  if (run?.state === "cancelled") return [["Cancelled. Nothing was kept."], ""];
  if (!run) return [[], ""];
  return run.complete ? [["Done."], "sound"] : [["Stopped at a limit, so the result is INCOMPLETE. The summary says what is missing."], "warning grave"];
}

function showJob(form, isBusy) {
  const { job } = form.dataset;
  const run = state.runs[job];
  const isRunning = run?.state === "running";
  const cancel = $(".cancel", form);
  if (run && !form.dataset.run) {  // After a reload, the form shows what the summary was made with.
    for (const [name, value] of Object.entries(run.asked)) {
      const field = form.elements[name];
      if (name === "scenario") setScenario(field, value);
      else field[field.type === "checkbox" ? "checked" : "value"] = value;
    }
  }
  if (run?.state === "done" && form.dataset.run !== `${run.key} done`) shown = job;
  if (run) form.dataset.run = `${run.key} ${run.state}`;
  $(".run", form).ariaDisabled = String(isBusy || !(state.study?.orders || (state.study && "withoutOrders" in form.dataset)));
  if (!isRunning && document.activeElement === cancel) $(".run", form).focus();
  cancel.hidden = !isRunning;
  if (isRunning) form.hidden = false;  // Cancel must stay in reach, whatever the study has become.
  const bar = $("progress", form);
  bar.hidden = !isRunning;
  if (run?.share > 0) bar.value = run.share;
  else bar.removeAttribute("value");
  $(".news", form).ariaLive = isRunning ? "off" : "polite";
  setLines($(".news", form), ...(refusals[job] ? [[refusals[job]], "warning grave"] : news(run)));
}

function showOutcome() {
  const run = state.runs[shown];
  const isDone = run?.state === "done";
  for (const form of forms) $(".show", form).hidden = state.runs[form.dataset.job]?.state !== "done" || form.dataset.job === shown;
  $("#outcome").hidden = !isDone;
  if (!isDone) return;
  $("#outcome-stale").hidden = !run.is_stale;
  setLines($("#outcome-warnings"), run.warnings, "warning");
  // A frame that loads out of sight would draw its charts at no width.
  if ($("#summary").dataset.run === run.key || $("#book").hidden) return;
  const folder = `/desk/jobs/${shown}/${run.key}`;
  $("#summary").dataset.run = run.key;
  $("#outcome-title").textContent = $(`#${shown}-title`).textContent;
  $$("#outcome [data-file]").forEach((link, at) => {
    const [file, label] = run.downloads[at];
    Object.assign(link, { href: `${folder}/${file}`, textContent: label }).dataset.file = file;
  });
  // A new frame, since a new address in the old one would be a step for Back.
  $("#summary").replaceChildren(Object.assign(element("iframe"), { title: "Summary", src: `${folder}/${run.downloads[0][0]}?view=true` }));
}

export const enter = showOutcome;

export function start(desk) {
  for (const form of forms) {
    const { job } = form.dataset;
    const act = async (path, body) => {
      refusals[job] = (await post(path, body)).error;
      await desk.refresh();
    };
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      if ($(".run", form).ariaDisabled !== "true") act(`/desk/jobs/${job}`, Object.fromEntries(new FormData(form)));
    });
    $(".cancel", form).addEventListener("click", () => act(`/desk/jobs/${job}/cancel`));
    $(".show", form).addEventListener("click", () => { shown = job; showOutcome(); $("#outcome a").focus(); });
  }
}

export function update(next) {
  state = next;
  const isBusy = Object.values(state.runs).some((run) => run.state === "running");
  $("nav [data-screen=book]").classList.toggle("busy", isBusy);
  $("#no-orders").hidden = state.study?.orders !== 0;
  for (const form of forms) showJob(form, isBusy);
  showOutcome();
}
