export { unknownResultsOf } from './checks/unknown-results';
export { ApiDeprecated, ApiHidden, ApiOperation, ApiTags, type ApiOperationOptions } from './decorators/operation';
export { ApiProperty, type ApiPropertyOptions } from './decorators/property';
export type { ApiResponseOptions } from './decorators/declared-responses';
export { ApiResponse } from './decorators/response';
export { ApiSecurity, type SecurityScheme } from './decorators/security';
export { documentOf, openapi, type OpenApiOptions } from './serve/entry';
export { DOCS_ASSETS } from './serve/page';
