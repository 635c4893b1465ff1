// The public API of `tramline/otel`. Every name here is a promise to users.

import './provide-require';

export { otel } from '@tramline/otel';
