import { browserPlatform } from '../../../browser/platform.js';

export const platform = browserPlatform(() => new URL('../thread.js', import.meta.url));
