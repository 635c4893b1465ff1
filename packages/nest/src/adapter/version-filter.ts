import type { VersioningOptions } from '@nestjs/common';
import type { HttpRequest } from '@tramline/http';
import { common, isNest12 } from '../peers';

export type Version = string | symbol | readonly (string | symbol)[];

/** Whether a request asks for one of a route's versions. Undefined if every request that reaches the route does. */
export function versionTest(version: Version, options: VersioningOptions): ((req: HttpRequest) => boolean) | undefined {
  const { VERSION_NEUTRAL, VersioningType } = common;
  if (version === VERSION_NEUTRAL) return undefined;
  const offered: readonly unknown[] = [version].flat();
  switch (options.type) {
    case VersioningType.URI:
      return undefined;
    case VersioningType.CUSTOM:
      return (req) => [options.extractor(req)].flat().some((asked) => offered.includes(asked));
    case VersioningType.HEADER: {
      const name = options.header.toLowerCase();
      return (req) => offered.includes(req.headers[name] ?? VERSION_NEUTRAL);
    }
    case VersioningType.MEDIA_TYPE: {
      const read = isNest12 ? anyParameter : firstParameter;
      return (req) => offered.includes(read(req.headers.accept ?? '', options.key));
    }
    default:
      throw new TypeError('The type of versioning is URI, HEADER, MEDIA_TYPE or CUSTOM.');
  }
}

/** Nest 11 looks only at what follows the first semicolon. If the key is not there, even a neutral route is passed. */
function firstParameter(accept: string, key: string): unknown {
  const parameter = accept.split(';')[1];
  return parameter === undefined ? common.VERSION_NEUTRAL : parameter.split(key)[1];
}

/** Nest 12 takes the first parameter with the key, of any media range. Its value may be quoted. */
function anyParameter(accept: string, key: string): unknown {
  for (const [, separator, text] of accept.matchAll(/(^|[,;])((?:"(?:\\[^]?|[^"\\])*"?|[^",;])*)/g)) {
    const parameter = text!.trim();
    if (separator !== ';' || !parameter.startsWith(key)) continue;
    const value = parameter.slice(key.length);
    return value.startsWith('"') && value.endsWith('"') ? value.slice(1, -1).replace(/\\([^])/g, '$1') : value;
  }
  return common.VERSION_NEUTRAL;
}
