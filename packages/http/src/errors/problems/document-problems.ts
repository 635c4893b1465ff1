import { defineProblems } from '@tramline/core';

const SHOWN = 5;

/** Likely slips about the OpenAPI document. They are logged, and the boot goes on. */
export const documentWarnings = defineProblems({
  DOCUMENTED_ONLY: (type: string, hidden: readonly string[], routes: readonly string[], root: string) => ({
    message:
      `${type} hides ${listed(hidden)}, but in ${listed(routes)} only @ApiResponse leads to the class, and that hides ` +
      'nothing. A plain object, such as a row from a database, would be sent whole.',
    fix:
      `Write @Returns(${root}), or @Returns([${root}]) for a list, in place of @ApiResponse. Or declare it as the return ` +
      'type, run `tramline types`, and give the app its `types`.',
  }),
  NOT_DESCRIBED: (parts: readonly string[]) => ({
    message: `The OpenAPI document cannot describe ${listed(parts, '; ')}.`,
    fix:
      "Give a field @ApiProperty({ type }) or @ApiProperty({ schema }), and a response a class with the JSON's fields. " +
      'Write a RegExp with the u flag alone. A schema must offer Standard JSON Schema. An interceptor is taken to keep ' +
      'the result as it is, unless it is an exported function or class, or its routes have @ApiResponse.',
  }),
  UNKNOWN_RESULT: (routes: readonly string[]) => ({
    message: `The OpenAPI document says "any JSON" for the result of ${listed(routes)}, whose type is not known.`,
    fix:
      'Give the handler a return type other than `any`, run `tramline types`, and give the app its `types`. Or add ' +
      '@Returns(type); Unchecked will do for any JSON. For no result, add @HttpCode(204). For events or a file, give ' +
      "the media type, as in @ApiResponse({ mediaType: 'text/event-stream' }).",
  }),
});

/** One warning stands for many places, so that a large app's log stays readable. */
function listed(items: readonly string[], separator = ', '): string {
  const shown = items.slice(0, SHOWN).join(separator);
  return items.length > SHOWN ? `${shown} and ${items.length - SHOWN} more` : shown;
}
