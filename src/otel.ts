// The public API of `tramline/otel`. Every name here is a promise to users.

export { otel } from '@tramline/otel';
