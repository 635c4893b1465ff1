import { applyDecorators, RouteChecks, type MetadataDecorator } from '@tramline/http';
import { checkHiddenFields } from '../checks/hidden-fields';
import { keyOfStatus, type ApiResponseOptions } from './declared-responses';

/**
 * Describes one response. Use it once for each.
 *
 * @example
 * // @ApiResponse({ type: [Order] })
 * // @ApiResponse({ status: 404, description: 'There is no such customer.' })
 */
export function ApiResponse(options: ApiResponseOptions): MetadataDecorator {
  const { status } = options;
  if (!/^([1-5](\d\d|XX)|default)$/.test(String(status ?? 'default'))) {
    throw new RangeError(
      `@ApiResponse needs a status from 100 to 599, a range such as '4XX' or 'default', not ${status}.`,
    );
  }
  const declared = keyOfStatus(status)([options]);
  return options.type ? applyDecorators(declared, RouteChecks([checkHiddenFields])) : declared;
}
