import type { AppPlan } from '@tramline/http';
import type { Security } from '../decorators/security';

/** What a document says of the API as a whole. */
export interface DocumentOptions {
  title: string;
  version: string;
  description?: string;
  servers?: readonly { url: string; description?: string }[];
  security?: Security;
}

export function buildDocument(_plan: AppPlan, { title, version, description, servers }: DocumentOptions): object {
  return { openapi: '3.1.0', info: { title, version, description }, servers, paths: {} };
}
