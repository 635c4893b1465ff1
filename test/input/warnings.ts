import type { LogLine } from '../support/serve';

/** Each warning of a boot, as its code and its place. */
export function warningsIn(logs: LogLine[]): string[] {
  return logs
    .filter(({ level }) => level === 'warn')
    .map(({ message }) => message.split('\n')[0]!.replace(' in ', ' '));
}
