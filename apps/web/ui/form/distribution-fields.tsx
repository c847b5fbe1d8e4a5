import { roundedTo } from '../../../../src/math/rounding.js';
import { entriesOf, type Path } from '../../yaml-edit.js';
import { Group, SelectField, TextField, useForm } from './fields.js';

const BY_MOMENTS = ['normal', 'lognormal', 'gumbel', 'weibull', 'gamma', 'frechet'];
const FAMILIES = [...BY_MOMENTS, 'exponential', 'uniform', 'gev', 'gpd', 'constant'];

export const isDistribution = (value: unknown): boolean => value instanceof Map && value.has('dist');

/** Another family, with about the same centre and spread where the old one gave those. */
function recast(old: Record<string, unknown>, dist: string): Record<string, unknown> {
  const numbers = (...values: unknown[]) => values.find((value) => typeof value === 'number') as number;
  const round = (value: number) => roundedTo(value, 6);
  const { min, max, cov, truncate } = old;
  const isRange = typeof min === 'number' && typeof max === 'number';
  const mean = numbers(old.mean, old.value, old.location, isRange && round((min + max) / 2), 1);
  const fromRange = isRange && round((max - min) / Math.sqrt(12));
  const sd = numbers(old.sd, old.scale, fromRange, round(Math.abs(mean) * numbers(cov, 0.1)));
  if (dist === 'constant') return { dist, value: mean };
  if (dist === 'exponential') return { dist, mean, truncate };
  if (dist === 'uniform') return { dist, min: round(mean - Math.sqrt(3) * sd), max: round(mean + Math.sqrt(3) * sd) };
  if (!BY_MOMENTS.includes(dist)) return { dist, location: mean, scale: sd, shape: 0, truncate };
  return { dist, mean, ...(cov === undefined ? { sd } : { cov }), truncate };
}

export function DistributionFields({ path, title }: { path: Path; title?: string }) {
  const { at, set } = useForm();
  const entries = entriesOf(at(path));
  const parameters = entries.filter(([key]) => key !== 'dist' && key !== 'truncate');
  return (
    <Group path={path} title={title}>
      <SelectField
        path={[...path, 'dist']}
        options={FAMILIES}
        onChoose={(dist) => set([path, recast(Object.fromEntries(entries), dist)])}
      />
      {parameters.map(([key, value]) => (
        <TextField key={key} path={[...path, key]} isList={Array.isArray(value)} span={Array.isArray(value) ? 3 : 1} />
      ))}
      {entriesOf(at([...path, 'truncate'])).map(([key]) => (
        <TextField
          key={`truncate ${key}`}
          path={[...path, 'truncate', key]}
          label={key === 'min' ? { en: 'Cut below', ja: '打切り下限' } : { en: 'Cut above', ja: '打切り上限' }}
        />
      ))}
    </Group>
  );
}
