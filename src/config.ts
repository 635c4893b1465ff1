// The public API of `tramline/config`. Every name here is a promise to users.

export { config } from '@tramline/config';
export type { ConfigOptions } from '@tramline/config';
