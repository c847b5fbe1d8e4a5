// The rule for applying a combination, written apart from the product's own.

/** The factored force of the most severe combination, as a severity: higher is worse. */
function designerSeverity(combinations, loads, { extreme, effects }) {
  const direction = extreme === 'max' ? 1 : -1;
  const under = ({ factors, favourable }) => {
    const [adverse, relieving] = [factors, favourable].map((record) => new Map(Object.entries(record)));
    return loads.reduce((sum, { name, process, twoSided }, i) => {
      const effect = direction * effects[i];
      if (effect > 0) return sum + (adverse.get(name) ?? 0) * effect;
      if (process === 'permanent') return sum + (relieving.get(name) ?? 0) * effect;
      return twoSided ? sum - (adverse.get(name) ?? 0) * effect : sum;
    }, 0);
  };
  return Math.max(...combinations.map(under));
}

/** (envelope - fractile) / scale for each target, from a result's printed factors. */
export function excessesOf(result, models) {
  const targets = models.flatMap(({ loads, targets }) => targets.map((target) => ({ ...target, loads })));
  return targets.map((target, i) => {
    const fractile = (target.extreme === 'max' ? 1 : -1) * result.targets[i].value;
    return (designerSeverity(result.combinations, target.loads, target) - fractile) / (target.scale || 1);
  });
}
