import type { Table } from './format.js';
import type { Report } from './page.js';

export type TitledTable = readonly [title: string, table: Table | false | undefined, note?: string];

/** The report of an analysis that has nothing to draw. */
export async function tablePage(head: Omit<Report, 'sections'>, tables: readonly TitledTable[]): Promise<string> {
  const { page, paragraph, tableOf } = await import('./page.js');
  const sections = tables.map(
    ([title, table, note]) => table && { title, body: [note && paragraph(note), tableOf(table)] },
  );
  return page({ ...head, sections });
}
