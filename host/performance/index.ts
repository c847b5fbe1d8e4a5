// The door of `bench`: this machine's throughput against histories, targets, loads and batch size.
import type { Finding } from '../analysis/finding.js';
import { controlOf, type Host } from '../analysis/host.js';
import { blankCanvas } from '../report/canvas.js';
import { jsonText } from '../report/format.js';
import { type Study, studyPerformance } from './study.js';

export { type Study, SWEEPS } from './study.js';

/** `seconds` are spent on each point. */
export async function analyse(seconds: number, host: Host): Promise<Finding<Study>> {
  const result = await studyPerformance(host.platform, { ...controlOf(host, 'points'), seconds });
  const report = async () => (await import('./report.js')).performanceReport(result, await blankCanvas());
  return { result, report, output: { 'performance.json': () => jsonText(result), 'performance.html': report } };
}
