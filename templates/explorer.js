// The sliders with which the customer ranks the routes again.
(() => {
  const SHOWN = 8;
  const data = JSON.parse(document.getElementById("explorer-data").textContent);
  const form = document.getElementById("explorer-form");
  const sliders = [...form.querySelectorAll("[name=weight]")];
  const level = form.elements.confidence;
  const { words } = data;
  const local = (english) => english.replace(/[.,]/g, (mark) => words.marks[mark]);
  const filled = (text, places) => text.replace(/\{(\w+)\}/g, (_, name) => places[name]);
  const whole = (value) => local(value.toLocaleString("en", { maximumFractionDigits: value < 100 ? 2 : 0 }));
  const roundedDown = (value) => local((Math.floor(value * 100 + 1e-7) / 100).toFixed(2));
  let weights;
  let confidence;

  function show() {
    const total = weights.reduce((a, b) => a + b);
    sliders.forEach((slider, at) => {
      slider.previousElementSibling.value = filled(words.share, { number: total ? Math.round((100 * weights[at]) / total) : 0 });
    });
    level.previousElementSibling.value = local(String(confidence));
    const ranked = rankRoutes(data, weights, confidence);
    const body = document.getElementById("explorer-rows");
    body.replaceChildren();
    for (const { row, name, rank, score } of ranked.slice(0, SHOWN)) {
      const [, kg, reliability] = data.values[row];
      const line = body.insertRow();
      const cells = [rank, name, local(score.toFixed(4)), data.costs[row], whole(kg), roundedDown(reliability), data.ways[data.way_of[row]]];
      if (data.on_time) cells.push(data.on_time[row]);
      for (const text of cells) line.insertCell().textContent = text;
      line.cells[1].className = "text";
      line.cells[6].className = "text long";
    }
    document.getElementById("explorer-result").textContent = !total
      ? words.no_weight
      : ranked.length
        ? filled(words.first, { route: ranked[0].name, routes: whole(ranked.length) })
        : words.no_route;
  }

  function start() {
    weights = data.weights.map((weight) => 100 * weight);
    confidence = data.confidence;
    sliders.forEach((slider, at) => { slider.value = weights[at]; });
    level.value = confidence;
    show();
  }

  // Only the slider that moved is rounded, so that the page starts from the very weights of the report.
  form.addEventListener("input", ({ target }) => {
    if (target === level) confidence = Math.max(Math.round(100 * level.value) / 100, data.lowest_confidence);
    else weights[sliders.indexOf(target)] = Math.round(target.value);
    show();
  });
  form.querySelector("button").addEventListener("click", start);
  start();
})();
