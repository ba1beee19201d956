// The choice of a scenario, which shows only for a study that has some.
import { $$ } from "./page.js";

let known = [];

// A name that the study lacks stays on the list, so that it is refused and not quietly taken for none.
export function setScenario(select, value) {
  const lacking = value && !known.some((one) => one.value === value) ? [{ value, name: value }] : [];
  select.replaceChildren(select.options[0], ...[...known, ...lacking].map((one) => new Option(one.name, one.value)));
  select.value = value;
  select.parentElement.hidden = select.options.length === 1;
}

export function showScenarios(study) {
  if (!study?.usable || JSON.stringify(study.scenarios) === JSON.stringify(known)) return;
  known = study.scenarios;
  for (const part of $$("[data-with-scenarios]")) part.hidden = !known.length;
  for (const select of $$("select[name=scenario]")) setScenario(select, select.value);
}
