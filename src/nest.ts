// The public API of `tramline/nest`. Every name here is a promise to users.

import './provide-require';

export { TramlineAdapter, ValidationPipe } from '@tramline/nest';
