// TOPSIS and AHP as the mcdm package computes them; a browser test holds the two equal.
function rankRoutes(data, weights, confidence) {
  const TIE = 1e-12;
  const sum = (values) => values.reduce((total, value) => total + value, 0);
  const least = (values) => values.reduce((a, b) => Math.min(a, b));
  const most = (values) => values.reduce((a, b) => Math.max(a, b));
  const divided = (top, bottom, otherwise = 0) => (bottom === 0 ? otherwise : top / bottom);

  const reliability = data.reliability_at;
  const rows = [...data.names.keys()].filter((row) => data.values[row][reliability] >= confidence - 1e-9);
  if (!rows.length || !sum(weights)) return [];
  const shares = weights.map((weight) => weight / sum(weights));
  const columns = data.criteria.map((_, at) => rows.map((row) => data.values[row][at]));

  function topsis() {
    const near = rows.map(() => 0);
    const far = rows.map(() => 0);
    columns.forEach((column, at) => {
      const [low, high] = [least(column), most(column)];
      const scale = data.normalisation === "minmax" ? high - low : Math.sqrt(sum(column.map((value) => value * value)));
      const [ideal, antiIdeal] = data.maximize[at] ? [high, low] : [low, high];
      column.forEach((value, place) => {
        near[place] += (shares[at] * divided(value - ideal, scale)) ** 2;
        far[place] += (shares[at] * divided(value - antiIdeal, scale)) ** 2;
      });
    });
    return far.map((_, place) => divided(Math.sqrt(far[place]), Math.sqrt(far[place]) + Math.sqrt(near[place]), 1));
  }

  function ahp() {
    const scores = rows.map(() => 0);
    columns.forEach((column, at) => {
      const shift = least(column) === 0 ? sum(column) / column.length : 0;
      const merit = data.maximize[at] ? column : column.map((value) => divided(1, value + shift));
      const total = sum(merit);
      merit.forEach((value, place) => { scores[place] += shares[at] * divided(value, total, 1 / rows.length); });
    });
    return scores;
  }

  const scores = data.method === "ahp" ? ahp() : topsis();
  const ranked = rows.map((row, place) => ({ row, name: data.names[row], score: scores[place] }));
  ranked.sort((a, b) => b.score - a.score);
  ranked.forEach((entry, place) => {
    const above = ranked[place - 1];
    entry.rank = above && above.score - entry.score <= TIE ? above.rank : place + 1;
  });
  return ranked.sort((a, b) => a.rank - b.rank || a.row - b.row);
}
