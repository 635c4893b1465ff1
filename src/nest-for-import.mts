// `tramline/nest` for loaders that cannot `require` an ES module, as Jest cannot before Node 24. Nest 12 is one.
import './nest-peers.mjs';

export { TramlineAdapter, ValidationPipe } from './nest.js';
