import type { Table } from './format.js';
import type { Report } from './page.js';

export type TitledTable = readonly [title: string, table: Table | false | undefined];

/** The report of an analysis that has nothing to draw. */
export async function tablePage(head: Omit<Report, 'sections'>, tables: readonly TitledTable[]): Promise<string> {
  const { page, tableOf } = await import('./page.js');
  return page({ ...head, sections: tables.map(([title, table]) => table && { title, body: tableOf(table) }) });
}
