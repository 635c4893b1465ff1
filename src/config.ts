// The public API of `tramline/config`. Every name here is a promise to users.

import './provide-require';

export { config } from '@tramline/config';
export type { ConfigOptions } from '@tramline/config';
