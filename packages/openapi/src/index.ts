export { ApiDeprecated, ApiHidden, ApiOperation, ApiTags, type ApiOperationOptions } from './decorators/operation';
export { ApiProperty, type ApiPropertyOptions } from './decorators/property';
export { ApiResponse, type ApiResponseOptions } from './decorators/response';
export { ApiSecurity, type SecurityScheme } from './decorators/security';
export { documentOf, openapi, type OpenApiOptions } from './serve/entry';
