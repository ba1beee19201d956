// Draws the page's figures, and draws them again for a new width and for paper. One in a fold waits until that opens.
(() => {
  document.documentElement.classList.add("scripted");
  const figures = JSON.parse(document.getElementById("figures").textContent);
  const charts = [...document.querySelectorAll("[data-figure]")];
  const PAPER_WIDTH = 680;  // As in the style sheet's rules for print.
  let printing = false;

  function draw(chart) {
    const { data, layout } = structuredClone(figures[chart.dataset.figure]);
    const width = printing ? PAPER_WIDTH : chart.clientWidth;
    if (chart.drawnWidth === width || chart.closest("details:not([open])")) return;
    chart.drawnWidth = width;
    if (width < 500) {
      // The legend wraps on a phone, and would otherwise take its room from the plot.
      layout.height += 14 * data.filter((trace) => trace.name).length;
      layout.font.size = 11;
    }
    Plotly.newPlot(chart, data, { ...layout, width }, { displayModeBar: false });
  }

  const drawAll = () => charts.forEach(draw);
  addEventListener("toggle", drawAll, true);
  addEventListener("resize", drawAll);
  addEventListener("beforeprint", () => {
    printing = true;
    drawAll();
  });
  addEventListener("afterprint", () => {
    printing = false;
    drawAll();
  });
  drawAll();
})();
