import type { AppResources } from '../chain/stage';
import type { Logger } from '../contracts/logger';
import type { OpenRequests } from './open-requests';
import type { ContextStorage } from './request-context';

/** What one app shares with all its requests, whichever route table they run on. */
export interface Runtime extends AppResources {
  readonly logger: Required<Logger>;
  readonly openRequests: OpenRequests;
  readonly contexts: ContextStorage;
  /** The guards whose result has been warned of. */
  readonly warnedGuards: WeakSet<object>;
}
