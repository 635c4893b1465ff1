import { CommandError } from '../command-error';

const ADDRESS = /^(?:(?:\[[\da-f:.]+\]|[\w.-]+):)?(\d+)$|^(?:\[[\da-f:.]+\]|[\w.-]+)$/i;

export interface InspectorOptions {
  inspect?: string | true;
  inspectBrk?: string | true;
}

/** Node's flags that open the app's process to a debugger. */
export function inspectorFlags({ inspect, inspectBrk }: InspectorOptions): string[] {
  return Object.entries({ '--inspect': inspect, '--inspect-brk': inspectBrk }).flatMap(([flag, address]) => {
    if (address === undefined) return [];
    if (address === true) return [flag];
    const match = ADDRESS.exec(address);
    const port = Number(match?.[1] ?? 0);
    if (match && (port === 0 || (port >= 1024 && port <= 65_535))) return [`${flag}=${address}`];
    throw new CommandError(
      `${flag} cannot listen on ${JSON.stringify(address)}. Give [host:]port, with a port from 1024 to 65535.`,
    );
  });
}
