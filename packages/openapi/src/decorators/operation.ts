import { createListMetadata, createMetadata, type MetadataDecorator } from '@tramline/http';

/** What `@ApiOperation` takes. */
export interface ApiOperationOptions {
  /** One line, shown beside the path. */
  summary?: string;
  /** Markdown. */
  description?: string;
  /** What generated clients call it. Default: `Controller_method`. */
  operationId?: string;
  /** The same as `@ApiDeprecated()`. */
  deprecated?: boolean;
}

export const OPERATION = createMetadata<ApiOperationOptions>('ApiOperation');
export const TAGS = createListMetadata<string>('ApiTags');
export const DEPRECATED = createMetadata<boolean>('ApiDeprecated');
export const HIDDEN = createMetadata<boolean>('ApiHidden');

/**
 * Says in words what a route does.
 *
 * @example
 * // On a method: @ApiOperation({ summary: 'Cancel an order' })
 * route('GET', '/time', now, { meta: [ApiOperation({ summary: 'Tell the time' })] })
 */
export function ApiOperation(options: ApiOperationOptions): MetadataDecorator {
  return OPERATION(options);
}

/** The headings that routes are listed under. Default: the controller's name. */
export function ApiTags(...tags: string[]): MetadataDecorator {
  return TAGS(tags);
}

/** Marks routes as deprecated. `false` exempts one route from the mark of its class or group. */
export function ApiDeprecated(deprecated = true): MetadataDecorator {
  return DEPRECATED(deprecated);
}

/** Leaves routes out of the document, though they still answer. `false` shows one of a hidden class or group. */
export function ApiHidden(hidden = true): MetadataDecorator {
  return HIDDEN(hidden);
}
