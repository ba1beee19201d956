// The Study screen, and the ways of choosing a study.
import { $, $$ } from "./page.js";
import { ask, post } from "./server.js";

let desk;
let state = {};
let shownKey = null;
let weekAsked = 0;
// A dropped file, where the browser lets a page read it again: its handle, its last change, and the edition it gave.
let followed = null;

async function showWeek() {
  const [turn, start] = [++weekAsked, $("#week-start")];
  if (!start?.validity.valid) return;
  const reply = await ask(`/desk/timetable?${new URLSearchParams({ text: $("#week-text").value, ...(start.value && { start: start.value }) })}`);
  if (turn !== weekAsked || !start.isConnected) return;
  if (reply.error) $("#departures").textContent = reply.error;
  else $("#departures").innerHTML = reply.html;
  if (document.activeElement !== start) start.value ||= reply.start ?? "";
}

export async function enter() {
  const key = state.study?.key ?? null;
  if (key !== shownKey) {
    shownKey = key;
    const reply = key ? await ask("/desk/study") : {};
    if (key !== shownKey) return;
    $("#study-part").innerHTML = reply.html ?? "";
    if (reply.error) shownKey = null;
    showWeek();
  }
  if ($("#followed")) [$("#followed").hidden, $("#copied").hidden] = [!followed, Boolean(followed)];
}

async function send(file) {
  const most = Number($("#workbook").dataset.mostBytes);
  if (!state.can_choose) return { error: `This desk was started with ${state.study.name}, and quotes from that alone. To use another study, start the desk again with that, or with none.` };
  if (!/\.(xlsx|xlsm|xls|ods)$/i.test(file.name)) return { error: `${file.name} is not a workbook. A study is an .xlsx, .xlsm, .xls or .ods file.` };
  if (file.size > most) return { error: `${file.name} is larger than ${most / 1e6} MB.` };
  return ask(`/desk/upload?${new URLSearchParams({ name: file.name })}`, { method: "POST", body: file });
}

async function choose(opening) {
  $("#chooser").ariaBusy = "true";
  const reply = await opening;
  $("#chooser").ariaBusy = null;
  if (reply.error) return desk.tell(reply.error);
  await desk.refresh();
  // What is doubtful should be seen before the first quote.
  const { usable, faults, warnings, source } = state.study;
  if (!usable || (source === "upload" && faults + warnings)) desk.go("study");
  else if ($("#quote").hidden) desk.go("quote");
  else desk.tell("");
}

async function open(file, handle) {
  await choose(send(file).then(async (reply) => {
    if (reply.error) return reply;
    const found = await Promise.resolve(handle).catch(() => null);
    followed = found?.kind === "file" ? { handle: found, changed: file.lastModified, key: reply.key } : null;
    return reply;
  }));
}

// Sends the file again when it has been saved. Excel takes it away for a moment as it saves, so a few misses are allowed.
async function follow() {
  const mine = followed;
  if (!mine || mine.isReading) return;
  mine.isReading = true;
  const file = await mine.handle.getFile().catch(() => null);
  const reply = !file ? { error: true } : file.lastModified === mine.changed ? null : await send(file);
  mine.isReading = false;
  mine.misses = reply?.error ? (mine.misses ?? 0) + 1 : 0;
  if (mine.misses > 4 && followed === mine) {
    followed = null;
    desk.tell(`${mine.handle.name} can no longer be read, so the desk has its copy of ${state.study.read_at}. Drop the file here again.`);
  } else if (reply && !reply.error) {
    Object.assign(mine, { changed: file.lastModified, key: reply.key });
    await desk.refresh();
  }
}

export function start(frame) {
  desk = frame;
  for (const button of $$("[data-example]")) {
    button.addEventListener("click", () => choose(post(`/desk/examples/${button.dataset.example}`)));
  }
  $("#choose").addEventListener("click", () => $("#workbook").click());
  $("#workbook").addEventListener("change", async ({ target }) => {
    if (target.files.length) await open(target.files[0]);
    target.value = "";  // Or the same file could not be chosen twice.
  });
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dropping");
  });
  addEventListener("dragleave", (event) => event.relatedTarget || document.body.classList.remove("dropping"));
  addEventListener("drop", (event) => {
    document.body.classList.remove("dropping");
    const item = [...event.dataTransfer.items].find(({ kind }) => kind === "file");
    if (!item) return;
    event.preventDefault();
    open(item.getAsFile(), item.getAsFileSystemHandle?.());
  });
  $("#study-part").addEventListener("input", showWeek);
  $("#study-part").addEventListener("submit", (event) => event.preventDefault());
}

export function update(next) {
  const isNew = next.study?.key !== state.study?.key;
  state = next;
  if (isNew && followed && !followed.isReading && followed.key !== state.study?.key) followed = null;
  $("#chooser").hidden = !state.can_choose;
  $("#chooser-title").textContent = state.study ? "Open another study" : "Start with a study";
  if (!$("#study").hidden) enter();
  follow();
}
