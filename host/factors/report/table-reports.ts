// The reports of `fractile factors` and `fractile check`.
import { countText, percent } from '../../format.js';
import { type Fact, figures, folded, page, paragraph, type Section, tableOf } from '../../report/page.js';
import { loadColours } from '../../report/palette.js';
import type { CheckResult } from '../check.js';
import type { CodeTable } from '../code-table.js';
import type { Combination } from '../combination.js';
import { fractilesText } from '../coverage.js';
import type { FactorsResult } from '../factors.js';
import { matchedText } from '../matching.js';
import type { FactorSettings } from '../settings.js';
import { asFactors, codeLoads, idOf, type Structure } from '../structure.js';
import * as tables from '../tables.js';
import { byLoadName, targetFactors } from '../target-factors.js';
import { exceedanceFigure, excessFigure, factorScatterFigure, pairFigure } from './factor-figures.js';
import {
  alongStructure,
  byModel,
  DETAILED_TARGETS,
  type Detail,
  extremesSection,
  inputsSection,
  MOST_DETAILED_TARGETS,
  provenanceOf,
  type ReportOptions,
  replaySection,
  targetsAt,
} from './sections.js';
import { tellingTargets } from './series.js';

const TIGHTEST_SHOWN = 10;
const GROUPS_SHOWN = 20;
const PAIRS_SHOWN = 4;
const MODELS_DRAWN = 30;

const RULE =
  'An adverse load takes its factor, a relieving variable load is left out, and a two-sided load acts in the adverse ' +
  'direction. A permanent load has two factors: the first where it is adverse, the second where it relieves.';

const TREATMENTS = {
  random: 'drawn afresh for each history',
  fixed: 'drawn once for each model; chances are for the structure as built',
  separate: 'held at 1 ± kV; chances are those of the variable loads alone',
} as const;

function headlinesOf({ coverage, targets }: tables.Covering, combinations: readonly Combination[]): Fact[] {
  const worst = targets.reduce((most, { exceedance }) => Math.max(most, exceedance), 0);
  return [
    ['Combinations', combinations.length],
    ['Targets covered', `${countText(coverage.covered)} of ${countText(coverage.targets)}`],
    ['Mean excess', tables.excessText(coverage.meanExcess)],
    ['Greatest exceedance', tables.exceedanceText(worst)],
  ];
}

/** The pairs of variable loads that most combinations hold together. */
function commonPairs(variable: readonly string[], combinations: readonly Combination[]): string[][] {
  const holding = (pair: string[]) =>
    combinations.filter(({ factors }) => pair.every((load) => Object.hasOwn(factors, load))).length;
  const pairs = variable.flatMap((first, i) => variable.slice(i + 1).map((second) => [first, second]));
  return pairs
    .filter(holding)
    .sort((a, b) => holding(b) - holding(a))
    .slice(0, PAIRS_SHOWN);
}

/** The sections that show any table against the simulations. */
function evidence(
  structures: readonly Structure[],
  result: tables.Covering & { readonly combinations: readonly Combination[] },
  options: ReportOptions,
  band?: FactorSettings,
): (Section | undefined)[] {
  const { targets, combinations } = result;
  const loads = codeLoads(structures.map(({ model }) => model));
  const names = loads.map(({ name }) => name);
  const colour = loadColours(names);
  const labelOf = tables.modelLabels(result.models);

  const parts = structures.map((structure) => {
    const { simulation, model } = structure;
    const label = labelOf(idOf(structure));
    const points = targets.filter((target) => target.model === idOf(structure));
    const factors = points.map(({ value }, target) =>
      asFactors(structure, target, targetFactors(simulation, target, value, band)),
    );
    const makeups = points.map(({ value }, target) => ({
      target,
      value,
      contributions: factors[target].map((factor, load) => (factor ?? 0) * model.targets[target].effects[load]),
    }));
    const detailOf = (target: number): Detail => ({
      ...points[target],
      simulation,
      target,
      model: structures.length > 1 ? label : undefined,
    });
    return { label, model, points, makeups, detailOf, factors: factors.map((own) => byLoadName(model, own)) };
  });
  const drawn = parts.slice(0, MODELS_DRAWN).map(({ label, model, points, makeups }) => ({
    label,
    ...alongStructure(model, points, makeups, colour, options),
  }));
  const notDrawn = parts.length > drawn.length && paragraph(`The first ${drawn.length} models are drawn.`);

  // The target with the least excess leads. The others come from each model in turn, a different load in each.
  const [least] = tables.tightest(targets);
  const first = parts.flatMap(({ points, detailOf }) =>
    points.includes(least) ? detailOf(points.indexOf(least)) : [],
  );
  const telling = Array.from({ length: DETAILED_TARGETS }, (_, rank) => {
    const { model, makeups, detailOf } = parts[Math.floor((rank * parts.length) / DETAILED_TARGETS)];
    return tellingTargets(model, makeups, DETAILED_TARGETS)
      .slice(rank, rank + 1)
      .map(detailOf);
  }).flat();
  const isFirst = ({ simulation, target }: Detail) => simulation === first[0].simulation && target === first[0].target;
  const details = options.plot
    ? parts
        .flatMap(({ model, detailOf }) => targetsAt(model, options.plot ?? []).map(detailOf))
        .slice(0, MOST_DETAILED_TARGETS)
    : [...first, ...telling.filter((detail) => !isFirst(detail))].slice(0, DETAILED_TARGETS);

  const ownFactors = parts.flatMap(({ factors }) => factors);
  const variable = loads.filter(({ permanent }) => !permanent).map(({ name }) => name);
  return [
    {
      title: 'Coverage',
      body: [
        paragraph(
          `${tables.verdictText(result)} The excess is how far the factored envelope lies beyond the simulated fractile, ` +
            "as a share of the target's scale: the sum of its absolute characteristic effects.",
        ),
        structures.length > 1 && tableOf(tables.modelsTable(result)),
        figures([excessFigure(targets), exceedanceFigure(targets)], options, 2),
        paragraph('The targets with the least excess:'),
        tableOf(tables.targetsTable(result, tables.tightest(targets).slice(0, TIGHTEST_SHOWN))),
        folded('Every target', tableOf(tables.targetsTable(result, targets))),
      ],
    },
    {
      title: 'Envelopes',
      body: [byModel(drawn.map(({ label, envelopes }) => ({ label, body: envelopes }))), notDrawn],
    },
    {
      title: 'Factor scatter',
      body: [
        figures([factorScatterFigure(names, ownFactors, colour, combinations)], options),
        figures(
          commonPairs(variable, combinations).map((pair) => pairFigure(pair, ownFactors, combinations)),
          options,
          2,
        ),
      ],
    },
    {
      title: 'Contributions',
      body: [
        paragraph(`Each load's part in ${fractilesText(targets)}.`),
        byModel(drawn.map(({ label, contributions }) => ({ label, body: contributions }))),
        notDrawn,
      ],
    },
    extremesSection(details, options),
    replaySection(details, colour, options),
    inputsSection(parts, options),
  ];
}

const warningsOf = (structures: readonly Structure[], { warnings }: { warnings: readonly string[] }) => [
  ...structures.flatMap(({ model }) => model.warnings ?? []),
  ...warnings,
];

const subjectOf = (structures: readonly Structure[]) =>
  structures.length > 1 ? `${structures.length} models` : structures[0].model.name;

function settingsOf({
  fractile,
  fractileFor,
  band,
  maxSamples,
  maxCombinations,
  step,
  permanent,
  k,
}: FactorSettings): Fact[] {
  const rules = fractileFor.map((rule) => `; ${percent(rule.fractile)} with ${rule.loads.join('+')}`);
  return [
    ['Fractile', [percent(fractile), rules]],
    ['Band', `±${percent(band)} of the fractile, at most ${countText(maxSamples)} samples`],
    ['Table', `at most ${tables.counted(maxCombinations, 'combination')}, in steps of ${step}`],
    ['Permanent loads', `${permanent}: ${TREATMENTS[permanent]}`],
    ['k', k.toFixed(3)],
  ];
}

export function factorsReport(structures: readonly Structure[], result: FactorsResult, options: ReportOptions): string {
  const { combinations, kvCoverage, match, settings, groups } = result;
  return page({
    title: 'Load combinations',
    subtitle: `Calibrated to ${fractilesText(result.targets)} of ${subjectOf(structures)}`,
    headlines: headlinesOf(result, combinations),
    warnings: warningsOf(structures, result),
    sections: [
      {
        title: 'Combinations',
        body: [paragraph(RULE), tableOf(tables.combinationsTable(result)), match && paragraph(tables.matchText(match))],
      },
      {
        title: 'Derivation',
        body: [
          paragraph(
            'The samples round the fractiles, by the variable loads that take part in them, with their mean factors. ' +
              '"Targets" counts those at which the group is the commonest.',
            groups.length > GROUPS_SHOWN &&
              ` These are the largest ${GROUPS_SHOWN} of ${countText(groups.length)} groups.`,
          ),
          tableOf(tables.groupsTable(result, GROUPS_SHOWN)),
          paragraph(
            'Each factor is a combination factor γp times a variability factor γq. For a permanent load γq is 1 + kV. ' +
              `For a variable load it is the ${percent(settings.fractile)} fractile of its own lifetime maximum.`,
          ),
          tableOf(tables.splitTable(result)),
          paragraph(
            `Each load on its own, with k = ${settings.k.toFixed(3)}.`,
            !!kvCoverage &&
              ` Applying all of them at once at 1 ± kV ${tables.coverageText(kvCoverage, fractilesText(result.targets))}.`,
          ),
          tableOf(tables.variabilityTable(result)),
        ],
      },
      ...evidence(structures, result, options, settings),
    ],
    provenance: [...provenanceOf(result.models), ...settingsOf(settings)],
  });
}

export function checkReport(
  structures: readonly Structure[],
  table: CodeTable,
  result: CheckResult,
  options: ReportOptions,
): string {
  const loads = codeLoads(structures.map(({ model }) => model)).map(({ name }) => name);
  return page({
    title: `Check of ${table.name}`,
    subtitle: `Against the ${percent(result.fractile)} fractile of ${subjectOf(structures)}`,
    headlines: [...headlinesOf(result, result.combinations), ['Matching fractile', matchedText(result.matches)]],
    warnings: warningsOf(structures, result),
    sections: [
      {
        title: 'Combinations',
        body: [
          table.note && paragraph(table.note),
          paragraph(RULE, tables.aliasesText(result)),
          tableOf(tables.checkedTable(result, loads)),
          paragraph(
            'A combination matches the fractile at which its mean excess, over the targets that it governs, is zero. ' +
              'Members designed to that fractile come out the same size on average.',
          ),
        ],
      },
      ...evidence(structures, result, options),
    ],
    provenance: provenanceOf(result.models),
  });
}
