// `tramline/nest` for bundlers, which cannot put the `await` of nest-for-import.mts in a CommonJS bundle.
export { TramlineAdapter, ValidationPipe } from './nest.js';
