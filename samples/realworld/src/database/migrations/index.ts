import { firstSchema } from './001-first-schema';

/** A migration's version is its place in this list, counted from 1. Add to the end, and never edit a released one. */
export const MIGRATIONS: readonly string[] = [firstSchema];
