import type { Page } from '../project.js';
import type { PageWork } from './kit/page.js';

export const loadPage = (page: Page): Promise<PageWork> => import(`./pages/${page}.ts`);
