// The effects table of a continuous girder: moments (kN m), shears and reactions (kN) under each load.
import { type Areas, areasUnder } from './areas.js';
import { bLiveEffect } from './b-live-load.js';
import { type Cut, type Influence, influenceLines } from './beam.js';
import { type Girder, type GirderLoad, valueIn } from './schema.js';

export interface GirderEffects {
  readonly loads: readonly string[];
  /** `max` and `min` follow the order of `loads`, and differ only for a pattern load. */
  readonly rows: readonly { section: string; effect: string; max: number[]; min: number[] }[];
}

export const GIRDER_UNITS = new Map(Object.entries({ M: 'kN·m', V: 'kN', R: 'kN' }));

interface Station {
  readonly section: string;
  readonly effect: 'M' | 'V' | 'R';
  readonly cuts: readonly Cut[];
  /** The span length that sets the live load's pressure and impact: over a pier, the mean of the two. */
  readonly span: number;
}

/** An effect this small beside the largest of its load is what rounding leaves of a true zero. */
const ROUND_OFF = 1e-9;

function stationsOf({ spans, supports, divisions }: Girder): Station[] {
  const spanAtNode = (node: number) => ((spans[node - 1] ?? spans[node]) + (spans[node] ?? spans[node - 1])) / 2;
  const sections = spans.flatMap((length, span) =>
    Array.from({ length: divisions + 1 }, (_, i): Station[] => {
      const section = `S${span + 1}:${Number((i / divisions).toFixed(3))}`;
      const cuts = (force: Cut['force']): Cut[] => [{ force, span, x: (length * i) / divisions, sign: 1 }];
      const shear: Station = { section, effect: 'V', cuts: cuts('V'), span: length };
      // The last span's end already gave this moment, unless the support takes some of it.
      if (i === 0 && span > 0 && supports[span] !== 'fixed') return [shear];
      const momentSpan = i % divisions === 0 ? spanAtNode(span + i / divisions) : length;
      return [{ section, effect: 'M', cuts: cuts('M'), span: momentSpan }, shear];
    }).flat(),
  );
  const reactions = supports.map((_, node): Station => {
    const sides: Cut[] = [
      { force: 'V', span: node - 1, x: spans[node - 1], sign: -1 },
      { force: 'V', span: node, x: 0, sign: 1 },
    ];
    const section = node === 0 ? 'A1' : node === spans.length ? 'A2' : `P${node}`;
    return { section, effect: 'R', cuts: sides.filter(({ span }) => span in spans), span: spanAtNode(node) };
  });
  return [...sections, ...reactions];
}

/** The effect that counts toward the maximum, then toward the minimum. */
function effectOf(load: GirderLoad, station: Station, line: Influence, areas: Areas): [number, number] {
  const onEverySpan = (effectIn: (span: number) => number): [number, number] => {
    const total = areas.bySpan.reduce((sum, _, span) => sum + effectIn(span), 0);
    return [total, total];
  };
  switch (load.type) {
    case 'dead':
      return onEverySpan((span) => valueIn(span, load.weight) * areas.bySpan[span]);
    case 'temperature-difference':
      return onEverySpan(
        (span) => (line.ofCurvature(span) * load.expansion * load.difference) / valueIn(span, load.depth),
      );
    case 'snow': {
      const weight = load.pressure * load.width;
      if (load.pattern) return [weight * areas.positive.area, -weight * areas.negative.area];
      return onEverySpan((span) => weight * areas.bySpan[span]);
    }
    case 'b-live':
      return [
        bLiveEffect(load, station.effect, station.span, areas.positive),
        -bLiveEffect(load, station.effect, station.span, areas.negative),
      ];
  }
}

/** A size against which to judge round-off. A statically determinate girder has no thermal effect to serve as one. */
function clampedMoment(load: GirderLoad, { stiffness }: Girder): number {
  if (load.type !== 'temperature-difference') return 0;
  return Math.abs((stiffness[0] * load.expansion * load.difference) / valueIn(0, load.depth));
}

/** Rows that no load affects, such as the moment at a pinned end, are left out. */
export function girderEffects(girder: Girder): GirderEffects {
  const loads = Object.values(girder.loads);
  const lineOf = influenceLines(girder);
  const stations = stationsOf(girder);
  const table = stations.map((station) => {
    const line = lineOf(station.cuts);
    const areas = areasUnder(line, girder.spans, girder.divisions);
    return loads.map((load) => effectOf(load, station, line, areas));
  });
  const sizes = loads.map((load, i) =>
    table.reduce((most, row) => Math.max(most, ...row[i].map(Math.abs)), clampedMoment(load, girder)),
  );
  const rows = stations.map(({ section, effect }, row) => {
    const side = (k: number) => table[row].map((pair, i) => (Math.abs(pair[k]) > ROUND_OFF * sizes[i] ? pair[k] : 0));
    return { section, effect, max: side(0), min: side(1) };
  });
  return { loads: Object.keys(girder.loads), rows: rows.filter(({ max, min }) => [...max, ...min].some(Boolean)) };
}
