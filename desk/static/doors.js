// A click on a map sets a door. It asks which end is meant, so that a stray click changes no quote.
import { $, $$ } from "./page.js";
import { ask } from "./server.js";

const choice = $("#door-choice");
const holder = $("#door-map");
let drawn = null;

// The inverse of the frame's projection, Mercator's.
function placeAt(map, { clientX, clientY }) {
  const [west, top, scale] = map.dataset.corner.split(" ").map(Number);
  const picture = $("svg.map", map);
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform(picture.getScreenCTM().inverse());
  const { width, height } = picture.viewBox.baseVal;
  if (x < 0 || y < 0 || x > width || y > height) return null;
  const radian = 180 / Math.PI;
  const lat = radian * Math.atan(Math.sinh((top - y / scale) / radian));
  const lon = ((((west + x / scale + 180) % 360) + 360) % 360) - 180;
  return `${Number(lat.toFixed(2))}, ${Number(lon.toFixed(2))}`;
}

export function start(wasSet) {
  document.addEventListener("click", (event) => {
    if (choice.contains(event.target)) return;
    const map = event.target.closest("[data-route]") ? null : event.target.closest("[data-corner]");
    const place = map && placeAt(map, event);
    choice.hidden = !place;
    if (!place) return;
    $("span", choice).textContent = place;
    choice.style.left = `${Math.max(0, Math.min(event.clientX, innerWidth - choice.offsetWidth - 20))}px`;
    choice.style.top = `${event.clientY + (event.clientY < innerHeight - 80 ? 10 : -10 - choice.offsetHeight)}px`;
    Object.assign($("i", choice).style, { left: `${event.clientX}px`, top: `${event.clientY}px` });
    $(`[data-end=${$("#origin").value.trim() ? "destination" : "origin"}]`, choice).focus({ preventScroll: true });
  });
  for (const button of $$("button", choice)) {
    button.addEventListener("click", () => {
      $(`#${button.dataset.end}`).value = $("span", choice).textContent;
      choice.hidden = true;
      wasSet();
    });
  }
  choice.addEventListener("keydown", ({ key }) => { if (key === "Escape") choice.hidden = true; });
  addEventListener("scroll", () => { choice.hidden = true; });
}

export function showMap(isWanted) {
  holder.hidden = !isWanted;
}

export async function update(study) {
  const mine = (drawn = study?.key);
  holder.replaceChildren();
  for (const id of ["#origin", "#destination"]) $(id).placeholder = study?.has_doors ? "Type a place or a town" : "Type a place";
  if (!study?.has_doors) return;
  const reply = await ask("/desk/door-map");
  if (drawn === mine) holder.innerHTML = reply.html ?? "";
}
